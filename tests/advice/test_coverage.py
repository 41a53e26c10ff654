"""Every place in the source that offers code is reached by a line of mistakes.txt."""

import ast
import difflib
import re
import sys
import traceback
from contextlib import chdir
from unittest import mock

import pytest

from spinner.base.offers import Offer
from support import ROOT
from support.advice import complaints_about, written_mistakes

pytestmark = pytest.mark.slow

#: The functions that make a hint with code in it.
OFFERING = r"Offer|(failure\.)?write|mended|correction|hints\.replacing|suggest|did_you_mean"
#: An order with code in it. "As in" and "its form is" only give an example, and do not count.
ORDER = (
    r"(?:\b(?:Write|Add|Try|Use|Put|Begin with|Did you mean)"
    r"|[,:] (?:\w+ ){0,2}(?:write|add|try|use))"
    r"\b(?!.*such as)[^`.]{0,40}`|^[A-Z].*\w: `"
)
#: The tests of `spinner grade` and of `%trace` have these.
TRIED_ELSEWHERE = ("`-o marks.csv`", "`--skip ")


def source_nodes():
    """Yield each node of the package with its file, but no docstring or part of an f-string."""
    for path in sorted(ROOT.glob("spinner/**/*.py")):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        inner = {each.value for each in nodes if isinstance(each, ast.Expr)}
        inner = {each for each in inner if isinstance(each, ast.Constant)}
        inner |= {x for each in nodes if isinstance(each, ast.JoinedStr) for x in each.values}
        yield from ((path, node) for node in nodes if node not in inner)


@pytest.fixture(scope="module")
def reached(tmp_path_factory):
    """The hints that the mistakes get, and the lines of source from which they were made."""
    lines = set()

    def noting_callers(function):
        def call(*arguments, **options):
            if result := function(*arguments, **options):
                stack = traceback.walk_stack(sys._getframe(1))
                lines.update((frame.f_code.co_filename, line) for frame, line in stack)
            return result

        return call

    with (
        chdir(tmp_path_factory.mktemp("mistakes")),
        mock.patch.object(Offer, "__new__", noting_callers(Offer.__new__)),
        mock.patch.object(difflib, "get_close_matches", noting_callers(difflib.get_close_matches)),
    ):
        hints = [complaints_about(mistake)[0].hint for mistake, _ in written_mistakes()]
    return hints, lines


def test_every_call_that_makes_an_offer_is_reached(reached):
    missed = [
        f"{path}:{node.lineno}"
        for path, node in source_nodes()
        if isinstance(node, ast.Call) and re.fullmatch(OFFERING, ast.unparse(node.func))
        if ast.unparse(node.func) != "write" or "base.offers" in path.read_text(encoding="utf-8")
        if (str(path), node.lineno) not in reached[1]
    ]
    assert not missed, "Add a line to mistakes.txt for:\n" + "\n".join(missed)


def test_every_sentence_that_offers_code_is_reached(reached):
    missed = []
    for path, node in source_nodes():
        parts = node.values if isinstance(node, ast.JoinedStr) else [node]
        texts = [str(each.value) if isinstance(each, ast.Constant) else "\0" for each in parts]
        pattern = re.escape("".join(texts)).replace("\0", ".*")
        sentence = "".join(texts)
        is_order = re.search(ORDER, sentence) and not any(x in sentence for x in TRIED_ELSEWHERE)
        if is_order and not any(re.search(pattern, hint) for hint in reached[0]):
            missed.append(f"{path}:{node.lineno}: {ast.unparse(node)}")
    assert not missed, "Add a line to mistakes.txt for:\n" + "\n".join(missed)
