"""A real JupyterLab or Notebook 7 on this machine's loopback address, driven by Playwright."""

import contextlib
import os
import re
import secrets
import subprocess
import sys
import time

import nbformat

BROWSER_FLAGS = [
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    *("--no-first-run", "--disable-quic"),
]
_ANNOUNCED = r"is running at:[\s\S]*?(http://127\.0\.0\.1:\d+)/"
_PANEL = "jupyterapp.shell.currentWidget"


def write_notebook(path, cells, kernel="spinner", language="spinner"):
    metadata = {"kernelspec": {"name": kernel, "display_name": kernel, "language": language}}
    metadata["language_info"] = {"name": language}
    code = [nbformat.v4.new_code_cell(cell) if isinstance(cell, str) else cell for cell in cells]
    nbformat.write(nbformat.v4.new_notebook(cells=code, metadata=metadata), path)


@contextlib.contextmanager
def lab_server(root, home, application="jupyterlab"):
    """Yield a function that gives the address of a file, each time in a new workspace."""
    token = secrets.token_hex()
    folders = {f"JUPYTER_{kind}_DIR": str(home / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    command = [
        *(sys.executable, "-m", application, "--no-browser", "--allow-root", "--ip=127.0.0.1"),
        f"--IdentityProvider.token={token}",
        f"--ServerApp.root_dir={root}",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        "--LabApp.expose_app_in_browser=True",
        "--JupyterNotebookApp.expose_app_in_browser=True",
    ]
    with (home / "log").open("w") as log:
        server = subprocess.Popen(command, env=os.environ | folders, stdout=log, stderr=log)
    try:
        while not (found := re.search(_ANNOUNCED, (home / "log").read_text())):
            assert server.poll() is None, (home / "log").read_text()
            time.sleep(0.1)
        base = found[1]
        if application == "notebook":
            yield lambda name: f"{base}/notebooks/{name}?token={token}"
        else:
            yield (
                lambda name: (
                    f"{base}/lab/workspaces/{secrets.token_hex(4)}/tree/{name}?token={token}"
                )
            )
    finally:
        server.terminate()
        try:
            server.wait(60)
        except subprocess.TimeoutExpired:  # It hangs if a kernel was just starting.
            server.kill()


class LabNotebook:
    def __init__(self, page, address):
        self.page = page
        page.goto(address)
        self._wait_until_idle()

    def _wait_until_idle(self):
        self.page.wait_for_function(
            f"window.{_PANEL.replace('.', '?.')}?.sessionContext?.kernelDisplayStatus === 'idle'"
        )

    def command(self, name):
        self.page.evaluate("async name => { await jupyterapp.commands.execute(name) }", name)

    def select(self, index):
        self.page.evaluate(f"index => {{ {_PANEL}.content.activeCellIndex = index }}", index)

    def set_text(self, text):
        setter = f"text => {_PANEL}.content.activeCell.model.sharedModel.setSource(text)"
        self.page.evaluate(setter, text)

    def run(self, index, text=None):
        self.select(index)
        if text is not None:
            self.set_text(text)
        self.command("notebook:run-cell")

    def run_all(self):
        self.command("notebook:run-all-cells")
        self._wait_until_idle()

    def outputs(self):
        return self.page.evaluate(f"{_PANEL}.model.toJSON().cells.flatMap(c => c.outputs ?? [])")

    def cell(self, index):
        return self.page.locator(".jp-NotebookPanel:visible .jp-Cell").nth(index)

    def output(self, index):
        return self.cell(index).locator(".jp-Cell-outputArea")

    def edit(self, index, text):
        self.select(index)
        self.set_text(text)

    def restart(self):
        self.page.evaluate(f"async () => {{ await {_PANEL}.sessionContext.restartKernel() }}")
        self._wait_until_idle()

    def evaluate(self, script):
        """Evaluate JavaScript in which `panel` is the notebook."""
        return self.page.evaluate(f"async () => {{ const panel = {_PANEL}; return {script} }}")
