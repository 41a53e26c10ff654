"""After any editing, the export is what a fresh kernel gives for the cells from top to bottom."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.notebooks import Notebook

FIRST = """setup(); double x := 1; double a[2] := {1, 2};
double func f() { return x; } double func g() { return f() + a[1]; }"""
TEXTS = [
    "x := x * 2 + 1;",
    "double x := 7;",
    "boolean x := true;",
    "double y := x + 1;",
    "wait(y);",
    "a[1] := a[1] + x; commentVar(a[1]);",
    "double a[3] := {9};",
    "double func f() { wait(3); return x++; }",
    "double func f() { return 4; }",
    "double func f(double n) { return n; }",
    "g()",
    "seek(1, g(), 50); wait(20);",
    "{ setSpeed(1, x, 30); wait(10); } || { waitUntil(getPosition(1) > 0.01, 40); }",
    "setGain(2, random()); commentVar(getGain(3));",
    "setGain(3, 0.5); wait(100 / (x - 3) + 200);",
    "x := 5; wait(1); assert(false);",
    "wait(",
    "getTime()",
    "%vars",
    "%scene",
    "wait(2);\n%script\nx++;",
    f"%reset\n{FIRST}",
]
LOOKING = {"g()", "getTime()", "%vars", "%scene"}
places = st.integers(0, 20)
edits = st.lists(
    st.tuples(
        st.sampled_from(["insert", "insert", "edit", "move", "delete", "look"]),
        places,
        places,
        st.sampled_from(TEXTS),
    ),
    min_size=4,
    max_size=25,
)


def fresh_script(texts):
    """Return what a fresh kernel exports, or None if one of the cells fails there."""
    fresh = Notebook()
    failures = [fresh.run(text).error for text in texts]
    return None if any(failures) else fresh.script()


@pytest.mark.slow
@given(edits, st.booleans())
def test_random_edits_moves_and_deletions_keep_the_promise(edits, is_ordered):
    notebook, order, texts = Notebook(), ["first"], {"first": FIRST}
    notebook.ok(FIRST, "first")
    deleted, sent = [], {notebook.name(1): ("first", FIRST)}

    def run(text, id):
        gone = [deleted.pop() for _ in deleted[:]]
        known_order = [*order, "export"] if is_ordered else None
        answer = notebook.run(text, id, order=known_order, deleted=gone)
        sent[notebook.name(notebook.count)] = id, text
        assert "fault in spinner-kernel" not in answer.error
        return answer

    def check():
        answer = run("%script", "export")
        listed = re.findall(r"(?m)^\d+ +(cell\[\d+])", run("%scene", "export").shown)
        in_scene = dict(sent[name] for name in listed)
        assert in_scene.items() <= texts.items()
        if is_ordered:
            assert [*in_scene] == [id for id in order if id in in_scene]
            assert {texts[id] for id in order if id in texts.keys() - in_scene} <= LOOKING
        cells = [*in_scene.values()]
        top = max((n for n, text in enumerate(cells) if text.startswith("%reset")), default=0)
        expected = fresh_script(cells[top:])
        assert (None if answer.error else answer.out) == expected

    for number, (action, here, there, text) in enumerate(edits):
        id = order[here % len(order)]
        if action == "insert":
            id = f"cell {number}"
            order.insert(1 + here % len(order), id)
        if action == "look" or id == "first":
            check()
        elif action == "move":
            order.remove(id)
            order.insert(1 + there % len(order), id)
        elif action == "delete":
            order.remove(id)
            deleted.append(id)
        elif not run(text, id).error:
            texts[id] = text
    check()
