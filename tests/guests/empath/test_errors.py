"""Each rule's error: its code, its place (which `¦` marks here), and a part of its words."""

import re

import pytest

from spinner.guests.empath import creature

IN_A_FUNCTION = [
    ("E100", "i = 1¦ }", "`;` is missing"),
    ("E100", "f = 2¦.;", "Write `"),
    ("E100", "f = 1¦e3;", ""),
    ("E100", "i = ¦2147483648;", "too large"),
    ("E100", f"f = ¦{'9' * 400}.0;", "too large"),
    ("E100", "i = i¦++ + 1;", "statement of its own"),
    ("E100", "if (i ¦= 1) i++;", "`==`"),
    ("E100", "i ¦:= 1;", "not `:=`"),
    ("E100", "if (b ¦and b) i++;", "`&&`"),
    ("E100", "i++; ¦int late;", "top of the function"),
    ("E100", 's = ¦"open;', "never closed"),
    ("E100", "int j = ¦i;", "constant"),
    ("E101", 's = ¦s + "a";', "needs a number"),
    ("E101", "¦b++;", "needs a number"),
    ("E101", "b = ¦s < s;", "needs a number"),
    ("E101", "b = ¦i@max;", "only a range"),
    ("E101", "b = ¦v() == v();", "no value"),
    ("E102", "if (¦i) i++;", "condition"),
    ("E102", "b = !¦(i + 1);", "condition"),
    ("E103", "f = ¦1;", "Write `1.0`"),
    ("E103", "f ¦+= i;", "a float and an int"),
    ("E103", "b = 2 ¦< f;", "Write `2.0`"),
    ("E103", "b = b ¦== 1;", "a boolean and an int"),
    ("E103", "i = ¦v();", "no value"),
    ("E201", "¦missing += 1;", "no variable"),
    ("E201", "i = ¦g;", "`g` is a function"),
    ("E301", "¦setSpeed(1, 2);", "--every"),
    ("E301", '¦print("a");', "`output`"),
    ("E304", "¦g(1);", "nothing uses"),
    ("E304", "return ¦1;", "gives no value"),
    ("E307", "i = ¦g();", "g(int n)"),
    ("E308", "i = g(¦1.5);", "must be an int"),
    ("E308", "output(¦i);", "a string"),
    ("E503", "b = ¦tick 0;", "every 0"),
    ("E503", "f = 2.0; while (true) ¦f *= f;", "too large"),
    ("E504", "i = 1 % ¦i;", "at the start, in E"),
    ("E504", "f = f % ¦f;", "division by zero"),
    ("E504", "f = 1.0 / ¦-f;", "division by zero"),
    ("E506", "¦while (true) {}", "--max-steps"),
    ("E506", "while (b) " * 16 + "¦while (b) {}", "16 nested loops"),
    ("E506", "i = ¦" + "1+" * 2000 + "1;", "2,000 terms"),
    ("E506", "i = " + "(" * 100 + "¦(1" + ")" * 101 + ";", "100 nested"),
    ("E506", "if (b) {} else " * 2001 + "¦if (b) {}", "`else if` arms"),
]
IN_A_BODY = [
    ("E100", "state A; ¦int late;", "attributes first"),
    ("E100", "¦double d;", "`float`"),
    ("E100", "¦void f() {}", "function void f"),
    ("E100", "¦int f() {}", "function int f"),
    ("E100", "function ¦f() {}", "function void f"),
    ("E100", "state A; transition A to A¦;", "if (true)"),
    ("E100", "int ¦state;", "reserved"),
    ("E100", "event e() { ¦state A;", "`}` missing"),
    ("E100", "} ¦entity F {", "one entity"),
    ("E102", "state A; transition A to A if (¦1);", "condition"),
    ("E103", "int i = ¦null;", "a string"),
    ("E103", "range [0:¦1.5] r;", "bound"),
    ("E201", "state A; transition ¦B to A if (true);", "declares no state `B`"),
    ("E201", "state A, B; A { state C; transition ¦B to C if (true); }", "state it leaves"),
    ("E201", "state A; transition A to ¦C if (true); A { state C; }", "no state `C`"),
    ("E201", "state A; transition A to ¦E if (true);", "no state `E`"),
    ("E201", "state Asleep; ¦Aslep {}", "`Asleep`"),
    ("E201", "state A, B; A { int own; } B { event e() { ¦own++; } }", "its own body"),
    ("E204", "int a; state ¦a;", "already a variable"),
    ("E204", "event e(int a) { int ¦a; }", "already a variable"),
    ("E204", "state A, B; A { state C; } B { state ¦C; }", "already a state"),
    ("E204", "state A; A {} ¦A {}", "already has a body"),
    ("E301", "event e() { ¦later(); } event later() {}", "before it is defined"),
    ("E304", "trigger t() { ¦return; }", "a boolean"),
    ("E304", "trigger t() { return true; } state A; transition A to A if (t()) / ¦t();", "void"),
    ("E305", "event e() {} event ¦e() {}", "already a function"),
    ("E309", "state init A, ¦init B;", "already starts"),
    ("E309", "event ¦onEntry() {}", "function void onEntry()"),
    ("E309", "function void ¦onExit(int n) {}", "no parameters"),
    ("E309", "int a; trigger t() { ¦a = 1; return true; }", "attribute `a`"),
    (
        "E309",
        "int a; event e() { a++; } event f() { e(); } trigger t() { ¦f(); return true; }",
        "`a`",
    ),
    ("E310", "function int ¦f() { if (true) return 1; }", "reach its end"),
    ("E310", "trigger ¦t() { int i; for (i = 0; true; i++) {} }", "reach its end"),
    ("E503", "range [¦5:1] r;", "[1:5]"),
    ("E506", "function void onEntry() { ¦onEntry(); }", "(1,000 times)"),
]
FRAME = """entity E { int i; float f; string s; boolean b;
function void v() {} function int g(int n) { return n; }
function void onEntry() {
%s
} }"""
CASES = [(code, FRAME % text, words) for code, text, words in IN_A_FUNCTION] + [
    *((code, f"entity E {{\n{text}\n}}", words) for code, text, words in IN_A_BODY),
    ("E100", "¦", "begins with `entity`"),
    ("E100", "entity E {\nstate A¦;\n\n// the end\n", "line 1 is never closed"),
]


@pytest.mark.parametrize(("code", "text", "words"), CASES, ids=range(len(CASES)))
def test_an_error_has_its_code_its_place_and_its_words(run, code, text, words):
    before = text.partition("¦")[0].split("\n")
    finished = run(text.replace("¦", ""), "--max-steps", "5000")
    assert finished[:2] == (1, "")
    assert finished.err.startswith(f"pet.emp:{len(before)}:{len(before[-1]) + 1}: error[{code}]")
    assert words in finished.err


def test_errors_come_in_source_order_without_echoes(run):
    finished = run("""entity E {
        function int f() {
            unknown += 1 + unknown2;
        }
        state A; transition A to B if (f());
    }""")
    found = re.findall(r"emp:(\d):\d+: error\[(\w+)", finished.err)
    assert found == [("2", "E310"), ("3", "E201"), ("3", "E201"), ("5", "E201"), ("5", "E102")]


def test_a_run_time_error_names_its_calls_its_tick_and_its_path(run):
    finished = run("""entity E { int n = 2;
        function int share() { return 6 / n; }
        state A; transition A to A if (false);
        A { function void onClockTick() { n--; n += share() * 0; } } }""")
    assert finished.err.endswith("  in `share`, called at pet.emp:4\n  at tick 1, in E/A\n")


def test_a_flood_of_output_is_stopped(run, monkeypatch):
    monkeypatch.setattr(creature, "MOST_OUTPUT", 1000)
    finished = run('entity E { function void onEntry() { while (true) output("la"); } }')
    assert finished.out == "" and "1,000 characters in a trace" in finished.err


@pytest.mark.parametrize(
    ("event", "words"),
    [
        *((text, "is not an event") for text in ("feed", "-1:feed:1", "1:", "1:say:a\nb")),
        ("5:feed:1", "The last tick is 4"),
        ("9" * 5000 + ":feed:1", "too late"),
        ("1:fed:1", "Did you mean `feed`?"),
        ("1:helper", "The events are feed, say"),
        *((f"1:feed{rest}", "feed(int n)") for rest in ("", ":1:2", ":1.0", ":2147483648", ":٣")),
    ],
    ids=lambda text: text[:20],
)
def test_an_event_that_cannot_happen_is_refused_before_the_run(run, event, words):
    program = "entity E { event feed(int n) {} event say(string s) {} function void helper() {} }"
    finished = run(program, "--ticks", "5", f"--event={event}")
    assert finished[:2] == (1, "") and words in finished.err


@pytest.mark.parametrize(
    "statement", ["setSpeed(1, 2);", "age = 1;", "age++;", "output(1);", "if (true) { }"]
)
def test_a_statement_straight_in_a_state_is_led_to_on_entry(notebook, statement):
    told = notebook.fails(f"%%empath\nentity Bird {{ state Chirping; Chirping {{ {statement} }} }}")
    assert ":2:42: error[E100]: a statement can stand only inside a function" in told
    assert "`function void onEntry() { … }`" in told


def test_a_bare_hook_gets_its_first_words(notebook):
    told = notebook.fails("%%empath\nentity Bird { onEntry() { } }")
    assert "`entity Bird { function void onEntry() { } }`" in told
