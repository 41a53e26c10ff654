"""A real interrupt at many single lines of a run: the cell happens whole or not at all."""

import signal
import sys
from contextlib import suppress

import pytest

from spinner.base.disk.writing import replacing
from spinner.runtime.scheduler import LISTENER
from spinner_kernel.interrupts import Interrupts
from support import ROOT
from support.notebooks import Notebook

ORDER = ["a", "b", "c", "look"]
LOOK = "print(x, a, f());\n%script"
EDIT = "double func f() { return 9; } { x++; wait(x); } || { a[2] := random(); seek(2, x, 9); }"


def prepared():
    """Return a notebook whose second cell has to be replayed before the third can run."""
    notebook = Notebook()
    first = "setup(); double a[2]; double func f() { return 1; } double x := "
    for id, code in zip(
        "abca", [first + "1", "a[1] := x; wait(x)", "x := 50", first + "2"], strict=True
    ):
        notebook.ok(code, id, order=ORDER)
    return notebook


def run_with_interrupt(notebook, at_line, code=EDIT, id="c"):
    """Return the cell's answer, and how many of our lines ran."""
    count = 0

    def trace(frame, event, argument):
        nonlocal count
        name = frame.f_code.co_filename
        if "language" in name or not name.startswith((str(ROOT / "spinner"), "<spinner>")):
            return None
        count += 1
        if count == at_line:
            signal.raise_signal(signal.SIGINT)
        return trace

    usual_handler, usual_trace = signal.getsignal(signal.SIGINT), sys.gettrace()
    notebook.session.interrupts.listen()
    sys.settrace(trace)
    try:
        return notebook.run(code, id, order=ORDER), count
    finally:
        sys.settrace(usual_trace)
        notebook.session.interrupts.listen()  # As the kernel does for its next request.
        signal.signal(signal.SIGINT, usual_handler)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_an_interrupt_at_any_line_leaves_a_whole_scene():
    before = prepared().ok(LOOK, "look", order=ORDER).out
    notebook = prepared()
    _, line_count = run_with_interrupt(notebook, None)
    after = notebook.ok(LOOK, "look", order=ORDER).out
    assert before != after
    for line in range(1, line_count, 7):
        notebook = prepared()
        answer, _ = run_with_interrupt(notebook, line)
        assert answer.error in ("", "Interrupted. The scene is as it was.")
        assert notebook.ok(LOOK, "look", order=ORDER).out == (before if answer.error else after), (
            line
        )


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_an_interrupt_at_any_line_of_a_trace_leaves_no_probe_behind():
    notebook = prepared()
    notebook.ok(EDIT, "c", order=ORDER)
    before = notebook.ok(LOOK, "look", order=ORDER).out
    tracing = "%trace a x --discs 2\n%vars --at 3ms"
    _, line_count = run_with_interrupt(notebook, None, tracing, "look")
    stopped = 0
    for line in range(1, line_count, 13):
        answer, _ = run_with_interrupt(notebook, line, tracing, "look")
        assert answer.error in ("", "Interrupted. The scene is as it was.")
        stopped += bool(answer.error)
        assert notebook.ok(LOOK, "look", order=ORDER).out == before, line
        assert LISTENER not in notebook.session.log.walk.machine.namespace
    assert stopped > line_count / 20


def attempted(work):
    interrupts, usual = Interrupts(), signal.getsignal(signal.SIGINT)
    interrupts.listen()
    try:
        return interrupts.attempt(work)
    finally:
        signal.signal(signal.SIGINT, usual)


def test_more_interrupts_at_every_line_of_the_tidying_leave_no_draft(tmp_path):
    def interrupt_at_each_line(frame, event, argument):
        if event == "line":
            signal.raise_signal(signal.SIGINT)
        return interrupt_at_each_line

    def write():
        with replacing(tmp_path / "new.wav"):
            try:
                signal.raise_signal(signal.SIGINT)
            finally:
                sys.settrace(interrupt_at_each_line)

    def work():
        usual_trace = sys.gettrace()
        try:
            write()
        finally:
            sys.settrace(usual_trace)

    failure = attempted(work)  # While it is held, no garbage collection does the tidying.
    assert (type(failure), list(tmp_path.iterdir())) == (KeyboardInterrupt, [])


def test_an_interrupt_that_a_library_swallowed_can_be_repeated():
    def work():
        with suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
        signal.raise_signal(signal.SIGINT)

    assert isinstance(attempted(work), KeyboardInterrupt)
