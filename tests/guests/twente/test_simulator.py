"""The machine: its timing, its faults, and its input and output."""

import os
import sys

import pytest

from spinner.guests.twente.standard_input import StandardInput
from support.twente import run_list, said, simulator_of
from support.twente_lists import Model, haskell, random_list, state_of

ECHO = "[ReadInstr {0}, Receive regA, WriteInstr regA numberIO, EndProg]"
ASKS = "Sprockell 0 asks for a number: "


@pytest.mark.parametrize("seed", range(200))
def test_a_racy_list_goes_through_the_states_of_the_plain_model(seed):
    instructions, cores = random_list(seed), 1 + seed % 5
    model, (simulator, output) = (
        Model(instructions, cores),
        simulator_of(haskell(instructions), cores),
    )
    while simulator.cycle < 200 and not (model.has_faulted or model.has_ended()):
        assert state_of(simulator) == model.state()
        assert not simulator.has_ended
        model.cycle()
        simulator.run_until(simulator.cycle + 1)
        assert ("".join(output), bool(simulator.crash)) == (model.output, model.has_faulted)
    assert model.has_faulted or simulator.has_ended == model.has_ended()


@pytest.mark.parametrize(
    ("text", "cores", "cycles"),
    [
        ("[EndProg]", 3, 0),
        ("[ReadInstr (DirAddr 0), Receive regA, EndProg]", 1, 10),
        ("[ReadInstr (DirAddr 0), Receive regA, EndProg]", 3, 12),
        ("[WriteInstr regA (DirAddr 0), EndProg]", 1, 6),
        ("[ReadInstr (DirAddr 0), EndProg]", 1, 6),
    ],
)
def test_how_long_a_run_takes(text, cores, cycles):
    simulator, _ = simulator_of(text, cores)
    simulator.run_until(100)
    assert simulator.has_ended
    assert simulator.cycle == cycles


@pytest.mark.parametrize(
    ("instructions", "words"),
    [
        ("Load (DirAddr 32) regA", "reads local word 32"),
        ("Load (DirAddr (-1)) regA", "reads local word -1"),
        ("Pop regA", "The stack is empty"),
        ("ReadInstr (DirAddr 8)", "shared word 8"),
        ("TestAndSet (DirAddr (-1))", "shared word -1"),
        ("TestAndSet charIO", "on input or output"),
        ("Jump (Rel (-2))", "leaves the list, for address -1"),
        ("Jump (Abs 3)", "leaves the list, for address 3"),
        ("Compute RShift regB regB regA", "shifts by -1 bits"),
        ("WriteInstr regB charIO", "the code of no character"),
        ("ReadInstr charIO", "past the end of the input"),
        ("ReadInstr numberIO", "past the end of the input"),
    ],
)
def test_a_fault_points_at_its_instruction(instructions, words):
    finished = run_list(f"[Load (ImmValue (-1)) regB,\n{instructions},\nEndProg]")
    assert finished.err.startswith("p.spril:2:1: error[E503]: core 0 ")
    assert words in finished.err


def test_a_dropped_result_and_a_write_outside_memory_cannot_fault():
    text = """[Load (ImmValue (-1)) regB, Load (IndAddr regB) reg0, Compute LShift regB regB regPC,
        Pop reg0, Store regB (IndAddr regB), WriteInstr regB (IndAddr regB), Push regB,
        Load (DirAddr 31) regA, WriteInstr regA numberIO, WriteInstr regSP numberIO, EndProg]"""
    assert said(run_list(text).out) == [(0, 0), (0, 32)]


@pytest.mark.parametrize(("pause", "lines"), [(3, 0), (4, 1)])
def test_the_cycle_of_a_fault_is_finished(pause, lines):
    finished = run_list(f"[WriteInstr regA numberIO, {'Nop, ' * pause} Pop regA, EndProg]")
    assert (finished.status, finished.out.count("\n")) == (1, lines)


@pytest.mark.parametrize(
    ("line", "number"),
    [
        ("\t-5 \r", -5),
        ("( (- 5) )", -5),
        ("0X1f", 31),
        ("-0o17", -15),
        (str(2**64 + 3), 3),
        pytest.param("9" * 5000, -1, id="huge"),
    ],
)
def test_a_number_is_read_as_haskell_reads_it(line, number):
    assert run_list(ECHO.format("numberIO"), stdin=line).out == f"{ASKS}Sprockell 0 says {number}\n"


@pytest.mark.parametrize(
    "line", ["", "+3", "-(5)", "(5", "1_000", "1e3", "0b1", "٣", "\x1c7", "5 6"]
)
def test_anything_else_is_asked_for_again(line):
    finished = run_list(ECHO.format("numberIO"), stdin=f"{line}\n1\n")
    assert finished.out == f"{ASKS}Invalid input\n{ASKS}Sprockell 0 says 1\n"


def test_characters_are_utf_8_both_ways():
    finished = run_list(
        "[ReadInstr charIO, Receive 2, WriteInstr 2 charIO, Jump (Abs 0)]", stdin="é🙂"
    )
    assert finished.out == "é🙂"
    assert "past the end of the input" in finished.err


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot tell whether input is ready")
def test_a_character_is_ready_only_once_it_has_been_sent(monkeypatch):
    reading, writing = os.pipe()
    with open(reading) as stream:  # noqa: PTH123 - it is a descriptor
        monkeypatch.setattr(sys, "stdin", stream)
        input = StandardInput()
        assert not input.is_ready()
        os.write(writing, b"ab")
        assert [(input.is_ready(), input.next_character()) for _ in "ab"] == [
            (True, "a"),
            (True, "b"),
        ]
        assert not input.is_ready()
        os.close(writing)
        assert (input.is_ready(), input.next_character()) == (True, "")
