"""`%%empath --every`, compared with the SPINNER that it stands for."""

import pytest

import spinner
from spinner.runtime.builtins import BUILTINS, Effect, Kind
from support import cli, commands_of
from support.lab import write_notebook

STAGE = "setup();\nvoid func pace(double hunger) { setSpeedAll(hunger / 4, 400); }"
MOTH = """%%empath --every 500 --ticks 20 --event 5:feed
entity Moth {
    range [0:8] hunger;
    function void onClockTick() { hunger++; pace(hunger); }
    event feed() { hunger = 0; }
    state Flying, Still;
    transition Flying to Still if (hunger@max) / setSpeedAll(0, 2000);
}"""
MOTH_IN_SPINNER = """
for (double h := 1; h <= 5; h++) { wait(500); pace(h); }
for (double h := 1; h <= 8; h++) { wait(500); pace(h); }
setSpeedAll(0, 2000);"""


def conducting(statements, rest=""):
    return f"""%%empath --every 10 --ticks 2
entity E {{ float f; boolean b; string s; {rest}
    function void onClockTick() {{ {statements} }} }}"""


def test_a_creature_conducts_as_the_same_spinner_would(notebook):
    notebook.ok(STAGE + "wait(250);")
    answer = notebook.ok(MOTH)
    assert "12 state Moth/Still\nfinished at 13\n" in answer.out
    assert "0.25 s to 6.75 s" in answer.shown and len(answer.pictures) == 2
    assert notebook.script() == spinner.run(STAGE + "wait(250);" + MOTH_IN_SPINNER).script


def test_it_is_replaced_when_run_again_and_replayed_after_an_edit_above(notebook):
    notebook.ok(STAGE, "stage")
    notebook.ok(MOTH.replace("500", "100"), "moth")
    notebook.ok(MOTH, "moth")
    slower = STAGE.replace("/ 4", "/ 8")
    notebook.ok(slower, "stage")
    assert notebook.script() == spinner.run(slower + MOTH_IN_SPINNER).script


def test_it_compiles_and_is_checked_on_the_command_line(folder):
    write_notebook(folder / "moth.ipynb", [STAGE, "%%empath\nentity Pet {}", MOTH])
    finished = cli("compile", "moth.ipynb")
    assert finished.out == spinner.run(STAGE + MOTH_IN_SPINNER).script
    assert "finished at 13" in finished.err
    write_notebook(folder / "late.ipynb", [conducting("setSpeed(9, 1);")])
    assert cli("check", "late.ipynb") == (0, "", "")
    write_notebook(folder / "wrong.ipynb", [conducting("setSpeed(9);")])
    assert "error[E307]" in cli("check", "wrong.ipynb").err


SAMPLES = {Kind.TEXT: '"kick"', Kind.ASSERTED: "true", Kind.ANYTHING: '1, true, "a"'}
CALLABLE = [
    builtin
    for name, builtin in BUILTINS.items()
    if Effect.WAITS not in builtin.effect and name not in ("import", "setup")
    if not name.startswith("createDisc")
    if not {Kind.ARRAY, Kind.NUMBERS} & {each.kind for each in builtin.parameters}
]


@pytest.mark.parametrize("builtin", CALLABLE, ids=lambda builtin: builtin.name)
def test_each_built_in_does_what_it_does_in_spinner(notebook, builtin):
    arguments = ", ".join(
        f'"{each.choices[0]}"' if each.kind is Kind.SELECTOR else SAMPLES.get(each.kind, "1")
        for each in builtin.parameters
    )
    call = f"{builtin.name}({arguments})"
    is_unset = builtin.name.startswith("get") and builtin.topic == "sound"
    statement = f"{call};" if builtin.result == "void" or is_unset else f"print({call});"
    cells = [f"wait(10); {statement} " * 2, conducting(statement)]
    results = []
    for cell in cells:
        notebook.ok("%reset\nsetup(); setSpeed(1, 2);")
        printed = notebook.ok(cell).out.removeprefix("start state E\n").partition("paused")[0]
        results.append((printed, notebook.script()))
    assert results[0] == results[1]


def test_values_pass_both_ways_and_texts_may_be_variables(notebook):
    notebook.ok("""setup(); double func half(double x) { return x / 2; }
        boolean func flip(boolean x) { return not x; }""")
    cell = conducting('f = half(7); b = flip(false); half(1); s = "all"; setGain(s, 1);')
    assert "E.f = 3.5\nE.b = true\n" in notebook.ok(cell).out
    expected = spinner.run("setup();" + "wait(10); setGain(all, 1);" * 2).script
    assert commands_of(notebook.script()) == commands_of(expected)


def test_its_own_functions_hide_the_scenes_and_a_trigger_may_ask(notebook):
    notebook.ok("setup(); setSpeed(1, 1); double func twice(double x) { return 2 * x; }")
    answer = notebook.ok("""%%empath --every 1s
        entity E { function void cleanup() { output("mine"); }
        trigger far() { return twice(getPosition(1)) >= 6.0; }
        state A, B; transition A to B if (far()) / cleanup(); }""")
    assert '2 output "mine"\n' in answer.out and notebook.ok("getTime()").value == "3000"


def test_globals_are_written_whole_or_not_at_all(notebook):
    notebook.ok("""double n; double seen[2] := {0, 0};
        void func count() { n++; seen[1]++; }""")
    notebook.ok(conducting("count();"), "counter")
    notebook.ok(conducting("count();"), "counter")
    notebook.fails(conducting("count(); f = 1.0 / f;"))
    assert notebook.ok("print(n, seen[1], getTime());").out == "2 2 20\n"


def test_a_commands_place_is_its_call_in_the_cell(notebook):
    notebook.ok(STAGE)
    notebook.ok(MOTH)
    place = notebook.timeline().commands[-1].place
    assert (place.text, place.where) == ("setSpeedAll(0, 2000)", f"{notebook.name(2)}:7")


@pytest.mark.parametrize(
    ("cell", "code", "place", "words"),
    [
        (conducting("wait(5);"), "E309", "wait", "can wait"),
        (conducting("naps();"), "E309", "naps", "can wait"),
        (conducting('import("x");'), "E601", "import", "cell above"),
        (conducting("setSped(1, 2);"), "E301", "setSped", "`setSpeed`"),
        (conducting("fed();", "event feed() {}"), "E301", "fed", "`feed`"),
        (conducting("f = getSize(77);"), "E308", "77", "an array"),
        (conducting('setSpeed(1, "a");'), "E308", '"a"', "a number"),
        (conducting("f = setup();"), "E103", "setup", "no value"),
        (conducting("print(setup());"), "E308", "setup", "no value"),
        (conducting("", "trigger t() { return random() < .5; }"), "E309", "random", "the scene"),
        (
            conducting("", "event e() { mark(); } trigger t() { e( ); return b; }"),
            "E309",
            "e( )",
            "",
        ),
        (conducting("setSpeed(77, 1);"), "E501", "77", "time 10 ms\n  at tick 0, in E"),
        (conducting("setSpeed(1, 1, -77);"), "E503", "-77", "time"),
        (conducting('s = "dwn"; setSlide(1, s , 1);'), "E503", "s ,", "`down`"),
        (conducting("f = getGain(1);"), "E203", "getGain", "null"),
        (conducting("f = everything();"), "E101", "everything", "all"),
        (conducting("assert(f > 1.0);"), "E507", "f >", "assertion failed"),
        (conducting("while (true) comment(s);"), "E506", "comment", "script commands"),
        (conducting("").replace("10", "20h"), "E506", "%%", "scene's length"),
        (conducting("").replace("10", "soon"), "E503", "%%", "not a time"),
    ],
    ids=lambda value: value if len(value) < 12 else "",
)
def test_an_error_points_into_the_cell_and_leaves_the_scene_alone(
    notebook, cell, code, place, words
):
    notebook.ok("""%limit commands 100
        setup(); void func naps() { Rtz(1); } double n; void func mark() { n++; }
        double func everything() { return all; }""")
    before, lines = notebook.script(), cell[: cell.index(place)].split("\n")
    message = notebook.fails(cell)
    assert message.startswith(
        f"{notebook.name(3)}:{len(lines)}:{len(lines[-1]) + 1}: error[{code}]"
    )
    assert words in message
    assert notebook.script() == before


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ("x := 1 / x;", "E504"),
        ("while (true) {}", "E506"),
        ("bad(x);", "E506"),
        ("assert(x);", "E507"),
    ],
)
def test_an_error_in_the_scenes_function_leads_back_to_its_call(notebook, body, code):
    notebook.ok(f"%limit steps 5000\nvoid func bad(double x) {{ {body} }}")
    message = notebook.fails(conducting("bad(0);"))
    assert message.startswith(f"{notebook.name(1)}:2:") and code in message
    assert message.endswith(f"in `bad`, called at {notebook.name(2)}:3\n  at tick 0, in E")


def test_the_scenes_steps_count_for_a_whole_tick(notebook):
    notebook.ok("%limit steps 100\nvoid func busy() { for (double i := 0; i < 60; i++) {} }")
    notebook.ok(conducting("busy();"))
    assert "100 steps" in notebook.fails(conducting("busy(); busy();"))
