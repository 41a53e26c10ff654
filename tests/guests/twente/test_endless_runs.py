"""Runs that never end: where they are stuck, and why."""

import pytest

from spinner.guests.twente import run_to_end
from support.twente import failure, printed, program, run, run_list

COUNT = "Local Int i = 0; while (i < 3) i = i + 1;"


@pytest.mark.parametrize(
    ("body", "line", "words"),
    [
        ("lock();\nlock();", 2, "This core took it on line 1 itself"),
        (
            "lock();\n@Threaded(2) {\nlock(); }",
            3,
            "Core 0 took it on line 1, and waits for threads",
        ),
        ("@Threaded(2) {\nlock(); }", 2, "Core 1 took it on line 2, and ended its job"),
        ("@Threaded(2) { lock();\nwhile (True) { } }", 1, "never leaves its loop to `unlock()`"),
        (
            f"@Threaded(2) {{ if (Thread.id == 1) {{ {COUNT}\nlock(); }}"
            "else { lock();\nlock(); } }",
            2,
            "Core 2 took it on line 2, and asks for it again",
        ),
        ("while (True) {\nlock(); unlock(); }", 1, "core 0 never leaves this loop"),
        (f"while (True) {{\n{COUNT} }}", 1, "core 0 never leaves this loop"),
        ("while (True) {\nwhile (True) { } }", 2, "core 0 never leaves this loop"),
        ("while (True) @Threaded(2) {\nwhile (Thread.id == 2) { } }", 2, "core 2 never leaves"),
        (
            f"@Threaded(2) {{\nwhile (Thread.id == 2) @Threaded(1) {{\n{COUNT} }} }}",
            2,
            "core 1 gets a job again and again",
        ),
        ("Local Int i = 0;\nwhile (True) { i = i + 1; if (i > 999) i = 0; }", 2, "never leaves"),
    ],
)
def test_a_state_that_repeats_is_explained(body, line, words):
    report = failure(body, 3)
    assert report.startswith(f"p.twente:{line}:")
    assert "error[E505]" in report
    assert words in report


def test_the_report_says_where_each_core_stands_and_output_stays():
    finished = run(program("printf(1);\n@Threaded(2) {\nlock();\n}", 3))
    assert finished.out == "Sprockell 0 says 1\n"
    assert finished.err.splitlines()[-5:] == [
        "  core 0 waits for other threads, on line 2",
        "  core 1 has no job",
        "  core 2 waits for the lock, on line 3",
        "  core 3 has no job",
        "  core 1 has the lock, since line 3",
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[Nop,\nReceive regA]", "core 0 waits for a reply that never comes"),
        ("[Branch regSprID (Rel 2), EndProg,\nJump (Rel 0)]", "core 1 never leaves this loop"),
        (
            "[Nop,\nTestAndSet (DirAddr 2), Receive 2, Branch 2 (Rel 2), Jump (Abs 1), EndProg]",
            "core 0 has the lock in shared word 2",
        ),
    ],
)
def test_a_list_that_repeats_is_explained(text, words):
    report = run_list(text, "--cores", "2").err
    assert report.startswith("p.spril:2:1: error[E505]")
    assert words in report


@pytest.mark.parametrize("memory", ["Local", "Shared"])
def test_progress_in_memory_alone_is_no_repetition(memory):
    assert printed(f"{memory} Int i = 0; while (i < 300) i = i + 1; printf(i);") == [300]


@pytest.mark.parametrize("body", ["printf(1);", "i = i + 1;"])
def test_a_loop_that_prints_or_counts_meets_the_limit(body):
    report = failure(f"Local Int i = 0; lock(); while (True) {body}", 1, "--max-steps", "3000")
    assert "error[E506]: this passes the limit of 3,000 cycles" in report
    assert "core 1 has no job\n  core 0 has the lock" in report


def test_a_run_may_take_exactly_the_limit():
    assert run_list("[Nop, Nop, EndProg]", "--max-steps", "2").status == 0
    assert "limit of 1 cycle" in run_list("[Nop, Nop, EndProg]", "--max-steps", "1").err


def test_the_queue_of_requests_cannot_fill_the_memory(monkeypatch):
    monkeypatch.setattr(run_to_end, "_MOST_REQUESTS", 1000)
    report = run_list("[WriteInstr reg0 (DirAddr 1), Jump (Abs 0)]", "--cores", "8").err
    assert "error[E506]: this passes the limit of 1,000 requests" in report
