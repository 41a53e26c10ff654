import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from support.lab import BROWSER_FLAGS, LabNotebook, lab_server, write_notebook

PATIENCE = 60_000
expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("the browser tests need `chromium` on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=BROWSER_FLAGS)


@pytest.fixture
def page(browser):
    opened = browser.new_page(viewport={"width": 1300, "height": 1600})
    opened.set_default_timeout(PATIENCE)
    yield opened
    opened.close()


@pytest.fixture(scope="module")
def address_of(browser, tmp_path_factory):
    pytest.importorskip("jupyterlab", reason="these tests need the `lab` extra")
    with lab_server(tmp_path_factory.getbasetemp(), tmp_path_factory.mktemp("home")) as address:
        yield address


@pytest.fixture(scope="module")
def address_in_notebook_7(browser, tmp_path_factory):
    pytest.importorskip("notebook", reason="these tests need the `dev` extra")
    root, home = tmp_path_factory.getbasetemp(), tmp_path_factory.mktemp("home")
    with lab_server(root, home, "notebook") as address:
        yield address


@pytest.fixture(params=["address_of", "address_in_notebook_7"], ids=["JupyterLab", "Notebook 7"])
def open_in_both(request, page, folder):
    return _opener(page, request.getfixturevalue(request.param), folder)


@pytest.fixture
def open_in_lab(page, address_of, folder):
    return _opener(page, address_of, folder)


def _opener(page, address_of, folder):
    def open_notebook(cells, **kernel):
        write_notebook(folder / "scene.ipynb", cells, **kernel)
        return LabNotebook(page, address_of(f"{folder.name}/scene.ipynb"))

    return open_notebook
