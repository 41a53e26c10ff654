"""Each error has its code, its place and, where one helps, a hint."""

import re

import pytest

from spinner.guests.vinl import turtle

HUGE = "1" + "0" * 308


# `§` marks where the error is.
@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        ("fw 100§\nrt 90", "E100", "Write `fw 100;`"),
        ("step§();", "E100", "Write `step(void);`"),
        ("penup§();", "E100", "Write `penup;`"),
        ("fw §-1;", "E100", "Write `fw (0 - 1);`"),
        ("fw §.5;", "E100", "Write `fw 0.5;`"),
        ("fw 1§e3;", "E100", "`e3` cannot stand here"),
        ("load a.vs§;", "E100", "Write `load a.vs`"),
        ("{ §load a.vs\n}", "E100", "outside any block"),
        ("if (true) §exit\nfw 1;", "E100", "outside any block"),
        ("load a.vs\n§}", "E100", "closes nothing"),
        ("fw 1; exit\n§)", "E100", "closes nothing"),
        ("load a.vs\nload b.vs§;", "E100", "Write `load b.vs`"),
        ("load a.vs\n{ §load b.vs\n}", "E100", "outside any block"),
        ("if (1 §== 2);", "E100", "Write `if (1 = 2);`"),
        ("if (§!true);", "E100", "`done = false`"),
        ("if (1 < 2 §< 3);", "E100", "cannot be chained"),
        ("if (true && x§<-1);", "E100", "x < 0 - 1"),
        ("echo void §+ 1;", "E100", "not `+`"),
        ("var decimal size §= 3;", "E100", "Write `var decimal size <- 3;`"),
        ("§int size <- 3;", "E100", "Write `var decimal size <- 3;`"),
        ("funct f(§size) {}", "E100", "Write `funct f(decimal size) {}`"),
        ("size§++;", "E100", "Write `size <- size + 1;`"),
        ("size §*= 1 + 2;", "E100", "Write `size <- size * (…)`"),
        ("§forwrd 10;", "E100", "Did you mean `forward`?"),
        ("§lt 90;", "E100", "Write `lf 90;`"),
        ("{ §funct f(void) {} }", "E100", "outside any block"),
        ("if (true) {}; §else {}", "E100", "has no `if`"),
        ("while (true)§", "E100", "a statement is missing"),
        ("x §$ " + "(" * 101, "E100", "the character `$`"),
        ("§/* a */", "E100", "starts with `//`"),
        ("break;\nfw§;", "E100", "a value is missing"),
        ("fw 1 / 0; funct f(decimal a, boolean §a) {}", "E309", "parameter `a`"),
        ("if (false) §continue;", "E311", "only in a loop"),
        ("funct f(void) { §break; } while (true) f(void);", "E311", "only in a loop"),
        ("while (true) §return;", "E311", "only in a function"),
        ("fw §true;", "E101", "`true` is a boolean"),
        ("echo 1 + §(1 < 2);", "E101", "`(1 < 2)` is a boolean"),
        ("echo §true < false;", "E101", "a decimal is needed"),
        ("echo 1 §= true;", "E101", "a decimal with a boolean"),
        ("echo (void) §= (void);", "E101", "void with void"),
        ("funct f(void) { 1; } echo §f(void);", "E101", "`f(void)` is void"),
        ("while (§1);", "E102", "`1 != 0`"),
        ("for (; §void;);", "E102", "this is void"),
        ("echo true && §1;", "E102", "a boolean is needed"),
        ("var decimal x;\nif (§x<-1);", "E102", "Write `if (x < 0 - 1);`"),
        ("var decimal x;\nif (x<-§1 || true);", "E102", "Write `if (x < 0 - 1 || true);`"),
        ("var boolean p <- §1;", "E103", "`p` holds a boolean"),
        ("var decimal x; x <- §var decimal y;", "E103", "is void"),
        ("var decimal size; §sise <- 1;", "E201", "Did you mean `size`?"),
        ("funct f(void) { echo §n; } funct g(decimal n) { f(void); } g(1);", "E201", "in `f`"),
        ("funct f(void) { var decimal n; } f(void); echo §n;", "E201", "no variable"),
        ("funct f(void) {} §f <- 1;", "E201", "is a function"),
        ("§exit;", "E201", "without a `;`"),
        ("funct f(decimal n) { var decimal §n; } f(1);", "E204", "already a variable"),
        ("funct f(void) {} var decimal §f;", "E204", "already a function"),
        ("§f(void); funct f(void) {}", "E301", "further up"),
        ("funct f(decimal f) { §f(1); } f(1);", "E301", "is a variable"),
        ("funct f(void) {} funct §f(decimal n) {}", "E305", "defined at main.vs:1"),
        ("var decimal f; funct §f(void) {}", "E305", "share their names"),
        ("funct f(void) {} §f(1, 2);", "E307", "takes 1 argument, not 2"),
        ("funct f(void) {} f(§1);", "E308", "takes void"),
        ("funct f(decimal n) {} f(§void);", "E308", "`f(decimal n)`"),
        (f"echo §{HUGE}0;", "E503", "too large"),
        (f"echo {HUGE} §* 10;", "E503", "too large"),
        (f"fw {HUGE}; §fw {HUGE};", "E503", "too far"),
        (f"lf {HUGE}; §lf {HUGE};", "E503", "heading"),
        (f"lf {HUGE}; §fw 1;", "E503", "heading"),
        ("echo 1 / §0;", "E504", "division by zero"),
        ("echo 0 % §(1 - 1);", "E504", "division by zero"),
        ("funct f(decimal n) { if (n > 1) §f(n - 1); } f(1001);", "E506", "(1,000 times)"),
        ("{" * 100 + "§{", "E506", "100 nested blocks"),
        ("fw " + "(" * 100 + "§(", "E506", "100 nested brackets"),
        ("load §nowhere.vs", "E601", "no file `nowhere.vs`"),
        ("load §.", "E601", "is a folder"),
        ("load §./main.vs", "E601", "in a circle"),
    ],
    ids=lambda value: value[:40],
)
def test_an_error(run, text, code, words):
    lines = text.partition("§")[0].split("\n")
    finished = run(text.replace("§", ""))
    assert (finished.status, finished.out) == (1, "")
    assert finished.err.startswith(f"main.vs:{len(lines)}:{len(lines[-1]) + 1}: error[{code}]")
    assert words in finished.err


@pytest.mark.parametrize("command", ["load a.vs", "load a[1", "load var x", "exit", "fw 1; bye"])
@pytest.mark.parametrize("wrong", ["}", "]", "else;", "* 2;", "= 2;", "();", "forwad 10;", "#"])
def test_a_good_command_does_not_change_the_error_after_it(run, command, wrong):
    alone = run(f"\n{wrong}").err
    assert alone.startswith("main.vs:2:")
    assert run(f"{command}\n{wrong}").err == alone


def test_the_checks_are_reported_together_in_source_order(run):
    finished = run("break; funct f(decimal a, decimal a) { continue; } return;")
    assert re.findall(r"error\[(\w+)]", finished.err) == ["E311", "E309", "E311", "E311"]


def test_a_loaded_file_is_checked_when_it_is_reached_and_tells_who_loaded_it(run, folder):
    (folder / "a.vs").write_text("\nload b.vs")
    (folder / "b.vs").write_text("fw;")
    assert "error[E504]" in run("fw 1 / 0;\nload a.vs").err
    report = run("load a.vs").err.splitlines()
    assert report[0].startswith("b.vs:1:3: error[E100]")
    assert report[-2:] == ["  loaded at a.vs:2", "  loaded at main.vs:1"]


def test_a_long_chain_of_calls_is_shortened(run):
    report = run("funct f(void) { g(void); }\nfunct g(void) { f(void); }\nf(void);").err
    assert "… 989 more" in report
    assert report.endswith("in `f`, called at main.vs:3\n")


def test_cleared_strokes_count_towards_the_limit(run, monkeypatch):
    monkeypatch.setattr(turtle, "MOST_STROKES", 3)
    assert run("fw 1; fw 1; cl; fw 1; pu; fw 1;").status == 0
    assert "1:23: error[E506]" in run("fw 1; fw 1; cl; fw 1; fw 1;").err


def test_a_failing_run_prints_nothing_and_leaves_its_picture_alone(run, folder):
    (folder / "out.png").write_text("old")
    finished = run("echo 1; fw 10; fw true;", "--trace", "-o", "out.png")
    assert (finished.status, finished.out, (folder / "out.png").read_text()) == (1, "", "old")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["-o", "out.jpg"], ".png, .svg, .gif"),
        (["-o", "nowhere/out.svg"], "no folder"),
        (["--max-steps", "many"], "not a count"),
    ],
)
def test_a_bad_option_is_named(run, arguments, words):
    finished = run("echo 1;", *arguments)
    assert (finished.status, finished.out) == (1, "")
    assert words in finished.err
