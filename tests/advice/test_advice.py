"""Whoever follows a hint that offers code is rid of the error, and gets no new one."""

import random
import re
from pathlib import Path

import pytest

from spinner.base.diagnostics import WARNING
from spinner.base.offers import Offer
from support import ROOT, cli, fuzzing
from support.advice import complaints_about, shown_by, with_offer_taken, written_mistakes

#: What people do to right code. Each is a pattern, and what they type in its place.
SLIPS = [
    *((":=", "="), (":=", "<-"), ("<-", "="), ("<-", ":="), (" = ", " := "), ("==", "=")),
    *((r"\band\b", "&&"), (r"\bor\b", "||"), (r"\bor\b", "|"), (r"\bnot ", "!")),
    ("&&", "and"),
    *(
        (r"\|\|", "|"),
        (r"(?<=\} )\|\|", "and"),
        (">=", "=>"),
        ("<=", "≤"),
        ("!=", "<>"),
        ("//", "#"),
    ),
    *((r"(?<=\d)\.(?=\d)", ","), (r"(?<=\d)(?=000\b)", ","), (r"(?<=wait\()(\d+)", r"\1ms")),
    *((r"\b(double|decimal|Int)\b", "int"), (r"\bboolean\b", "bool"), (r"\btext\b", "string")),
    *((r"\b(func|function|void|var|Local|Shared|return) ", ""), (r"\belse if\b", "elif")),
    *((";", ""), (r"\)", ""), (r"\(\)", ""), (r'"(\w+)"', r"\1"), (r"\btrue\b", "True")),
    *((r"(?<=:= )\{([^{}]*)\}", r"[\1]"), (r"(\w+) := \1 ([-+*]) ", r"\1 \2= ")),
    *((r"\b(if|while) \(([^()]*)\)", r"\1 \2"), (r"(?<=[a-z])([A-Z])", r" \1")),
    # A letter is lost, doubled, or swapped with the next.
    *((r"(?<=[a-z]{2})[a-z]", ""), (r"(?<=[a-z]{2})([a-z])", r"\1\1")),
    (r"(?<=[a-z]{2})([a-z])([a-z])", r"\2\1"),
]


@pytest.mark.parametrize(("mistake", "by_hand"), written_mistakes())
def test_following_the_hint_mends_a_typical_mistake(mistake, by_hand):
    first, *others = complaints_about(mistake)
    if by_hand:
        offered = re.findall("`([^`]+)`", first.hint)
        patterns = [re.sub("…|[A-Z]{3,}", ".+", re.escape(code)) for code in offered]
        typed = by_hand.replace("$", "spinner")
        assert any(re.search(pattern, typed) for pattern in patterns), first.render()
    remaining = complaints_about(by_hand or with_offer_taken(mistake, first))
    assert [each.message for each in remaining] == [each.message for each in others]


def errors_in(text, ending):
    path = Path(f"program{ending}")
    path.write_text(text, encoding="utf-8")
    command = ["check", path] if ending == ".spinner" else ["run", path, "--max-steps", "3000"]
    return [each for each in shown_by(lambda: cli(*command)) if each.code != WARNING]


def programs(ending):
    if ending == ".spinner":
        return fuzzing.seeds(fuzzing.program)
    paths = sorted(ROOT.glob(f"tests/guests/*/programs/*{ending}"))
    return [path.read_text(encoding="utf-8") for path in paths]


def with_one_slip(texts, count):
    chance = random.Random(0)
    while count:
        text, (pattern, typed) = chance.choice(texts), chance.choice(SLIPS)
        if places := list(re.finditer(pattern, text)):
            place = chance.choice(places)
            yield text[: place.start()] + place.expand(typed) + text[place.end() :]
            count -= 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ending", "count"), [(".spinner", 1200), (".emp", 250), (".vs", 250), (".twente", 250)]
)
def test_following_the_hint_mends_a_slip_in_a_right_program(ending, count):
    right = [text for text in programs(ending) if not errors_in(text, ending)]
    followed, misled = 0, []
    for text in with_one_slip(right, count):
        before = errors_in(text, ending)
        if before and isinstance(before[0].hint, Offer):
            followed += 1
            after = errors_in(with_offer_taken(text, before[0]), ending)
            old = [each.message for each in before[1:]]
            if new := [each for each in after if each.message not in old]:
                misled.append(f"{before[0].render()}\nleads to\n{new[0].render()}")
    assert not misled, "\n\n".join(misled)
    assert followed > count / 5


@pytest.mark.parametrize(
    "mistake",
    [
        "void func go() { } | { wait(1); }",
        "wait(1) | wait(2);",
        "n := ^ 2;",
        "double a, 5;",
        "%%vinl\nfw 1 && # 2;",
    ],
)
def test_code_that_the_parser_would_refuse_is_not_offered(mistake):
    [found] = complaints_about(mistake)
    assert (found.code, found.hint) == ("E100", "")


def test_a_further_mistake_does_not_cost_the_first_its_hint():
    [found] = complaints_about("n += 1\nwait(2s)")
    assert found.hint == "Write `n := n + 1`."
