"""Starts a real JupyterHub, lets a class work on it in Chromium, and measures its memory."""

import asyncio
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from statistics import mean

import psutil
from playwright.async_api import Browser, Page, async_playwright
from playwright.async_api import Error as PlaywrightError

_BROWSER_FLAGS = [
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    *("--no-first-run", "--disable-quic"),
]
_PATIENCE_MS = 600_000
_RELOAD_MS = 30_000
_PANEL = "window.jupyterapp?.shell.currentWidget"
_PASSWORD = secrets.token_hex()
_FAILED_CELLS = f"""{_PANEL}.model.toJSON().cells.filter(cell =>
    cell.outputs?.some(output => output.output_type === "error")
    && !cell.metadata.tags?.includes("raises-exception")).map(cell => cell.outputs)"""


def _free_ports(count: int) -> list[int]:
    with ExitStack() as stack:
        servers = [
            stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)
        ]
        return [server.getsockname()[1] for server in servers]


@contextmanager
def _hub(folder: Path) -> Iterator[tuple[str, psutil.Process]]:
    ports, log = _free_ports(3), folder / "log"
    settings = {"TRIAL_PORTS": " ".join(map(str, ports)), "TRIAL_PASSWORD": _PASSWORD}
    command = ["jupyterhub", "-f", str(Path(__file__).absolute().with_name("trial_config.py"))]
    with log.open("w") as file:
        hub = psutil.Popen(command, cwd=folder, env=os.environ | settings, stderr=file, stdout=file)
    try:
        while "JupyterHub is now running" not in log.read_text():
            if hub.poll() is not None:
                raise subprocess.CalledProcessError(hub.returncode, command)
            time.sleep(0.2)
        yield f"http://127.0.0.1:{ports[0]}", hub
    except Exception:
        print(log.read_text()[-3000:], file=sys.stderr)
        raise
    finally:
        family = [hub, *hub.children(recursive=True)] if hub.poll() is None else []
        if family:
            hub.terminate()
        for straggler in psutil.wait_procs(family, timeout=60)[1]:
            straggler.kill()


async def _wait_until_idle(page: Page, lesson: str) -> None:
    is_open = f"{_PANEL}?.context?.path.endsWith('{lesson}')"
    await page.wait_for_function(
        f"{is_open} && {_PANEL}.sessionContext.kernelDisplayStatus === 'idle'", polling=500
    )


async def _log_in(browser: Browser, address: str, name: str) -> Page:
    page = await browser.new_page()
    page.set_default_timeout(_PATIENCE_MS)
    await page.goto(f"{address}/hub/login")
    await page.fill("[name=username]", name)
    await page.fill("[name=password]", _PASSWORD)
    await page.press("[name=password]", "Enter")
    await page.wait_for_url(lambda url: "/hub/login" not in url)
    # On a busy machine the hub's waiting page can miss that the server is up, so it is reloaded.
    for _ in range(_PATIENCE_MS // _RELOAD_MS):
        with suppress(PlaywrightError):
            await page.wait_for_url("**/user/**", timeout=_RELOAD_MS, wait_until="commit")
            break
        with suppress(PlaywrightError):
            await page.reload(wait_until="commit")
    await _wait_until_idle(page, "01-tour.ipynb")
    return page


async def _run(page: Page, lesson: str) -> None:
    execute = "async ([name, how]) => { await jupyterapp.commands.execute(name, how) }"
    await page.evaluate(execute, ["docmanager:open", {"path": f"spinner-course/{lesson}"}])
    await _wait_until_idle(page, lesson)
    await page.evaluate(execute, ["notebook:run-all-cells", {}])
    await _wait_until_idle(page, lesson)
    if failed := await page.evaluate(_FAILED_CELLS):
        raise AssertionError(f"{lesson} failed: {failed}")


async def _work(page: Page) -> None:
    await _run(page, "01-tour.ipynb")
    await _run(page, "08-working-on-a-scene.ipynb")
    # JupyterLab draws only the cells in view.
    await page.evaluate(
        f"""async () => {{ const cells = {_PANEL}.content;
        await cells.scrollToItem(cells.widgets.findIndex(cell =>
            cell.model.sharedModel.source.startsWith("%interact"))) }}"""
    )
    preview = page.locator(".widget-output", has_text="This is a preview").first
    before = await preview.inner_text()
    await page.locator(".noUi-handle").first.press("ArrowRight")
    await page.wait_for_function(
        "([output, old]) => ![old, ''].includes(output.innerText)",
        arg=[await preview.element_handle(), before],
        polling=500,
    )
    await _run(page, "09-orrery.ipynb")


def _report(moment: str, hub: psutil.Process, students: int) -> None:
    """Print megabytes. A page that several processes share counts in equal parts for each."""
    kinds: dict[str, list[psutil.Process]] = {"hub and proxy": [hub], "server": [], "kernel": []}
    for process in hub.children(recursive=True):
        command = " ".join(process.cmdline())
        kind = "server" if "jupyterhub-singleuser" in command else "hub and proxy"
        kinds["kernel" if "-m spinner_kernel" in command else kind].append(process)
    print(f"\n{moment}", flush=True)
    total = 0.0
    for kind, processes in kinds.items():
        shares = [process.memory_full_info().pss / 1e6 for process in processes]
        peak = max(map(_peak_of, processes))
        total += sum(shares)
        sizes = f"mean {mean(shares):4.0f}, most {max(shares):4.0f}, highest peak {peak:4.0f}"
        print(f"  {len(processes):3} × {kind:14} {sizes}")
    print(f"  in all {total:.0f} MB, which is {total / students:.0f} MB a student")


def _peak_of(process: psutil.Process) -> float:
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


async def _hold_class(address: str, hub: psutil.Process, students: int) -> None:
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=_BROWSER_FLAGS
        )
        names = [f"student{number}" for number in range(1, students + 1)]
        pages = await asyncio.gather(*(_log_in(browser, address, name) for name in names))
        _report("Logged in, with the tour open", hub, students)
        await asyncio.gather(*map(_work, pages))
        _report("After lessons 1, 8 and 9 and a slider, with all three open", hub, students)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home, _hub(Path(home)) as started:
        asyncio.run(_hold_class(*started, int(sys.argv[1]) if sys.argv[1:] else 10))
