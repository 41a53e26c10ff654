"""`%%twente` in a notebook."""

import random

import nbformat
import pytest

from spinner.guests.twente.sprockell.console import Console
from spinner.guests.twente.sprockell.history import ActivityLog, Lane
from spinner.guests.twente.views.timeline import draw_timeline
from support import cli
from support.twente import program, simulator_of

HELLO = "%%twente\n" + program("@Threaded(2) { printf(Thread.id); }", 2)
GREETINGS = "Sprockell 1 says 1\nSprockell 2 says 2\n"
TAKE_TURNS = """[TestAndSet (DirAddr 0), Receive regA, Branch regA (Rel 2), Jump (Abs 0),
    ReadInstr (DirAddr 1), Receive regA, WriteInstr reg0 (DirAddr 0), EndProg]"""


def kinds_of(answer):
    outputs = [content.get("data") or {"text": 0} for _, content in answer.messages]
    return [next(kind for kind in ("image/png", "text/html", "text") if kind in o) for o in outputs]


def test_a_cell_shows_output_then_table_then_timeline_and_the_same_each_time(notebook):
    answer = notebook.ok(HELLO, "a")
    assert answer.out == GREETINGS
    assert kinds_of(answer) == ["text", "text/html", "image/png"]
    assert notebook.ok(HELLO, "a").messages == answer.messages


def test_a_cell_leaves_the_scene_alone(notebook):
    notebook.ok("setup(); wait(10);")
    before = notebook.script()
    notebook.ok(HELLO)
    notebook.fails("%%twente\n" + program("lock(); lock();"))
    assert notebook.script() == before


def test_the_folded_table_puts_each_line_beside_its_instructions(notebook):
    answer = notebook.ok("%%twente\n" + program("\n  printf(7); // <b>$x$</b>\n"))
    assert kinds_of(answer) == ["text", "text/html"]
    assert [" ".join(line.split()) for line in answer.shown.splitlines()[3:]] == [
        "3 printf(7); // <b>$x$</b> 0 Load (ImmValue 7) regA",
        "1 WriteInstr regA numberIO",
        "4 } 2 EndProg",
    ]
    markup = answer.displays[0]["text/html"]
    assert markup.startswith("<details><summary")
    assert "&lt;b&gt;$x$" in markup


def test_the_timeline_accounts_for_every_cycle(notebook):
    # Core 0 gets the lock in cycle 5, and its release is served in cycle 26. Core 1 asks in
    # cycles 0, 13 and 25, and its first request has to queue for a cycle.
    assert notebook.ok(f"%%twente --cores 2\n{TAKE_TURNS}").shown.splitlines()[-3:] == [
        "A timeline of 52 cycles",
        "core 0: 4 running, 9 waiting for memory, 9 waiting for the lock, 30 idle",
        "core 1: 10 running, 9 waiting for memory, 28 waiting for the lock, 5 idle",
    ]


def test_the_picture_has_a_lane_for_each_core_and_shows_who_has_the_lock():
    history = ActivityLog([0, 0])
    simulator, _ = simulator_of(TAKE_TURNS, 2, history=history)
    simulator.run_until(100)
    history.close(simulator.cycle)
    held = [[n for n, (_, has) in enumerate(lane.columns) if has] for lane in history.locks]
    assert held == [list(range(6, 27)), list(range(31, 52))]
    figure = draw_timeline(history)
    assert [label.get_text() for label in figure.axes[0].get_yticklabels()] == ["core 0", "core 1"]
    assert figure.legends[0].get_texts()[-1].get_text() == "has the lock"


def test_a_lane_stays_small_and_loses_no_cycle():
    chance, lane, states = random.Random(0), Lane(0, 3), []
    for _ in range(3000):
        state = chance.randrange(3)
        lane.change(len(states), state)
        states += [state] * chance.choice([1, 2, 9, 200])
    lane.extend_to(len(states))
    stretches = [states[start : start + lane.width] for start in range(0, len(states), lane.width)]
    assert lane.columns == [[each.count(state) for state in range(3)] for each in stretches]
    assert len(lane.columns) <= 1600


@pytest.mark.parametrize(("loop", "code"), [("{ }", "E505"), ("i = i + 1;", "E506")])
def test_output_and_timeline_are_kept_when_a_run_never_ends(notebook, loop, code):
    body = f"printf(1); @Threaded(1) {{ Local Int i = 0;\nlock();\nwhile (True) {loop} }}"
    answer = notebook.run(f"%%twente --max-steps 5000\n{program(body, 1)}")
    assert kinds_of(answer) == ["text", "text/html", "image/png"]
    assert f"error[{code}]" in answer.error
    assert answer.error.endswith(", on line 4\n  core 1 has the lock, since line 3")


def test_an_interrupt_keeps_output_and_timeline_and_says_where_the_cores_are(notebook, monkeypatch):
    write_number = Console.write_number

    def interrupt_at_two(console, core, number):
        if number == 2:
            raise KeyboardInterrupt
        write_number(console, core, number)

    monkeypatch.setattr(Console, "write_number", interrupt_at_two)
    answer = notebook.run("%%twente\n" + program("lock(); printf(1); printf(2);\nlock();", 1))
    assert answer.error.startswith("Interrupted")
    assert answer.out.startswith("Sprockell 0 says 1\nStopped after ")
    assert (
        "core 0 waits for the lock, on line 3\n  core 1 has no job\n  core 0 has the" in answer.out
    )
    assert answer.pictures


def test_a_list_reads_one_line_for_each_word_of_its_input(notebook):
    text = (
        "-- sum\n[ReadInstr numberIO, Receive 2, ReadInstr numberIO, Receive 3, Compute Add 2 3 2,"
    )
    text += "WriteInstr 2 numberIO, EndProg]"
    assert notebook.ok(f'%%twente --input "-3 10"\n{text}').out.endswith(": Sprockell 0 says 7\n")
    assert "`--input`" in notebook.fails(f"%%twente --input 3\n{text}")


def test_a_last_line_without_its_end_is_shown(notebook):
    assert (
        notebook.ok("%%twente\n[Load (ImmValue 65) 2, WriteInstr 2 charIO, EndProg]").out == "A\n"
    )


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("%%twente", "the program is empty"),
        ("%%twente --cores 2\nNop, EndProg", "starts with `[`"),
        ("%%twente --cores 2\n" + program(""), "takes no other `--cores`"),
        ("%%twente --cores 0\n[EndProg]", ":1:1: error[E503]"),
    ],
)
def test_mistakes_in_a_cell(notebook, cell, words):
    assert words in notebook.fails(cell)


def test_a_run_without_cycles_has_no_timeline(notebook):
    assert kinds_of(notebook.ok("%%twente --cores 2\n[EndProg]")) == ["text/html"]


def test_compiling_a_notebook_runs_the_cell_and_checking_does_not():
    cells = [nbformat.v4.new_code_cell(HELLO)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), "n.ipynb")
    compiled, checked = cli("compile", "n.ipynb"), cli("check", "n.ipynb")
    assert (compiled.status, checked.status) == (0, 0)
    assert GREETINGS in compiled.err
    assert "says" not in compiled.out + checked.out + checked.err


def expecting(numbers, body="@Threaded(2) { printf(Thread.id - 2); }"):
    return f'%%twente --expect "{numbers}"\n{program(body, 2)}'


def test_only_the_expected_numbers_in_their_order_are_praised(pageless):
    assert pageless.ok(expecting("-1 0")).out.endswith("says 0\nWell done!\n")
    for numbers in "0 -1", "-1", "-1 0 0":
        answer = pageless.run(expecting(numbers))
        assert f"[E507]: the program should print {numbers}, but it printed -1 0" in answer.error
        assert answer.pictures and "Well done!" not in answer.out
    assert "printed nothing" in pageless.fails(expecting("1", ""))


@pytest.mark.parametrize("numbers", ["", "twelve", "1.5", "1,2", "9" * 30])
def test_an_expectation_that_is_no_numbers_is_refused(pageless, numbers):
    assert "Give the numbers that the program should print" in pageless.fails(expecting(numbers))
