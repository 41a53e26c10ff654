"""SprIL as text: reading a list, and writing and reading the Haskell around it."""

import pytest

from spinner.guests.twente.sprockell.writer import spell
from support import cli
from support.twente import listing_of, program, run, run_list, said

HELLO = "[WriteInstr regSprID numberIO, EndProg]"


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("((Load) ((ImmValue ((- 0x10)))) (2))", "Load (ImmValue (-16)) regA"),
        ("(Compute Add 0 1) 9", "Compute Add reg0 regSprID regPC"),
        ("Load (ImmValue 18446744073709551617) regF", "Load (ImmValue 1) regF"),
        ("ReadInstr{- a -}(DirAddr -- b\n 0o200001)", "ReadInstr charIO"),
        ("TestAndSet (DirAddr numberIOaddr)", "TestAndSet numberIO"),
        (r'Debug "a\"], -- é–\\"', r'Debug "a\"], -- é–\\"'),
    ],
)
def test_ways_to_write_an_instruction(typed, plain):
    (entry,) = listing_of(f"[{typed}]").entries_of(0)
    assert spell(entry.instruction) == plain


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        ("▸Nop", "starts with `[`"),
        ("▸[Nop", "never closed"),
        ("▸[]", "is empty"),
        ("[Nop▸,]", "Write `[Nop]`"),
        ("[Push regA▸ EndProg]", "Write `[Push regA, EndProg]`"),
        ("[▸Endprog]", "Did you mean `EndProg`?"),
        ("[▸Load ImmValue 3 regA]", "needs brackets"),
        ("[▸Compute Add regA regB]", "takes 4 arguments, not 3"),
        ("[Compute ▸Div 1 2 3]", "an operator must stand here"),
        ("[Jump (Rel ▸-3)]", "Write `[Jump (Rel (-3))]`"),
        ("[Jump (▸DirAddr 3)]", "a target must stand here"),
        ("[Push ▸rega]", "Write `[Push regA]`"),
        ("[Push ▸10]", "no register 10"),
        ("[Debug ▸3]", "a text must stand here"),
        ("import Sprockell prog = [Nop] main = run [prog, ▸other]", "no list `other`"),
        ("import Sprockell prog = [Nop] main = ▸print prog", "`main` can only `run` lists"),
    ],
)
def test_a_mistake_is_shown_at_its_place(wrong, words):
    report = run_list(wrong.replace("▸", "")).err
    assert report.startswith(f"p.spril:1:{wrong.index('▸') + 1}: error[")
    assert words in report


def test_the_haskell_is_written_instead_of_running(folder):
    assert run_list("[Nop, EndProg]", "--cores", "2", "-o", "out.hs") == (0, "", "")
    assert (folder / "out.hs").read_bytes() == (
        b"import Sprockell\nprog :: [Instruction]\nprog = [\n    Nop,\n    EndProg]\n"
        b"main = run [prog,prog]\n"
    )


def test_haskell_says_how_many_cores_run_unless_the_option_does():
    text = f"module Main where\nimport Sprockell\np = {HELLO}\nmain :: IO ()\nmain = run [p, p]"
    assert said(run(text, ending=".hs").out) == [(0, 0), (1, 1)]
    assert said(run(text, "--cores", "1", ending=".hs").out) == [(0, 0)]


def test_writing_never_loses_a_file(folder):
    (folder / "out.hs").write_text("kept")
    assert run(program("printf(x);"), "-o", "out.hs").status == 1
    assert (folder / "out.hs").read_text() == "kept"
    assert "must end in .hs" in run(program(""), "-o", "p.twente").err
    assert (folder / "p.twente").read_text() == program("")
    run(program(""), "-o", "out.hs")
    assert "would overwrite" in cli("run", "out.hs", "-o", "out.hs").err


@pytest.mark.parametrize(
    ("option", "value", "words"),
    [
        ("--cores", "0", "at least 1"),
        ("--cores", "many", "not a count"),
        ("--cores", "257", "limit of 256 cores"),
        ("--max-steps", "0", "at least 1"),
    ],
)
def test_bad_options(option, value, words):
    assert words in run_list(HELLO, option, value).err


def test_a_program_has_the_cores_of_its_header():
    assert "takes no other `--cores`" in run(program("", 2), "--cores", "2").err
    assert run(program("", 2), "--cores", "3").status == 0


@pytest.mark.parametrize(
    "rest",
    [
        f"main = run [p]\n  where\n    p = {HELLO}\n    helper x = x",
        f"main = run [p]\n  where\n    f x | x > 1 = 1\n    p = {HELLO}",
        f"p = {HELLO}\n(a, b) = (1, 2)\nmain = run [p]\n(+++) a b = a",
    ],
)
def test_helpers_that_no_list_uses_are_passed_over(rest):
    assert said(run(f"import Sprockell\n{rest}", ending=".hs").out) == [(0, 0)]
