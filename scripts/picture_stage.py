"""Makes the picture in docs/stage.md. It needs `chromium` on the PATH."""

import io
import shutil
import tempfile
from pathlib import Path

import nbformat
from PIL import Image
from playwright.sync_api import sync_playwright

from spinner.cli import main

_PICTURE = Path(__file__).parents[1] / "docs" / "pictures" / "stage-loop.png"
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
_CELLS = [
    "// Setting off\nsetup();\n"
    "for (double d := 1; d <= 6; d++) { setSpeed(d, d / 4, 4000); wait(1500); }",
    "// Against each other\nsetSpeed(2, -1, 3000);\nsetSpeed(4, -0.5, 3000);\nwait(4000);\n"
    "setSpeed(6, -1.5, 3000);\nwait(8000);",
    "// Coming to rest\nsetSpeed(all, 0, 8000);\nwait(9000);",
]

with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
    scene, stage = Path(folder, "scene.ipynb"), Path(folder, "stage.html")
    cells = [nbformat.v4.new_code_cell(text) for text in _CELLS]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), scene)
    main(["render", str(scene), "-o", str(stage)])
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_OFFLINE)
    page = browser.new_page(viewport={"width": 960, "height": 600})
    page.goto(stage.as_uri())
    page.locator(".section").nth(1).click()
    page.locator(".scrub").fill("17300")
    page.get_by_label("Mute disc 5").click()
    picture = Image.open(io.BytesIO(page.locator(".stage").screenshot(animations="disabled")))
    picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=4).save(_PICTURE)
