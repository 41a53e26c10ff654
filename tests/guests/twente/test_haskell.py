"""The Haskell around plain lists, and cores that run different lists."""

import pytest

from support.twente import run, said

ONE = "[Load (ImmValue 1) regA, WriteInstr regA numberIO, EndProg]"
TWO = "[Jump (Abs 2), EndProg, Load (ImmValue 2) regA, WriteInstr regA numberIO, Jump (Abs 1)]"
LISTS = f"import Sprockell\none = {ONE}\ntwo = {TWO}\n"
MAIN = "main = run [one, two]\n"


def run_haskell(text, *options):
    return run(text, *options, ending=".hs")


def pair(first, second):
    """The first list starts on line 2."""
    return f"import Sprockell\na = {first}\nb = {second}\nmain = run [a, b]\n"


@pytest.mark.parametrize(
    "text",
    [
        LISTS + MAIN,
        "import Data.Char\nimport qualified Data.Map as M\n" + LISTS + MAIN,
        "import Prelude hiding (even, (++))\nimport Data.List\n  ( sort\n  )\n" + LISTS + MAIN,
        "{-# LANGUAGE Safe #-}\nmodule Demo.Main (main) where\n" + LISTS + MAIN,
        f"import Sprockell\n{MAIN}two = {TWO}\nmain :: IO ()\none, two :: Code\none = {ONE}",
        f"import Sprockell\n{MAIN}  where\n    one = {ONE}\n    two = {TWO}",
        f"import Sprockell; one = {ONE}; two = {TWO}; {MAIN}",
        LISTS + "main = run $ [one, two]",
        LISTS + "main = do\n  run ([one, two])",
        LISTS + "{- main = run [one] {- old -} -}\n" + MAIN,
        LISTS + MAIN + "spare = one ++ two\ntype Code = [Instruction]\ndata T = A | B",
        LISTS + "f :: Int -> Char\nf one | 0 == one = '['\n      | otherwise = '\\''\n" + MAIN,
        LISTS + "size = let one = 1 in one\n" + MAIN,
        (LISTS + MAIN).replace("\n", " "),
        (LISTS + MAIN).replace(" ", "\n"),
        (LISTS + MAIN).replace("one", "data"),
    ],
)
def test_what_stands_around_plain_lists(text):
    assert run_haskell(text) == (0, "Sprockell 0 says 1\nSprockell 1 says 2\n", "")


@pytest.mark.parametrize(
    ("cores", "expected"),
    [
        ("[two, one, two]", [(1, 1), (0, 2), (2, 2)]),
        ("[two]", [(0, 2)]),
        ("(replicate 2 one)", [(0, 1), (1, 1)]),
        ("$ replicate 3 two", [(0, 2), (1, 2), (2, 2)]),
    ],
)
def test_each_core_runs_its_own_list(cores, expected):
    assert said(run_haskell(f"{LISTS}main = run {cores}").out) == expected


@pytest.mark.parametrize(
    ("wrong", "code", "words"),
    [
        ("p = ▸one ++ two", "E100", "computed with `one`"),
        ("p = [Nop] ▸++ two", "E100", "computed with `++`"),
        ("p = Nop ▸: two", "E100", "computed with `:`"),
        ("p = ▸concat [one, two]", "E100", "computed with `concat`"),
        ("p = ▸let n = 1 in [Nop]", "E100", "computed with `let`"),
        ("p = [Push r ▸| r <- [2, 3]]", "E100", "computed with `|`"),
        ("p = [Jump (Abs (5 ▸- 3))]", "E100", "computed with `-`"),
        ("p = [Jump (Abs ▸n)] where n = 0", "E100", "computed with `n`"),
        ("p = [Load (ImmValue (ord ▸'a')) regA]", "E100", "character's code"),
        ("▸p n = [Jump (Abs n)]", "E100", "computed by a function"),
        ("p = ▸[Nop", "E100", "never closed"),
        ("p = [▸Endprog]", "E100", "Did you mean `EndProg`?"),
        ("p ▸=", "E100", "a list is missing"),
        ("p = ▸[]", "E503", "is empty"),
        ("▸p [Nop]", "E100", "is not a declaration"),
        ("p = [Nop]; ▸p = [Nop]", "E204", "already defined, on line 4"),
        ("▸{- p = [Nop]", "E100", "comment is never closed"),
    ],
)
def test_a_list_that_is_not_plain(wrong, code, words):
    report = run_haskell(LISTS + wrong.replace("▸", "") + "\nmain = run [p]").err
    assert report.startswith(f"p.hs:4:{wrong.index('▸') + 1}: error[{code}]")
    assert words in report


@pytest.mark.parametrize(
    ("wrong", "code", "words"),
    [
        ("main = run [one ▸++ two]", "E100", "only `run` lists by their names"),
        ("main = ▸runWithDebugger noDebugger [one]", "E100", "only `run` lists"),
        ("main = run [▸main]", "E100", "only `run` lists"),
        ("main = run [▸]", "E100", "only `run` lists"),
        ("main = run ▸[one", "E100", "never closed"),
        ("main = run▸", "E100", "missing after `run`"),
        ("main = run [one, ▸twoo]", "E201", "Did you mean `two`?"),
        ("main = run (replicate ▸0 one)", "E503", "at least 1 core"),
        ("main = run (replicate ▸99999999999 one)", "E506", "limit of 256 cores"),
        ("main :: IO (▸)", "E100", "no `main`"),
    ],
)
def test_a_main_that_is_not_plain(wrong, code, words):
    report = run_haskell(LISTS + wrong.replace("▸", "")).err
    assert report.startswith(f"p.hs:4:{wrong.index('▸') + 1}: error[{code}]")
    assert words in report


def test_the_import_is_needed():
    assert "`import Sprockell` is missing" in run_haskell("p = [EndProg]\nmain = run [p]").err


def test_a_core_cannot_run_on_into_another_list():
    report = run_haskell(pair("[Nop, Nop, Nop, EndProg]", "[Nop, Nop]")).err
    assert report.startswith("p.hs:3:11: error[E503]: core 1 leaves the list, for address 2")
    assert "Its addresses are 0 to 1." in report
    assert "at address 1 of `b`, in cycle 1" in report


def test_a_reply_meets_the_instruction_of_its_own_core():
    report = run_haskell(pair("[EndProg]", f"[ReadInstr (DirAddr 0), {'Nop, ' * 8}Pop regA]")).err
    assert "core 1 is busy with `Pop`" in report


def test_an_endless_run_names_the_lines_of_each_list():
    spinner = "[Nop, Nop,\n TestAndSet (DirAddr 0), Receive regA, Jump (Abs 2)]"
    text = pair(spinner, "[TestAndSet (DirAddr 0),\n Receive regA, EndProg]")
    report = run_haskell(text).err
    assert report.startswith("p.hs:3:2: error[E505]: core 0 waits for the lock for ever")
    assert report.splitlines()[-2:] == [
        "  core 1 has ended, on line 5",
        "  core 1 has the lock in shared word 0, since line 4",
    ]
    assert "core 1 waits for the lock, on line 5" in run_haskell(text, "--max-steps", "3").err


def test_the_option_cannot_change_the_cores_of_different_lists():
    assert "`--cores` can only be 2" in run_haskell(LISTS + MAIN, "--cores", "3").err
    assert said(run_haskell(LISTS + MAIN, "--cores", "2").out) == [(0, 1), (1, 2)]
    assert said(run_haskell(LISTS + "main = run [two]", "--cores", "2").out) == [(0, 2), (1, 2)]


def test_each_list_is_written_once(folder):
    text = "import Sprockell\nodd = [Nop]\neven = [EndProg]\nmain = run [even, odd, even]"
    assert run_haskell(text, "-o", "out.hs") == (0, "", "")
    assert (folder / "out.hs").read_text() == (
        "import Sprockell\nprog0 :: [Instruction]\nprog0 = [\n    EndProg]\n"
        "prog1 :: [Instruction]\nprog1 = [\n    Nop]\nmain = run [prog0,prog1,prog0]\n"
    )


def test_a_cell_has_a_table_for_each_list_and_a_lane_for_each_core(notebook):
    text = "import Sprockell\na = [EndProg]\nb = [Nop, Nop, EndProg]\nmain = run [a, b, a]"
    shown = notebook.ok("%%twente\n" + text).shown
    assert [" ".join(line.split()) for line in shown.splitlines() if line] == [
        "SprIL: 4 instructions in 2 lists, run for 2 cycles on 3 cores",
        "a, on cores 0, 2",
        "line source address SprIL",
        "3 a = [EndProg] 0 EndProg",
        "b, on core 1",
        "line source address SprIL",
        "4 b = [Nop, Nop, EndProg] 0 Nop",
        "1 Nop",
        "2 EndProg",
        "A timeline of 2 cycles",
        "core 0: 2 idle",
        "core 1: 2 running",
        "core 2: 2 idle",
    ]
