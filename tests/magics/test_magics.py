import pytest

import spinner
from spinner.magics import MAGICS
from support.notebooks import widgets_of

SCENE = (
    "double RATE := 400; boolean mirrored;\nsetup(); seek(1, 1 / (RATE - 100), RATE); wait(RATE);"
)


@pytest.mark.parametrize(
    ("code", "value"),
    [
        ("-31 / 2", "-15.5"),
        ("1 = 1", "true"),
        ("getGain(master)", "null"),
        ("wait(1)", None),
        ("double a[2] := {1}; a", "{1, null}"),
        ("7\n% 4", "3"),
        ("// nothing", None),
    ],
)
def test_a_final_expression_shows_its_value(notebook, code, value):
    assert notebook.ok(code).value == value


def test_a_cell_that_moves_answers_with_a_line_and_a_plot(notebook):
    notebook.ok("%autoplot on")
    assert not notebook.ok("setup();").messages
    assert notebook.ok("setGain(1, 1);").shown == "at 0 s · 1 command"
    answer = notebook.ok("seek(1, 1, 500); setSpeed(3, 1); wait(250);")
    assert answer.shown.startswith("0 s to 0.25 s · 2 commands · discs 1, 3 still moving\n")
    assert len(answer.pictures) == len(notebook.ok("wait(1);\n%plot").pictures) == 1
    assert not notebook.ok("%autoplot off\nwait(1);").pictures


def test_a_magic_sees_the_scene_at_its_own_line(notebook, folder):
    notebook.ok('wait(1);\n%export "one two.txt" // so far\nwait(2);\n%export é b.txt')
    assert (folder / "one two.txt").read_text() == spinner.run("wait(1);").script
    assert (folder / "é b.txt").read_text() == spinner.run("wait(3);").script


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("%matplotlib inline", "this is not Python"),
        ("%interact speed", "needs a variable"),
        ("%plto", "Did you mean `%plot`?"),
        ("%plot --disc 1", "Did you mean `--discs`?"),
        ("%plot sped", "Did you mean `speed`?"),
        ("%plot --discs 9", "there is no disc 9"),
        ("%plot --from soon", "`soon` is not a time"),
        ("%plot --from 5s", "must be before the end"),
        ("%plot --save a.txt", ".png or .svg"),
        ("%export", "Its form is `%export FILE"),
        ("%export nowhere/a.txt", "there is no folder `nowhere`"),
        ("%export a.txt --to 1s", "takes no options"),
        ("%load nothing", "there is no file"),
        ("%autoplot maybe", "`on` or `off`"),
        ("%limit lenght 1", "Did you mean `length`?"),
        ("%interact RAET", "Did you mean `RATE`?"),
        ("%interact RATE=5:1", "is not a range"),
        ("%interact RATE=nan:inf", "is not a range"),
        ("%interact mirrored=0:1", "checkbox"),
        ("sek?", "Did you mean `seek`?"),
        ("if (true) {\n%plot\n}", "top-level"),
    ],
)
def test_a_slip_gets_a_clear_error(notebook, code, words):
    notebook.ok(SCENE)
    assert words in notebook.fails(code)


@pytest.mark.parametrize("name", MAGICS)
def test_every_magics_example_runs(notebook, folder, name):
    (folder / "moves.spinner").write_text("")
    for code in SCENE, "wait(1000);":
        notebook.ok(code)
    assert name in notebook.ok(f"%{name}?").payloads[0]["data"]["text/plain"]
    notebook.ok(MAGICS[name].example)


@pytest.mark.parametrize("code", ["%plot gain angle branches", "%play", "%vars", "%scene", "%help"])
def test_an_empty_scene_can_be_looked_at(notebook, code):
    assert notebook.ok(code).shown


def test_scene_and_vars_are_tables_in_which_text_stays_text(notebook):
    notebook.ok(SCENE)
    notebook.ok('// <b>\nvoid func f() { } setFile(2, "<i>"); seek(2, 4, 1000); wait(500);')
    scene, variables = notebook.ok("%scene\n%vars").displays
    row = " ".join(scene["text/plain"].splitlines()[3].split())
    assert row.startswith(f"2 {notebook.name(2)} 0.4 s 0.9 s 2 ")
    assert "2 2 4 seeking 4, until 1.4 s <i>" in " ".join(variables["text/plain"].split())
    for markup in scene["text/html"], variables["text/html"]:
        assert "&lt;b&gt;" in markup
        assert "<i>" not in markup


def test_only_the_words_after_a_files_name_choose_plots(notebook, folder):
    notebook.ok("%export top speed test.txt\n%export my gain plot.svg angle")
    assert {path.name for path in folder.iterdir()} == {"top speed test.txt", "my gain plot.svg"}
    drawing = (folder / "my gain plot.svg").read_text()
    assert "angle (degrees)" in drawing
    assert "gain (0 to 1)" not in drawing


def test_load_decompiles_a_script(notebook, folder):
    (folder / "old.txt").write_text("1, 2-line 4 100;\n")
    (payload,) = notebook.ok("%load old.txt").payloads
    assert payload["text"] == "createDiscs(6);\nseek(2, 4, 100);\n"
    notebook.ok(SCENE)
    notebook.ok(notebook.ok("%load old.txt").payloads[0]["text"])


def test_a_flood_of_prints_is_batched_and_capped(notebook):
    answer = notebook.ok("for (double i := 1; i <= 50000; i++) print(i);")
    assert len(answer.messages) == 2
    assert "40,000 more lines" in answer.err


def test_interact_previews_without_changing_the_scene(notebook):
    notebook.ok(SCENE, "a")
    before = notebook.script()
    slider, checkbox, output = widgets_of(notebook.ok("%interact RATE=100:1000:50 mirrored", "b"))
    assert (slider.value, slider.min, slider.max, slider.step) == (400, 100, 1000, 50)
    slider.value, checkbox.value = 750, True
    picture, paste = output.outputs
    assert "0 s to 0.75 s" in picture["data"]["text/plain"]
    assert paste["text"].endswith("double RATE := 750;\nboolean mirrored := true;\n")
    slider.value = 100
    assert "error[E504]" in output.outputs[0]["text"]
    assert notebook.script() == before
    notebook.ok("%interact RATE", "b")
    assert slider.comm is None


def test_interact_finds_a_value_that_is_assigned_after_its_declaration(notebook):
    slider, output = widgets_of(
        notebook.ok("double RATE;\nRATE := 20; wait(RATE);\n%interact RATE")
    )
    slider.value = 30
    assert "0.03 s" in output.outputs[0]["data"]["text/plain"]
    assert notebook.ok("getTime()").value == "20"


@pytest.mark.parametrize(("rate", "handle"), [(333, 350), (1500, 1000), (7, 100)])
def test_a_value_that_its_slider_cannot_show_stays_until_that_is_moved(notebook, rate, handle):
    notebook.ok(f"double RATE := {rate}; double TURNS := 1; setup(); wait(RATE);")
    slider, turns, output = widgets_of(notebook.ok("%interact RATE=100:1000:50 TURNS=0:5"))
    assert (slider.value, slider.description) == (handle, f"RATE ({rate} until moved)")
    slider.value += 1e-13 if handle < 1000 else -1e-13  # As a browser's arithmetic may report it.
    turns.value = 3
    picture, paste = output.outputs
    assert f"0 s to {rate / 1000} s" in picture["data"]["text/plain"]
    assert paste["text"].endswith(f"double RATE := {rate};\ndouble TURNS := 3;\n")
    slider.value = 500
    slider.value = handle
    assert f"double RATE := {handle};" in output.outputs[1]["text"]
    assert slider.description == "RATE"


def test_a_value_on_a_step_is_shown_as_it_is(notebook):
    slider, _ = widgets_of(notebook.ok("double X := 0; wait(1);\n%interact X=-0.3:0.3:0.1"))
    assert (slider.value, slider.description) == (0, "X")


def test_interact_takes_the_plots_names(notebook):
    notebook.ok(SCENE)
    assert "A plot of angle and gain" in notebook.ok("%interact RATE angle gain").shown


def test_interact_on_a_stage_keeps_it_through_a_value_that_fails(notebook):
    notebook.ok(SCENE)
    answer = notebook.ok("%interact RATE=100:1000 --play")
    assert "The stage: 6 discs, 0 s to 0.4 s" in answer.shown  # For a reader without a kernel.
    slider, output = widgets_of(answer)
    slider.value = 750
    slider.value = 100
    stage, failure = output.outputs
    assert stage["data"]["text/plain"].startswith("The stage: 6 discs, 0 s to 0.75 s.")
    assert "error[E504]" in failure["text"]


@pytest.mark.parametrize(
    ("options", "hint"),
    [("--from 5 --to 10", "`--from 5s --to 10s`"), ("--from 5 --to 2000", ""), ("--to 10ms", "")],
)
def test_times_that_must_have_been_meant_as_seconds_get_a_warning(notebook, options, hint):
    notebook.ok("setup(); wait(20000);")
    warning = notebook.ok(f"%plot {options}").err
    assert hint in warning if hint else not warning


@pytest.mark.parametrize("name", ["vinl", "%vinl", "%%vinl"])
def test_help_finds_a_guest_however_its_name_is_written(notebook, name):
    assert notebook.ok(f"%help {name}").shown.startswith("%%vinl [--face LIST]")


def test_an_error_code_is_explained_however_it_is_asked_for(notebook):
    page = notebook.ok("%help E506").shown
    assert "limits (language.md in the manual)" in " ".join(page.split())
    for question in "E506?", "?E506", "e506?":
        assert notebook.ok(question).payloads[0]["data"]["text/plain"] == page
    assert "%help E505 or E505? explains one" in notebook.ok("%help").shown
    assert "The codes are E100, E101" in notebook.fails("E999?")
    notebook.ok("double e1 := 7;")
    assert notebook.ok("%help e1").shown.startswith("double e1 is 7")


def test_without_the_page_the_sliders_output_holds_the_stage_itself(pageless):
    pageless.ok(SCENE)
    assert "spinner-stage" in pageless.ok("%interact RATE --play").displays[0]["text/html"]
