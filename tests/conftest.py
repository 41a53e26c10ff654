import os
import signal
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from support.notebooks import KernelNotebook, Notebook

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

# A job in a script's background ignores interrupts, and so would every program that a test starts.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Call all that starts a kernel slow. What needs a browser says so by its folder."""
    for item in items:
        if item.path.suffix == ".ipynb" or "kernel" in getattr(item, "fixturenames", ()):
            item.add_marker("slow")
        if item.path.is_relative_to(Path(__file__).with_name("browser")):
            item.add_marker("browser")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Every test works in an empty folder of its own."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def notebook():
    """A notebook in a session in this process, without the small plots."""
    return Notebook()


@pytest.fixture
def kernel(folder):
    """A notebook on the installed kernel, through a real Jupyter client."""
    with KernelNotebook(folder) as running:
        yield running
