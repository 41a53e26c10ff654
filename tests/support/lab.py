"""A real JupyterLab or Notebook 7 on this machine's loopback address, driven by Playwright."""

import contextlib
import os
import secrets
import sys

import nbformat

from support.processes import PATIENCE, announced, free_port, running, wait_for

BROWSER_FLAGS = [
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    *("--no-first-run", "--disable-quic"),
]
_ANNOUNCED = r"is running at:[\s\S]*?(http://127\.0\.0\.1:\d+)/"
_PANEL = "jupyterapp.shell.currentWidget"
#: JupyterLab waits a while before it saves its layout.
_IS_LAYOUT_SAVED = """async () => {
  if (!("mode" in jupyterapp.shell)) return true;
  const { workspace } = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const { data } = await jupyterapp.serviceManager.workspaces.fetch(workspace);
  const names = (area) => area?.widgets ?? area?.children.flatMap(names) ?? [];
  const saved = names(data["layout-restorer:data"]?.main.dock);
  const open = [...jupyterapp.shell.widgets("main")];
  return saved.length === open.filter((each) => !each.id.startsWith("launcher")).length &&
    open.every(({ context }) => !context || saved.some((name) => name.endsWith(context.path)));
}"""


def new_page(browser):
    opened = browser.new_page(viewport={"width": 1300, "height": 1600})
    opened.set_default_timeout(PATIENCE * 1000)
    return opened


def open_document(page, path):
    page.evaluate(
        """async path => {
          const opened = await jupyterapp.commands.execute("docmanager:open", { path });
          await opened.revealed;
          jupyterapp.shell.activateById(opened.id) }""",
        path,
    )
    page.wait_for_function(f"path => {_PANEL}?.context?.path === path", arg=path)


def open_panel(page):
    """Open the Stage panel by its button, and return it once it has a stage."""
    page.locator(".spinner-stage-button").click()
    panel = page.locator(".spinner-stage-host")
    panel.locator(".play").wait_for()
    return panel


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
        f"--port={free_port()}",
        f"--IdentityProvider.token={token}",
        f"--ServerApp.root_dir={root}",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        "--LabApp.expose_app_in_browser=True",
        "--JupyterNotebookApp.expose_app_in_browser=True",
    ]
    with running(command, home / "log", os.environ | folders) as server:
        base = announced(server, home / "log", _ANNOUNCED)

        def address_of(name=""):
            if application == "notebook":
                return f"{base}/notebooks/{name}?token={token}"
            tree = name and f"/tree/{name}"
            return f"{base}/lab/workspaces/{secrets.token_hex(4)}{tree}?token={token}"

        yield address_of


class LabNotebook:
    """The notebook that is active on a page."""

    def __init__(self, page, address=None):
        self.page = page
        if address:
            self.load(address)
        else:
            self._wait_until_idle()

    def load(self, address):
        self.page.goto(address)
        self._wait_until_idle()

    def open(self, path):
        """Open another document in JupyterLab, or go back to it."""
        open_document(self.page, path)
        self._wait_until_idle()

    def reload(self):
        wait_for(lambda: self.page.evaluate(_IS_LAYOUT_SAVED), "the workspace to be saved")
        self.page.reload()
        self.page.wait_for_function("window.jupyterapp")
        self.page.evaluate("jupyterapp.restored.then(() => {})")
        self._wait_until_idle()

    def _wait_until_idle(self):
        self.page.wait_for_function(
            f"window.{_PANEL.replace('.', '?.')}?.sessionContext?.kernelDisplayStatus === 'idle'"
        )

    def settle(self):
        """Wait until the extension has done all that it is going to do."""
        self.page.wait_for_function(f"{_PANEL}.node.dataset.spinnerSettled === 'true'")

    def wait_until_stuck(self):
        """Wait until the kernel is too busy to answer."""
        self.page.wait_for_function(
            """async () => {
            const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
            const asked = kernel.requestIsComplete({code: ""}).then(() => false);
            return Promise.race([asked, new Promise(done => setTimeout(done, 1500, true))]) }"""
        )

    def shut_down(self):
        self.evaluate("void await panel.sessionContext.shutdown().catch(() => {})")

    def command(self, name, **arguments):
        execute = "async (call) => { await jupyterapp.commands.execute(...call) }"
        self.page.evaluate(execute, [name, arguments])

    def select(self, index):
        self.evaluate(
            f"void (panel.content.deselectAll(), panel.content.activeCellIndex = {index})"
        )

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
