"""Makes the README's pictures from the README's scene. It needs `chromium` on the PATH."""

import re
import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from spinner.cli import main

_ROOT = Path(__file__).parents[1]
_PICTURES = _ROOT / "docs" / "pictures"
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]

with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
    scene, stage = Path(folder, "scene.spinner"), Path(folder, "stage.html")
    readme = (_ROOT / "README.md").read_text(encoding="utf-8")
    scene.write_text(re.findall(r"```spinner\n(.*?)%", readme, re.DOTALL)[0], encoding="utf-8")
    for output in _PICTURES / "plot.png", stage:
        main(["render", str(scene), "-o", str(output)])
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_OFFLINE)
    page = browser.new_page(viewport={"width": 1000, "height": 600}, device_scale_factor=1.5)
    page.goto(stage.as_uri())
    page.locator(".scrub").fill("9300")
    page.locator(".scrub").blur()
    page.locator(".stage").screenshot(path=_PICTURES / "stage.png")
