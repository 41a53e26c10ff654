"""Cells that declare functions and globals again must equal the single file that says the same.

In that file every version of a function is there from the start, and a variable says which one
holds. So it needs no replacing, no checkpoint and no replay.
"""

import re
from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spinner
from support import commands_of
from support.notebooks import Notebook

#: A function calls only those before it, so that nothing recurses without end.
NAMES = ["f", "g", "h", "k"]
GLOBALS = "double x; double row[2] := {0, 0};"
PLAIN = [
    "wait(3);",
    "seek(1, x, 5);",
    "x++;",
    "row[1] := row[1] + x + 1;",
    "setGain(2, getTime() / 1e6);",
    "{ x := x + 2; } || { }",
    "",
]
CALLING = [
    "@();",
    "x := @() % 7;",
    "wait(@() % 5);",
    "if (@() > 2) { wait(1); } else { x++; }",
    "{ @(); } || { wait(2); setSpeed(2, x); }",
    "for (double i := 1; i <= 2; i++) || { setSpeed(i, @()); }",
    "waitUntil(@() + getTime() % 4 > 4, 30);",
    "{ double end := getTime() + 25; while (@() >= 0 and getTime() < end) wait(1); }",
    "repeat { x := x + 1; } until (@() >= 0)",
]
RESULTS = ["1", "x", "row[1]", "getTime() % 3"]
REDECLARATIONS = {
    "double x := 4;": "x := 4;",
    "double x := x + 1;": "x := x + 1;",
    "double row[2] := {2, 0};": "row[] := {2, 0};",
}


class Definition(NamedTuple):
    name: str
    body: str


def statements(callees):
    if not callees:
        return st.sampled_from(PLAIN)
    calls = st.builds(str.replace, st.sampled_from(CALLING), st.just("@"), st.sampled_from(callees))
    return st.one_of(st.sampled_from(PLAIN), calls, st.sampled_from(callees).map("{}();".format))


def definitions(name):
    body = st.lists(statements(NAMES[: NAMES.index(name)]), max_size=2).map(" ".join)
    whole = st.builds("{} return {};".format, body, st.sampled_from(RESULTS))
    return st.builds(Definition, st.just(name), whole)


def declared_name(part):
    if isinstance(part, Definition):
        return part.name
    return re.match(r"double (\w+)", part)[1] if part in REDECLARATIONS else part


parts = st.one_of(
    *map(definitions, NAMES[:3]), statements(NAMES), st.sampled_from(list(REDECLARATIONS))
)
first_cells = st.tuples(*map(definitions, NAMES)).map(list)
later_cells = st.lists(st.lists(parts, min_size=1, max_size=4, unique_by=declared_name), max_size=5)


def as_cell(parts):
    return " ".join(
        f"double func {part.name}() {{ {part.body} }}" if isinstance(part, Definition) else part
        for part in parts
    )


def as_single_file(cells):
    versions = {name: [] for name in NAMES}
    main = []
    for part in (part for cell in cells for part in cell):
        if isinstance(part, Definition):
            number = len(versions[part.name])
            versions[part.name].append(f"if (version_{part.name} = {number}) {{ {part.body} }}")
            main.append(f"version_{part.name} := {number};")
        else:
            main.append(REDECLARATIONS.get(part, part))
    functions = [
        f"double version_{name}; double func {name}() {{ {' '.join(bodies)} return null; }}"
        for name, bodies in versions.items()
    ]
    return " ".join(["setup();", GLOBALS, *functions, *main])


@pytest.mark.slow
@settings(max_examples=max(250, settings.default.max_examples))
@given(first_cells, later_cells, later_cells)
def test_cells_equal_the_single_file(first, drafts, later):
    last = [*(f"{name}();" for name in NAMES), "commentVar2(x, row[1]);"]
    notebook, order = Notebook(), [str(number) for number in range(9)]
    notebook.ok("setup();" + GLOBALS, "0", order=order)
    notebook.ok(as_cell(first), "1", order=order)
    # The drafts are run first and then edited away, so they must leave no trace.
    for cells in drafts, later:
        for id, cell in zip(order[2:7], cells + [[]] * 5, strict=False):
            notebook.ok(as_cell(cell) + ";", id, order=order)
        notebook.ok(as_cell(last), "7", order=order)
        expected = spinner.run(as_single_file([first, *cells, last])).script
        assert notebook.script("8", order=order) == expected


def commands_after(notebook, *cells):
    for cell in cells:
        notebook.ok(cell)
    return commands_of(notebook.script())


def test_a_caller_that_already_waits_waits_for_the_replacement_too(notebook):
    assert commands_after(
        notebook,
        "setup(); void func move() { seek(1,1,100); } void func verse() { move(); wait(500); }",
        "void func move() { seek(1,2,100); wait(100); }",
        "verse();",
    ) == ["1-speed 0.0 0.0", "1-line 2.0 100", "--wait-- 600"]


def test_a_value_comes_from_a_replacement_that_waits(notebook):
    assert commands_after(
        notebook,
        "double func f() { return 1; } void func g() { wait(f()); }",
        "double func f() { wait(1); return 2; }",
        "g();",
    ) == ["--wait-- 3"]


def test_a_hidden_function_follows_a_replacement(notebook):
    assert commands_after(
        notebook,
        "void func f() { } void func g() { f(); wait(1); } void func h() { g(); }",
        "void func g(double other) { }",
        "void func f() { wait(10); } h();",
    ) == ["--wait-- 11"]


def test_replacements_may_call_each_other_in_a_ring(notebook):
    assert commands_after(
        notebook,
        "void func f(double n) { } void func g(double n) { if (n > 0) f(n - 1); }",
        "void func f(double n) { g(n); wait(10); } g(3);",
    ) == ["--wait-- 30"]


@pytest.mark.parametrize("old_body", ["wait(1);", "print(1);", "x++;"])
def test_a_replacement_keeps_none_of_the_old_side_effects(notebook, old_body):
    notebook.ok(f"double x; boolean func f() {{ {old_body} return false; }}")
    notebook.ok("boolean func g() { return f(); }\n%limit length 1min")
    error = notebook.fails("boolean func f() { return false; } waitUntil(g());")
    assert "error[E505]: this wait never ends\n" in re.sub(r"\x1b\[.*?m", "", error)


def test_an_import_after_the_folder_has_gone(pageless, folder, monkeypatch):
    (inner := folder / "inner").mkdir()
    (inner / "moves.spinner").write_text("wait(5);")
    monkeypatch.chdir(inner)
    pageless.ok('import("moves.spinner");')
    (inner / "moves.spinner").unlink()
    inner.rmdir()
    assert "E601" in pageless.fails("wait(1);")
