"""Whatever the text, the answer is a drawing or an error with a place."""

from pathlib import Path

import pytest

from spinner.base.arguments import Arguments
from spinner.base.diagnostics import SpinnerError
from spinner.base.source import Source, Span
from spinner.guests.vinl.drawing import as_face
from spinner.guests.vinl.interpreter import Interpreter
from spinner.guests.vinl.pictures import svg
from spinner.guests.vinl.world import SavedWorld, World
from support.fuzzing import mutations

SEEDS = [
    *(path.read_text() for path in sorted(Path(__file__).with_name("programs").glob("*.vs"))),
    "fw true * 2;",
    "load shape.vs // a\nexit\n",
    "funct f(decimal n) { fw n; rt n; if (n > 0) f(n * n); } f(2); status",
]


def outcome(text):
    source = Source("fuzz", text)
    world = World(SavedWorld(), Arguments([], [("--trace", ""), ("--max-steps", "300")]), len)
    try:
        Interpreter(world, lambda path: None).run(Span(source, 0, len(source.text)))
    except SpinnerError as failure:
        assert str(failure).startswith("fuzz:"), text
        return failure.code
    lines = world.turtle.sheet().lines()
    assert b"nan" not in svg(lines), text
    assert all(abs(number) <= 1 for stroke in as_face(lines) for number in stroke), text
    return "drawn"


@pytest.mark.slow
def test_mutated_programs_end_well_or_with_a_clear_error():
    outcomes = {outcome(text) for text in mutations(SEEDS, 2_000)}
    assert outcomes >= {"drawn", "E100", "E101", "E201", "E503", "E601"}
