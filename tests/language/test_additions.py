"""Lists, text and `any` as they are written: what they mean, and what a slip is told."""

import pytest
from pygments.token import Keyword

import spinner
from spinner_kernel.lexer import SpinnerLexer
from support import failure_of


def printed(source):
    return spinner.run(f"setup();\n{source}").printed


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("double a[] := {1, true, null}; print(a);", "{1, 1, null}"),
        ("boolean b[] := {0, 2}; print(b);", "{false, true}"),
        ("double m[][3] := {{}, {1}}; print(m);", "{{null, null, null}, {1, null, null}}"),
        (
            "double m[][][] := {{{1}}, {{}, {2, 3}}}; print(m[1], m[2][2]);",
            "{{1, null}, {null, null}} {2, 3}",
        ),
        ("double m[2][1] := {{1}, {2}}; m[] := {{3}}; print(m);", "{{3}, {2}}"),
        ("double func last(double m[][]) { return m[1][2]; } print(last({{1}, {2, 3}}));", "null"),
        ("print({1, 2}, {'a', null}, {true}, getSize({{1}, {2}}));", '{1, 2} {"a", null} {true} 2'),
        ("boolean b; print({{b}, {2 > 1}});", "{{false}, {true}}"),
        (
            "any { wait(1e9); } || { { waitBeats(1e99); } || {} } || {wait(9);} print(getTime());",
            "9",
        ),
        ("double a[] := {0, 2}; for (boolean b in a) if (b) print(b);", "true"),
        ("double m[][] := {{1, 2}, {3, 4}}; for (double n in m[2]) { print(n); break; }", "3"),
        ("double n[] := {7}; for (double n in n) print(n);", "7"),
        (
            "double func f() { for (double n in {4, 5}) return n; return 0; } print(f());",
            "4",
        ),
        (
            "text t; text a[1]; print(t = '', a[1] = null, t != a[1], null = t);",
            "true true true false",
        ),
        ("text t := 'say \"hi\"'; text a[] := {t}; print(t, a);", 'say "hi" {"say ""hi"""}'),
        (
            "text way := 'down'; setSlide(1, way, 5); print(getSlide(1, down), getSlide(1, up));",
            "5 null",
        ),
        ("text who := 'all'; setGain(who, 0.5); print(getGain(6));", "0.5"),
        ("text func same(text t) { return t; } assert(same('a') = 'a', same('b')); print(1);", "1"),
        ("double text := 1; double any[1]; any[1] := text and text; print(any, text);", "{1} 1"),
        ("text text := 'in'; for (text in in {text}) any { print(in); } || { }", "in"),
    ],
)
def test_what_it_means(source, expected):
    assert printed(source) == [expected]


@pytest.mark.parametrize(
    ("source", "code", "words"),
    [
        ("double a[] := {};", "E404", "this list is empty"),
        ("double m[][] := {{}};", "E404", "this list is empty"),
        ("double m[][] := {};", "E404", "this list is empty"),
        ("seekMany(1, {}, {1});", "E404", "this list is empty"),
        ("for (double n in {}) { }", "E404", "this list is empty"),
        ("double m[][] := {1, 2};", "E103", "Give each row a list of its own"),
        ("double a[] := {{1}};", "E103", "but this is an array"),
        ("double m[1][2] := {{1}, {2}};", "E401", "2 rows do not fit into 1 row"),
        ("wait({1});", "E308", "but this is an array"),
        ("double m[2][2]; for (double n in m) { }", "E403", "such as `m[1]`"),
        ("for (double n in 5) { }", "E403", "`for (double n := 1; n <= 5; n++) { }`"),
        ("for (void n in {1}) { }", "E402", "cannot be `void`"),
        ("text k[] := {'a'}; for (double n in k) { }", "E103", "for (text n in k)"),
        ("for (double n in {1}) { } print(n);", "E201", "only inside its own block"),
        ("text t := 3;", "E103", 'text t := "3";'),
        ("text t := kick;", "E201", 'text t := "kick";'),
        ("double t := 'kick';", "E103", "text t := 'kick';"),
        ("wait('30');", "E308", "`wait(30);`"),
        ("text t; t := t + 'x';", "E101", "cannot join text"),
        ("text t; t++;", "E101", "only a number can count"),
        ("text t; if (t) { }", "E102", "but this is text"),
        ("text t; print(t = 0);", "E101", "only with text"),
        ("text t; print(0 = t);", "E101", "but this is text"),
        ("text t; print(t < 'a');", "E101", "but this is text"),
        ("text func f() { return 1; }", "E304", "`f` gives text"),
        ("double func f() { return 'a'; }", "E304", "but this is text"),
        ("void func f(text t) { } f(1);", "E308", "`f` needs text for `t`"),
        ("text name := 'x'; setFile(1, nmae);", "E201", "Did you mean `name`?"),
        ("text a[1]; setFile(1, a[1]);", "E203", "this is null, but `setFile` needs text"),
        ("text t; setFile(1, t);", "E503", "cannot be empty"),
        ("text way := 'dwon'; setSlide(1, way, 5);", "E503", "Did you mean `down`?"),
        ("text f := 'x'; import(f);", "E308", "takes one file name"),
        ("any for (double d in {1}) { }", "E100", "any for (…) || { … }"),
        ("any wait(1) || wait(2);", "E100", "any { … } || { … }"),
        ("Any { } || { }", "E100", "Did you mean `any`?"),
        ("any while (true) { }", "E100", "any { … } || { … }"),
        ("any { wait(1e9); } || { waitUntil(false); }", "E506", "the scene's length"),
        ("any { wait(1e9); } || { waitBeats(1e308); }", "E506", "the scene's length"),
        (
            "setSpeed(1, pi()); setSpeed(2, 0.1); wait(1); waitUntil(getAngle(1) = getAngle(2));",
            "E505",
            "compare positions",
        ),
        ("any(1, 2);", "E301", "any { … } || { … }"),
        ("for (double n in {1, 2) { }", "E100", "a `}` is missing"),
        ("double n; while (true) n++;", "E506", "while (true) { n++; wait(1); }`"),
        ("any { wait(1); }", "E100", "any { … } || { … }"),
        ("while (true) any { break; } || { }", "E311", "cannot leave"),
        ("waitBeats(-1);", "E503", "0 or more"),
        ("waitBeats(1e308);", "E506", "the scene's length"),
        ("pointsAt(all, 0);", "E501", "`all` will not do"),
        (
            "setSpeed(1, 0.37); wait(1); waitUntil(getAngle(1) = 0.01);",
            "E505",
            "`pointsAt(1, 0.01)`",
        ),
        ("waitUntil(pointsAt(1, 90));", "E505", "Nothing can make the condition true"),
        ("text t := 'a'; any { waitUntil(t = 'b'); } || { waitUntil(false); }", "E505", 't is "a"'),
        ("text t := 'a'; assert(t = 'b');", "E507", '`t` is "a"'),
        ("double a[] := " + "{" * 5000 + "}" * 5000 + ";", "E506", "100"),
    ],
    ids=lambda value: value[:50],
)
def test_what_a_slip_is_told(source, code, words):
    failure = failure_of(f"setup();\n{source}")
    assert (failure.code, words in str(failure)) == (code, True), failure


def test_text_and_tempo_last_from_cell_to_cell_and_go_back_with_an_edit(notebook):
    notebook.ok("text name := 'a'; setTempo(70000); waitBeats(0.4);", "first")
    assert (
        notebook.ok("waitBeats(0.4); print(name, getTempo(), getTime());", "next").out
        == "a 70000 1\n"
    )
    notebook.ok("text name := 'b';", "first")
    assert (
        notebook.ok("waitBeats(1); print(name, getTempo(), getTime());", "next").out
        == "b 120 500\n"
    )
    assert '"b"' in notebook.ok("%vars").shown
    assert "is text, but a slider" in notebook.fails("%interact name")


def test_a_creature_hands_text_to_the_scene_and_gets_it_back(notebook):
    notebook.ok("setup(); text func load(text name) { setFile(1, name); return 'done'; }")
    creature = 'entity B label "b" { function void onClockTick() { output(load("kick")); } }'
    assert "done" in notebook.ok(f"%%empath --every 10 --ticks 1\n{creature}").out
    assert "1-readfile kick" in notebook.script()


@pytest.mark.parametrize(
    ("source", "keywords"),
    [
        ("any { } || { } any for (text in in {t}) || { }", ["any", "any", "for", "text", "in"]),
        ("text func f(text t[]) { }", ["text", "func", "text"]),
        ("any := any(in) + text; x := text and in or text;", ["and", "or"]),
    ],
)
def test_the_new_words_are_coloured_only_where_they_are_keywords(source, keywords):
    assert [text for kind, text in SpinnerLexer().get_tokens(source) if kind in Keyword] == keywords
