import pytest

from support import cli


@pytest.fixture
def run(folder):
    """Run a program's text with `spinner run`."""

    def run_text(text, *options):
        (folder / "pet.emp").write_text(text, encoding="utf-8", errors="replace")
        return cli("run", "pet.emp", *options)

    return run_text
