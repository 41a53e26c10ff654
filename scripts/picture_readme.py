"""Makes the pictures of the README and of "Your first piece". It needs `chromium` on the PATH."""

import io
import re
import shutil
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from spinner.cli import main
from support.lab import BROWSER_FLAGS, LabNotebook, lab_server

_ROOT = Path(__file__).parents[1]
_PICTURES = _ROOT / "docs" / "pictures"
_ORRERY = "09-orrery.ipynb"


def plot_examples(page: Path, picture: str, folder: Path, *plots: str) -> None:
    examples = re.findall(r"```spinner\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    scene = folder / "scene.spinner"
    scene.write_text(re.sub(r"(?m)^%.*", "", "\n".join(examples)), encoding="utf-8")
    main(["render", str(scene), *plots, "-o", str(_PICTURES / picture)])


def photograph_orrery(folder: Path) -> None:
    """Show a section looping in the panel, with the lines at which its branches stand."""
    for name in _ORRERY, "moves.spinner":
        shutil.copy(_ROOT / "notebooks" / name, folder)
    with lab_server(folder, folder) as address_of, sync_playwright() as playwright:
        program = shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=program, args=BROWSER_FLAGS)
        page = browser.new_page(viewport={"width": 1500, "height": 720})
        lab = LabNotebook(page, address_of(_ORRERY))
        page.add_style_tag(content=".Toastify, .jp-cell-toolbar { display: none !important }")
        lab.command("application:toggle-left-area")
        page.locator(".spinner-stage-button").click()
        panel = page.locator(".spinner-stage-host")
        panel.get_by_role("button", name="II. Retrograde").click()
        lab.cell(1).locator(".cm-content").click()
        lab.run(6)
        lab.evaluate("await panel.content.scrollToItem(5, 'start')")
        panel.locator(".scrub").fill("46000")
        panel.locator(".play").click()
        page.wait_for_timeout(2000)
        picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    picture.save(_PICTURES / "live.png", optimize=True)


with tempfile.TemporaryDirectory() as name:
    plot_examples(_ROOT / "README.md", "plot.png", Path(name))
    plot_examples(_ROOT / "docs" / "first-piece.md", "first-piece.png", Path(name), "speed")
    photograph_orrery(Path(name))
