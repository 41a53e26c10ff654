import os
import signal
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, is_hypothesis_test, settings

from support.notebooks import KernelNotebook, Notebook, NotebookWithPage

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "thorough", settings.get_profile("seeded"), max_examples=3000, derandomize=False
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))

os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
os.environ["JUPYTER_WIDGETS_ECHO"] = "1"  # As ipywidgets 8 does unasked. A test waits for it.

# A job in a script's background ignores interrupts, and so would every program that a test starts.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark the tests by what they need, and keep those that share something on one core."""
    for item in items:
        fixtures = set(getattr(item, "fixturenames", ()))
        is_search = is_hypothesis_test(getattr(item, "obj", None))
        if item.path.suffix == ".ipynb" or fixtures & {"kernel", "started"} or is_search:
            item.add_marker("slow")
        if item.path.parent.name == "browser":
            item.add_marker("browser")
        group = "lab" if fixtures & {"open_in_lab", "open_in_both"} else item.path.stem
        item.add_marker(pytest.mark.xdist_group(group))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Every test works in an empty folder of its own."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture(
    params=[NotebookWithPage, pytest.param(Notebook, marks=pytest.mark.slow)],
    ids=["with the page", "cell by cell"],
)
def notebook(request):
    """A notebook in a session in this process, without the small plots."""
    return request.param()


@pytest.fixture
def pageless():
    """For what holds only where a front end sends one cell at a time."""
    return Notebook()


@pytest.fixture
def kernel(folder):
    """A notebook on the installed kernel, through a real Jupyter client."""
    with KernelNotebook(folder) as running:
        yield running
