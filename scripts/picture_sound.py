"""Makes the pictures of docs/sound.md and docs/exporting.md. It needs `chromium` on the PATH."""

import shutil
import tempfile
from contextlib import chdir
from pathlib import Path

import av
import numpy as np
import soundfile
from PIL import Image
from playwright.sync_api import sync_playwright

from spinner.cli import main
from spinner.views.options import RenderContext
from spinner.views.sound import RATE
from spinner.views.sound.catalogue import catalogue

_PICTURES = Path(__file__).absolute().parents[1] / "docs" / "pictures"
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
_STYLE = "<style>body, table { font: 14px sans-serif } td, th { padding: 2px 10px }</style>"
_SCENE = "setup(); for (double d := 1; d <= 6; d++) { setSpeed(d, d / 3 - 1.2); } wait(1500);"

with tempfile.TemporaryDirectory() as folder, chdir(folder), sync_playwright() as playwright:
    Path("scene.spinner").write_text(_SCENE)
    main(["render", "scene.spinner", "-o", "piece.mp4"])
    with av.open("piece.mp4") as video:
        *_, last = video.decode(video=0)
    frame = Image.fromarray(last.to_ndarray(format="rgb24"))
    frame.resize((720, 405)).quantize(128).save(_PICTURES / "video.png")

    Path("piece.mp4").unlink()
    Path("samples/drums").mkdir(parents=True)
    times = np.arange(12 * RATE) / RATE
    noise = np.random.default_rng(0).normal(0, 0.12, len(times))
    soundfile.write("samples/rain.flac", noise * (1 + 0.5 * np.sin(times)), RATE)
    kick = np.sin(400 * times) * np.exp(-8 * times)
    soundfile.write("samples/drums/kick.wav", kick[: RATE // 2], RATE)
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_OFFLINE)
    page = browser.new_page(viewport={"width": 900, "height": 100})
    page.set_content(_STYLE + catalogue("", RenderContext())["text/html"])
    page.screenshot(path=_PICTURES / "samples.png", full_page=True)
