"""The parser that the guests share, on a small language of its own."""

import pytest

from spinner.base.diagnostics import SpinnerError, error
from spinner.base.parsing.lexemes import BLOCK_COMMENT, LINE_COMMENT, QUOTED, WORD
from spinner.base.parsing.nodes import group_operators
from spinner.base.parsing.parser import Parser
from spinner.base.parsing.tokens import unquote
from spinner.base.source import Source, Span

GRAMMAR = """
program   = statement*
statement = block / say / define / if / shout
block     = "{" statement* "}"
say       = "say" sum (";" / &END)
define    = "float" NAME "=" sum ";"
if        = "if" "(" sum ")" statement
sum       = operand (("+" / "-" / "*" / "<" / "<=") operand)*
operand   = NUMBER / NAME / STRING / "Thread.id" / ("(" sum ")") / ("!" operand)
"""


def shout(tokens, position):
    return position + 2 if tokens[position].text == "SHOUT" else None


def no_goto(failure):
    return error("E100", "no jumps", failure.found.span) if failure.found.kind == "goto" else None


@pytest.fixture(scope="module")
def parse(tmp_path_factory):
    path = tmp_path_factory.mktemp("grammar") / "toy.peg"
    path.write_text(GRAMMAR)
    parser = Parser(
        path,
        {"NAME": WORD, "NUMBER": "[0-9]+", "STRING": QUOTED},
        comments=(LINE_COMMENT, BLOCK_COMMENT),
        also_fixed=["goto"],
        rules={"shout": shout},
        explain=no_goto,
    )
    return lambda text, start=0: parser.parse(Span(Source("toy", text), start, len(text)))


def leaves(node):
    return [node] if node.text else [leaf for child in node.children for leaf in leaves(child)]


def test_nodes_are_named_by_rule_and_keep_their_places(parse):
    program = parse("%%toy\n/* a */ float x = 1 + y; // b\n", start=5)
    define = program.one("statement").one("define")
    assert [child.kind for child in define.children] == ["float", "NAME", "=", "sum", ";"]
    assert define.one("sum").span.text == "1 + y"
    assert define.span.line == 2
    assert define.find("block") is None
    assert not parse(" // nothing").children


def test_the_longest_token_wins(parse):
    kinds = [leaf.kind for leaf in leaves(parse("say sayer<=Thread.id+Thread;"))]
    assert kinds == ["say", "NAME", "<=", "Thread.id", "+", "NAME", ";"]


def test_typographic_characters_are_read_as_plain_ones_except_in_a_text(parse):
    tokens = leaves(parse('ﬂoat\xa0ﬁn = “a – b” − "say ""hi"" “x”";'))
    assert [tokens[0].kind, tokens[1].text, tokens[4].kind] == ["float", "fin", "-"]
    assert [unquote(tokens[3]), unquote(tokens[5])] == ["a – b", 'say "hi" “x”']


def test_a_rule_in_python_holds_its_tokens(parse):
    assert [leaf.text for leaf in leaves(parse("SHOUT $"))] == ["SHOUT", "$"]


def test_operators_group_leftwards_by_precedence(parse):
    chain = parse("say 1 - 2 - 3 * 4 < 5").children[0].one("say").one("sum").children
    grouped = group_operators(
        chain,
        [["<"], ["+", "-"], ["*"]],
        lambda operand: operand.span.text,
        lambda left, sign, right: f"({left}{sign.text}{right})",
    )
    assert grouped == "(((1-2)-(3*4))<5)"


@pytest.mark.parametrize(
    ("text", "place", "message", "hint"),
    [
        ("say 1 // one\nsay 2;", (1, 6), "a `;` is missing here", "Write `say 1;`."),
        ("say (1 + 2;", (1, 11), "a `)` is missing here", "Write `say (1 + 2);`."),
        ("say 1 +;", (1, 8), "a value is missing after `+`", ""),
        ("say * 2;", (1, 5), "a value must stand here, not `*`", ""),
        ("float = 2;", (1, 7), "a name must stand here, not `=`", ""),
        ("float if = 2;", (1, 7), "`if` is a reserved word", "Choose another name."),
        ("flaot x = 2;", (1, 1), "the word `flaot` is not known here", "Did you mean `float`?"),
        ("{\nsay 1;", (1, 1), "this `{` is never closed", "Add a `}` where the block ends."),
        ("say 1; }", (1, 8), "this `}` closes nothing", ""),
        ("say 1 ≤ 2;", (1, 7), "the character `≤` cannot stand here", "Write `say 1 <= 2;`."),
        ("say \x07;", (1, 5), "the character U+0007 cannot stand here", ""),
        ('say "a;', (1, 5), "this text is never closed", "End it with a quote on this line."),
        ("say 1; /* a", (1, 8), "this comment is never closed", "End it with `*/`."),
        ("if (1)", (1, 7), "`float`, `if`, `say` or `{` is missing after `)`", ""),
        ("say 1 2;", (1, 7), "`2` cannot stand here", ""),
        ("goto 1;", (1, 1), "no jumps", ""),
    ],
)
def test_a_failure_is_put_into_words(parse, text, place, message, hint):
    with pytest.raises(SpinnerError) as caught:
        parse(text)
    found = caught.value.diagnostics[0]
    assert (found.code, found.message, found.hint) == ("E100", message, hint)
    assert found.span.source.locate(found.span.start) == place


def test_terms_in_brackets_count_towards_the_limit(parse):
    def group(text):
        chain = parse(f"say {text}").children[0].one("say").one("sum").children
        return group_operators(chain, [["+"]], lambda _: 1, lambda left, _, right: left + right)

    assert group("1" + "+1" * 1_999) == 2_000
    with pytest.raises(SpinnerError, match="2,000 terms"):
        group("(1" + "+1" * 1_000 + ")" + "+1" * 1_000)


def test_a_hundred_blocks_may_hold_a_hundred_brackets(parse):
    text = "if (1) {" * 100 + "say " + "(" * 100 + "1" + ")" * 100 + ";" + "}" * 100
    assert parse(text).span.text == text


@pytest.mark.parametrize(
    "text",
    [
        "{" * 101 + "}" * 101,
        "say " + "(" * 101 + "1" + ")" * 101,
        "say " + "!" * 2_100 + "1",
        "if (1) " * 10_000 + "say 1",
    ],
    ids=["blocks", "brackets", "signs", "statements"],
)
def test_deep_nesting_is_refused(parse, text):
    with pytest.raises(SpinnerError) as caught:
        parse(text)
    assert caught.value.code == "E506"
