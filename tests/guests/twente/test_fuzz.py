"""Any exception but a SpinnerError is a fault.

For a long run, install atheris: `python tests/guests/twente/test_fuzz.py -max_total_time=60`,
with tests/ on PYTHONPATH.
"""

import sys
from pathlib import Path

import pytest

from support.fuzzing import mutations

FOLDER = Path(__file__).with_name("programs")


def seeds(pattern):
    return [path.read_text(encoding="utf-8") for path in sorted(FOLDER.glob(pattern))]


def outcome(text):
    """Return "ended", or the code of the error."""
    from spinner.base.diagnostics import SpinnerError
    from spinner.guests.twente.run_to_end import run
    from spinner.guests.twente.sprockell.writer import write_haskell
    from support.twente import listing_of, simulator_of

    try:
        simulator, _ = simulator_of(text, input="1\nx\n")
    except SpinnerError as failure:
        assert all(each.span for each in failure.diagnostics)
        str(failure).encode()
        return failure.code
    listings = simulator.listing, listing_of("".join(write_haskell(simulator.listing)))
    written, read = (
        [[entry.instruction for entry in each.lists[name]] for name in each.names]
        for each in listings
    )
    assert read == written
    try:
        run(simulator, 500)
    except SpinnerError as failure:
        str(failure).encode()
        return failure.code
    return "ended"


@pytest.mark.parametrize("pattern", ["*.twente", "*.spril", "*.hs"])
def test_mutated_programs_end_or_get_an_error(pattern):
    assert {"ended", "E100"} < set(map(outcome, mutations(seeds(pattern), 600)))


if __name__ == "__main__":
    import tempfile

    import atheris

    with tempfile.TemporaryDirectory() as corpus:
        with atheris.instrument_imports(include=["spinner"]):
            for number, text in enumerate(seeds("*.twente") + seeds("*.spril") + seeds("*.hs")):
                Path(corpus, str(number)).write_text(text, encoding="utf-8")
                outcome(text)
        atheris.Setup([*sys.argv, corpus], lambda data: outcome(data.decode(errors="replace")))
        atheris.Fuzz()
