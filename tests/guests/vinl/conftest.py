import pytest

from support import cli


@pytest.fixture
def run(folder):
    """Run a text as a file, with `spinner run`."""

    def run_text(text, *arguments):
        (folder / "main.vs").write_text(text, encoding="utf-8")
        return cli("run", "main.vs", *arguments)

    return run_text


@pytest.fixture
def echoed(run):
    """Run a text, and return the values that it echoes."""

    def values(text, *arguments):
        finished = run(text, *arguments)
        assert (finished.status, finished.err) == (0, "")
        return finished.out.replace("The rvalue is: ", "").split()

    return values
