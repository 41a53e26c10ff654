"""Whatever a user does to a notebook, it never misleads. CONTRIBUTING.md says how to run more."""

import contextlib
import importlib.util
import itertools
import os

import pytest

from support.gestures.actions import START, parsed, random_gestures
from support.gestures.runs import Violation, perform, shortened
from support.lab import LabNotebook, new_page, write_notebook

LENGTH = 40
FIRST_SEED, RUNS = int(os.environ.get("GESTURE_SEED", 0)), int(os.environ.get("GESTURE_RUNS", 3))
GIVEN = os.environ.get("GESTURE_LIST")
#: With that package installed, each run has a second browser.
IS_SHARED = bool(importlib.util.find_spec("jupyter_collaboration"))


@pytest.fixture
def start(browser, folder):
    """A function that opens a new notebook at a server's address, and closes the one before."""
    numbers = itertools.count()
    with contextlib.ExitStack() as pages:

        def open_new(address_of):
            pages.close()
            (own := folder / f"run-{next(numbers)}").mkdir()
            (own / "part.spinner").write_text("double x := 2;")
            write_notebook(own / "scene.ipynb", START)
            labs = []
            for _ in range(1 + IS_SHARED):
                page = pages.enter_context(contextlib.closing(new_page(browser)))
                lab = LabNotebook(page, address_of(f"{folder.name}/{own.name}/scene.ipynb"))
                lab.folder, lab.address_of = own, address_of
                labs.append(lab)
            pages.callback(labs[0].shut_down)
            return labs

        yield open_new


@pytest.mark.parametrize("seed", range(FIRST_SEED, FIRST_SEED + (1 if GIVEN else RUNS)))
def test_random_gestures(request, start, seed):
    """Every fourth run is in Notebook 7."""
    address_of = request.getfixturevalue("address_in_notebook_7" if seed % 4 == 2 else "address_of")
    try:
        perform(start(address_of), parsed(GIVEN) if GIVEN else random_gestures(seed, LENGTH))
    except Violation as violation:
        found = violation
    else:
        return
    if not GIVEN:
        found = shortened(found, lambda: start(address_of))
    pytest.fail(f"{found} GESTURE_SEED={seed}", pytrace=False)


@pytest.mark.parametrize(
    "sabotage",
    [
        "records.CodeHashes.prototype.above = () => `${Math.random()}`",
        "records.CodeHashes.prototype.above = () => ''",
        "refresher.Refresher.prototype.refresh = async () => {}",
    ],
    ids=["marks everything", "marks nothing below an edit", "never refreshes"],
)
def test_the_gestures_catch_an_extension_that(start, address_of, sabotage):
    labs = start(address_of)
    labs[0].page.evaluate(
        f"""async () => {{
          const {{ href }} = document.querySelector("link[href*='spinner-kernel/']");
          const [records, refresher] = await Promise.all(
            ["records.js", "refresher.js"].map((name) => import(new URL(name, href))));
          {sabotage} }}"""
    )
    with pytest.raises(Violation, match=r"^(Truth|Progress|Precision):"):
        perform(labs, random_gestures(0, LENGTH))
