"""What the compiler says about a program that is wrong or surprising."""

import random
import re

import pytest

from support.twente import failure, program, run

KNOWN = "Local Int x = 1; Local Bool b = True; Local Int[] a = [1, 2];\n"


@pytest.mark.parametrize(
    ("wrong", "code", "words"),
    [
        ("▸Int y = 1;", "E100", "Write `Local Int y = 1;`"),
        ("▸int y = 1;", "E100", "Write `Local Int y = 1;`"),
        ("Local Bool[] y▸;", "E100", "Write `Local Bool[] y = [False, False];`"),
        ("Local Int ▸[] y = [];", "E100", "no spaces and no size"),
        ("Local Int ▸Lock = 1;", "E100", "reserved"),
        ("Local Int my▸_x = 1;", "E100", "cannot contain `_`"),
        ("x = ▸-5;", "E100", "Write `x = (0 - 5);`"),
        ("x▸++;", "E100", "Write `x = x + 1;`"),
        ("x ▸-= 2;", "E100", "Write `x = x - 2;`"),
        ("x ▸:= 2;", "E100", "Write `x = 2;`"),
        ("x = 4 ▸/ 2;", "E100", "no division"),
        ("x = 1▸.5;", "E100", "only whole numbers"),
        ("x = ▸9223372036854775808;", "E100", "too large"),
        pytest.param("x = ▸" + "9" * 5000 + ";", "E100", "too large", id="huge"),
        ("x = ▸thread.id;", "E100", "Write `x = Thread.id;`"),
        ("x = ▸Thread . id;", "E100", "Write `x = Thread.id;`"),
        ("x = ▸Thread.idx;", "E100", "Write `x = Thread.id;`"),
        ("printf(▸Thread.ID);", "E100", "Write `printf(Thread.id);`"),
        ("x = ▸Thread.id();", "E100", "Write `x = Thread.id;`"),
        ("x = ▸Thread;", "E201", "Did you mean `Thread.id`?"),
        ("▸Threaded(2) { }", "E100", "Write `@Threaded(2) { }`"),
        ("▸threaded (2) { }", "E100", "Write `@Threaded (2) { }`"),
        ("▸@ Threaded(2) { }", "E100", "Write `@Threaded(2) { }`"),
        ("▸@Thread(2) { }", "E100", "Write `@Threaded(2) { }`"),
        ("▸@Threadeds(2) { }", "E100", "Write `@Threaded(2) { }`"),
        ("if (x ▸= 1) { }", "E100", "Write `if (x == 1) { }`"),
        ("if (x ▸<= 1) { }", "E100", "`!(a > b)`"),
        ("if (b ▸& b) { }", "E100", "Write `if (b && b) { }`"),
        ("if (b ▸or b) { }", "E100", "Write `if (b || b) { }`"),
        ("▸@threaded(1) { }", "E100", "Write `@Threaded(1) { }`"),
        ("@Threaded(▸x) { }", "E100", "in digits"),
        ("▸print(x);", "E100", "Did you mean `printf`?"),
        ("printf(x▸, x);", "E100", "only one value"),
        ("printf(x)▸", "E100", "`;` is missing"),
        ("▸for (;;) { }", "E100", "Use `while`"),
        ("▸/* a */", "E100", "Start a comment with `//`"),
        ("} ▸printf(1);", "E100", "after the end of the program"),
        ("x = ▸b;", "E103", "`x` is an `Int`, but `b` is a `Bool`"),
        ("x = ▸[];", "E103", "`[]` is an empty array"),
        ("a = ▸[1];", "E103", "`a` has 2 elements, but `[1]` has 1"),
        ("a = ▸[b, b];", "E103", "is a `Bool[]`"),
        ("a = [1, ▸b];", "E103", "`b` is a `Bool`"),
        ("a = [▸a, a];", "E103", "cannot hold another array"),
        ("Local Int[] y = ▸1; y = a; y[7] = 1;", "E103", "`y` is an `Int[]`"),
        ("while (▸x) { }", "E103", "`x != 0`"),
        ("printf(▸a);", "E103", "`a[0]`"),
        ("b = !▸x;", "E103", "`!` needs a `Bool`"),
        ("b = ▸a == x;", "E103", "`==` needs one type"),
        ("b = ▸b < b;", "E103", "`<` needs an `Int`"),
        ("x = a[▸b];", "E103", "an index needs an `Int`"),
        ("b = x < ▸2 && 3 < x;", "E103", "Write `(x < 2) && (3 < x)`"),
        ("b = ▸true;", "E201", "Did you mean `True`?"),
        ("Local Int y = ▸y + 1;", "E201", "no variable `y`"),
        ("if (b) Local Int y = 1; x = ▸y;", "E201", "no variable `y`"),
        ("@Threaded(0) { ▸x = 1; }", "E201", "`Local` to another thread"),
        ("@Threaded(1) { Local Int y = 1; @Threaded(1) { ▸y = 2; } }", "E201", "another thread"),
        ("Shared Int ▸x = 2;", "E204", "on line 1"),
        ("a[▸2] = 1;", "E401", "indices are 0 to 1"),
        ("▸x[0] = 1;", "E403", "not an array"),
        ("Shared Int[] ▸y = [1, 2, 3, 4, 5, 6];", "E506", "6 words of shared memory, which has 5"),
        (f"Local Int[] ▸y = {[0] * 29};", "E506", "29 words of local memory, which has 28"),
        ("@Threaded(2) { ▸@Threaded(1) { } }", "E506", "Write `@Threaded(3)`"),
    ],
)
def test_one_mistake_gives_one_error_at_its_place(wrong, code, words):
    report = failure(KNOWN + wrong.replace("▸", "") + "\n", 2)
    assert report.startswith(f"p.twente:2:{wrong.index('▸') + 1}: error[{code}]")
    assert report.count("error[") == 1
    assert words in report


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("// nothing", "is empty"),
        ("class main { }", "header is missing"),
        ("@Threaded(1) { }", "`class main` must follow"),
        ("@Threaded(8) class main { }", "at most 7 workers"),
    ],
)
def test_the_header(text, words):
    assert words in run(text).err


def test_independent_errors_come_at_once_in_order_and_nothing_runs():
    finished = run(program("printf(1); Shared Int s = 1;\nprintf(y);\nprintf(True);", 7))
    assert re.findall(r":(\d):\d+: error\[(\w+)", finished.err) == [
        ("1", "E506"),
        ("2", "E201"),
        ("3", "E103"),
    ]
    assert finished.out == ""


@pytest.mark.parametrize(
    "body",
    [
        "printf(1 + 2 - 3 + (4 * 5 * 6));",
        "if (1 + 1 < 2 == True) { }",
        "if (True || True && True) {}",
    ],
)
def test_no_warning_where_c_agrees(body):
    assert run(program(body)).err == ""


def test_a_warning_shows_brackets_for_both_meanings():
    chance = random.Random(1)
    for _ in range(40):
        signs = ["*", "+", *chance.choices("+-*", k=chance.randrange(4))]
        chance.shuffle(signs)
        text = "7" + "".join(f" {sign} {chance.randrange(2, 99)}" for sign in signs)
        finished = run(program(f"printf({text});"))
        ours, in_c = re.search(r"(?s)reads this as `(.*?)`.*or `(.*?)`", finished.err).groups()
        # Python groups these operators as C does.
        assert finished.out == f"Sprockell 0 says {eval(ours)}\n"
        assert run(program(f"printf({ours});")) == (0, finished.out, "")
        assert run(program(f"printf({in_c});")) == (0, f"Sprockell 0 says {eval(text)}\n", "")
