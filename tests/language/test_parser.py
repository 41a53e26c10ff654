"""The tokens for plain calls and values are only shortcuts, and a fresh tree is plain data."""

import pickle
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spinner.base.diagnostics import SpinnerError
from spinner.base.source import Source, Span
from spinner.language import tree
from spinner.language.parse.parser import parse
from spinner.language.parse.tokens import TOKENS
from support import ROOT

values = st.sampled_from(
    [
        *("1", "-2.5", "- 1", "-0", ".5", "2.", "1e3", "1e", "1.2.3", "--1", "+1"),
        *("x", "-x", "all", "allow", "null", "return", "not", "double", "ﬂow", "a[1]", "f()"),
        *('"a, b"', '"say ""hi"");"', "'it'", '""', '"a" "b"', "", "1 + 2", "(3)", "x++"),
    ]
)
calls = st.builds(
    lambda name, arguments, comma, end: f"{name}({comma.join(arguments)}){end}",
    st.sampled_from(["seek", "if", "iffy", "true", "ﬁll", "x := f", "f "]),
    st.lists(values, max_size=4),
    st.sampled_from([",", ", ", " , ", ",\n", ", /* ) */ "]),
    st.sampled_from([";", " ;", "; ", "", ";;"]),
)


def as_data(value):
    if isinstance(value, tree.Node):
        return type(value).__name__, {name: as_data(each) for name, each in vars(value).items()}
    return [as_data(each) for each in value] if isinstance(value, list | tuple) else repr(value)


def parsed(text):
    return parse(Span(Source("cell", text), 0, len(text)), is_cell=True)


def outcome(text):
    try:
        return as_data(parsed(text))
    except SpinnerError as failure:
        return str(failure)


@settings(max_examples=max(400, settings.default.max_examples))
@given(st.lists(calls, min_size=1, max_size=2).map("\n".join))
def test_the_shortcuts_change_no_tree_and_no_error(text):
    with_shortcuts = outcome(text)
    with pytest.MonkeyPatch.context() as patch:
        for name in "plain_call", "plain_value":
            patch.setattr(TOKENS[name], "re", re.compile("(?!)"))
        assert outcome(text) == with_shortcuts


def test_a_fresh_tree_can_be_pickled_and_holds_no_source():
    for path in ROOT.glob("benchmarks/scenes/*.spinner"):
        statements = parsed(path.read_text(encoding="utf-8"))
        stored = pickle.dumps(statements)
        assert b"Source" not in stored
        assert as_data(pickle.loads(stored)) == as_data(statements)
