import contextlib
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from support.lab import (
    BROWSER_FLAGS,
    LabNotebook,
    lab_server,
    new_page,
    open_document,
    write_notebook,
)
from support.processes import PATIENCE

expect.set_options(timeout=PATIENCE * 1000)

_CLOSE_ALL = """async () => {
  window.spinnerTransport?.pause();
  delete window.spinnerAudioContext;
  for (const widget of [...jupyterapp.shell.widgets("main")]) {
    widget.context ? widget.dispose() : widget.close();
  }
  await jupyterapp.serviceManager.sessions.shutdownAll().catch(() => {});
}"""
_WAS_RELOADED = "performance.getEntriesByType('navigation')[0].type === 'reload'"


# Playwright keeps an event loop running, which would disturb other files' tests.
@pytest.fixture(scope="package")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("the browser tests need `chromium` on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=BROWSER_FLAGS)


@pytest.fixture
def page(request, browser):
    """The page on which the test opens its notebook, or else an empty one."""
    if openers := {"open_in_lab", "open_in_both"}.intersection(request.fixturenames):
        yield request.getfixturevalue(openers.pop()).page
    else:
        with contextlib.closing(new_page(browser)) as opened:
            yield opened


@pytest.fixture(scope="session")
def address_of(tmp_path_factory):
    with lab_server(tmp_path_factory.getbasetemp(), tmp_path_factory.mktemp("home")) as address:
        yield address


@pytest.fixture(scope="session")
def address_in_notebook_7(tmp_path_factory):
    root, home = tmp_path_factory.getbasetemp(), tmp_path_factory.mktemp("home")
    with lab_server(root, home, "notebook") as address:
        yield address


@pytest.fixture(scope="package")
def idle_labs():
    """JupyterLab takes seconds to load, so a test that has passed hands its page on to the next."""
    return []


class _Opener:
    def __init__(self, page, folder, address_of=None):
        self.page, self.folder, self.address_of = page, folder, address_of

    def __call__(self, cells, name="scene.ipynb", **kernel):
        write_notebook(self.folder / name, cells, **kernel)
        path = f"{self.folder.name}/{name}"
        if self.address_of:
            return LabNotebook(self.page, self.address_of(path))
        open_document(self.page, path)
        return LabNotebook(self.page)


@pytest.fixture
def lab_opener(request, browser, address_of, idle_labs, folder):
    if idle_labs:
        page = idle_labs.pop()
    else:
        page = new_page(browser)
        page.goto(address_of())
        page.locator(".jp-Launcher").wait_for()
        page.evaluate("jupyterapp.restored.then(() => {})")
    failures = request.session.testsfailed
    yield _Opener(page, folder)
    has_passed = request.session.testsfailed == failures
    if has_passed:
        page.evaluate(_CLOSE_ALL)
    # After a reload, JupyterLab may still be about to open the file that its address names.
    if has_passed and not page.evaluate(_WAS_RELOADED):
        idle_labs.append(page)
    else:
        page.close()


@pytest.fixture
def notebook_7_opener(browser, address_in_notebook_7, folder):
    with contextlib.closing(new_page(browser)) as page:
        yield _Opener(page, folder, address_in_notebook_7)
        page.evaluate("window.jupyterapp?.serviceManager.sessions.shutdownAll().catch(() => {})")


@pytest.fixture(params=["lab_opener", "notebook_7_opener"], ids=["JupyterLab", "Notebook 7"])
def open_in_both(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def open_in_lab(lab_opener):
    return lab_opener
