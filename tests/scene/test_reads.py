"""What a run has read decides what is out of date, and what an export may not replace."""

import os
from pathlib import Path

import numpy as np
import pytest
import soundfile

import spinner
from spinner.engine.machine import Machine
from support import cli
from support.notebooks import widgets_of
from support.pages import PageNotebook, ShownCell
from support.stage import data_of

PLAYS_HUM = 'setFile(1, "hum");'
CONDUCTS_HUM = """%%empath --every 1 --ticks 1
entity E { string s = "hum"; function void onClockTick() { setFile(1, s); } }"""


def script_of(source):
    return spinner.run(source).script


def record(name, seconds):
    soundfile.write(name, np.sin(np.arange(int(8000 * seconds))) / 2, 8000)


def point_the_link_elsewhere():
    Path("other.spinner").write_text("wait(2);")
    Path("part.spinner").unlink()
    Path("part.spinner").symlink_to("other.spinner")


def add_a_nearer_file():
    Path("lib/part.spinner").write_text("wait(2);")


def replace_with_equal_size_and_time():
    status = Path("first.spinner").stat()
    Path("first.spinner").write_text(Path("first.spinner").read_text().replace("1", "2"))
    os.utime("first.spinner", ns=(status.st_atime_ns, status.st_mtime_ns))


@pytest.mark.parametrize("padding", [0, 300_000], ids=["small", "large"])
@pytest.mark.parametrize(
    "change", [point_the_link_elsewhere, add_a_nearer_file, replace_with_equal_size_and_time]
)
def test_an_export_follows_an_import_however_it_changes(notebook, change, padding):
    Path("lib").mkdir()
    Path("lib/main.spinner").write_text('import("part.spinner");')
    Path("first.spinner").write_text(f"wait(1); // {'x' * padding}")
    Path("part.spinner").symlink_to("first.spinner")
    notebook.ok('import("lib/main.spinner");')
    assert notebook.script() == script_of("wait(1);")
    change()
    notebook.ok("%export out.txt")
    assert Path("out.txt").read_text() == script_of("wait(2);")


def test_a_drawing_follows_the_file_that_it_loads():
    page = PageNotebook("%%vinl\nload a.vs")
    assert "E601" in page.run(0).error
    Path("a.vs").write_text("echo 7;")
    page.refresh()
    assert (page[0].answer.error, page[0].answer.out) == ("", "The rvalue is: 7.0\n")


@pytest.mark.parametrize("below", ['import("s.spinner");', CONDUCTS_HUM])
def test_an_export_spares_a_recording_that_no_cells_text_names(notebook, below):
    Path("hum.wav").write_text("precious")
    Path("s.spinner").write_text(PLAYS_HUM)
    notebook.ok("setup(); wait(5);")
    notebook.ok("wait(1);", "export")
    notebook.ok(below)
    assert "would overwrite `hum.wav` itself" in notebook.fails(
        "wait(1);\n%export hum.wav", "export"
    )
    assert Path("hum.wav").read_text() == "precious"


@pytest.mark.parametrize(
    "below",
    [
        [f"{PLAYS_HUM}\n%play\n%reset"],
        [ShownCell(f"{PLAYS_HUM} assert(false);", ["raises-exception"])],
        [ShownCell(PLAYS_HUM, ["skip-execution"])],
        [ShownCell('wait(sampleLength("hum"));', ["skip-execution"])],
        [PLAYS_HUM, "%undo"],
        [f"if (getTime() > 9) {{ {PLAYS_HUM} }}"],
    ],
)
def test_an_export_spares_a_recording_that_is_named_in_code_which_does_not_count(below):
    Path("hum.wav").write_text("precious")
    assert "E601" in PageNotebook("setup(); wait(5);", "%export hum.wav", *below).run(1).error
    assert Path("hum.wav").read_text() == "precious"


def test_an_export_spares_a_recording_while_the_last_run_of_a_cell_below_has_failed(pageless):
    Path("hum.wav").write_text("precious")
    for id, code in ("a", "setup(); wait(5);"), ("b", "wait(1);"):
        pageless.ok(code, id)
    pageless.fails(f"{PLAYS_HUM} wait(", "b")
    assert "was not replaced" in pageless.fails("setup(); wait(5);\n%export hum.wav", "a")


@pytest.mark.parametrize("name", [".hum.wav", "hum.dat"])
def test_an_export_spares_a_sample_below_whose_name_is_not_a_recordings(name):
    Path(name).write_text("precious")
    page = PageNotebook("setup(); wait(5);", f"%export {name}", f'setFile(1, "{name}");')
    assert f"would overwrite `{name}` itself" in page.run(1).error
    assert Path(name).read_text() == "precious"


def test_a_script_and_a_guest_run_no_cell_that_they_do_not_need(monkeypatch):
    page = PageNotebook("%export a.txt", "wait(1);", "%%twente\n@Threaded(1) class main { }")
    monkeypatch.setattr(Machine, "run", None)
    assert not page.run(0).error + page.run(2).error


def test_a_guest_follows_an_import_on_which_its_limit_depends():
    loop = "entity E { int n; function void onClockTick() { while (n < 1000) { n++; } } }"
    page = PageNotebook('%limit steps 100\nimport("a.spinner");', f"%%empath --ticks 1\n{loop}")
    assert not page.run(1).error
    Path("a.spinner").touch()
    page.refresh()
    assert "E506" in page[1].answer.error


@pytest.mark.parametrize("end", ["", "\n%reset"])
def test_an_export_spares_a_recording_that_the_rest_of_its_cell_plays(notebook, end):
    Path("hum.wav").write_text("precious")
    assert "E601" in notebook.fails(f"setup(); wait(5);\n%export hum.wav\n{PLAYS_HUM}{end}")
    assert Path("hum.wav").read_text() == "precious"


def test_while_a_cell_below_fails_an_export_replaces_no_recording_but_its_own():
    Path("hum.wav").write_text("precious")
    page = PageNotebook("setup(); wait(5);", "%export hum.wav", 'import("s.spinner"); wait(')
    assert "`hum.wav` was not replaced, because cell 3" in page.run(1).error
    assert Path("hum.wav").read_text() == "precious"
    for _ in range(2):
        assert not page.run(1, "%export new.wav").error


def test_an_export_spares_a_place_where_an_import_has_looked():
    Path("lib").mkdir()
    Path("lib/main.spinner").write_text('import("part.txt");')
    Path("part.txt").write_text("wait(1);")
    Path("scene.spinner").write_text('import("lib/main.spinner");')
    assert "its own input" in cli("compile", "scene.spinner", "-o", "lib/part.txt").err


@pytest.mark.parametrize("plays", [PLAYS_HUM, 'import("s.spinner");', CONDUCTS_HUM])
def test_the_views_of_a_sample_follow_it_and_the_others_stay(plays):
    Path("s.spinner").write_text(PLAYS_HUM)
    cells = ["%play", "%samples", "%interact x --play", "%vars"]
    page = PageNotebook("setup(); double x := 1;", plays, "setSpeed(1, x); wait(500);", *cells)
    page.run_all()
    staged, stages = page.ask("stage", page[0].id)["stamp"], []
    for seconds in 0.25, 0.5:
        assert page.refresh() == []
        record("Hum.wav", seconds)
        assert page.refresh() == [3, 4, 5]
        assert f"{seconds} s" in page[4].answer.shown
        stages.append(data_of(page[3].answer.displays[0]["text/html"]))
        panel = page.ask("stage", page[0].id, staged=staged)
        assert "outputs" in panel
        staged = panel["stamp"]
    assert stages[0] != stages[1]


@pytest.mark.parametrize(
    "last", ["%%twente\n@Threaded(1) class main { }", "%%empath --ticks 1\nentity E { }"]
)
def test_the_panel_follows_an_edit_above_a_guest(last):
    page = PageNotebook("setup(); wait(1000);", last)
    page.run_all()
    staged = page.ask("stage", page[0].id)["stamp"]
    page.run(0, "setup(); wait(2000);")
    outputs = page.ask("stage", page[0].id, staged=staged)["outputs"]
    assert outputs[-1]["data"]["text/plain"].startswith("The stage: 6 discs, 0 s to 2 s.")


def test_a_guest_that_only_computes_keeps_to_the_limits(notebook):
    loop = "entity E { int n; function void onClockTick() { while (n < 1000) { n++; } } }"
    notebook.ok(f"%%empath --ticks 1\n{loop}")
    notebook.ok("%limit steps 100")
    assert "error[E506]" in notebook.fails(f"%%empath --ticks 1\n{loop}")
    compiled = PageNotebook("%limit steps 100", f"%%empath --ticks 1\n{loop}").compiled()
    assert "error[E506]" in compiled.err


def test_a_pet_outlives_the_changes_above_it_except_those_of_a_limit():
    Path("s.spinner").write_text("wait(1);")
    page = PageNotebook('import("s.spinner");', "wait(2);", "%%empath\nentity E { }")
    page.run_all()
    panel = widgets_of(page[2].answer)
    Path("s.spinner").write_text("wait(3);")
    page.run(1, "wait(")
    assert page.refresh() == [0]
    assert widgets_of(page[2].answer) == panel
    page.run(1, "%limit steps 50")
    assert page.refresh() == [2]


def test_an_import_that_goes_missing_comes_to_rest_and_is_then_followed():
    Path("a.spinner").write_text("double n := 1;")
    page = PageNotebook('import("a.spinner");', "n")
    page.run_all()
    page.run(0, 'import("b.spinner");')
    assert (page.refresh(), page.refresh()) == ([1], [])
    Path("b.spinner").write_text("double n := 2;")
    assert (page.refresh(), page.refresh()) == ([0, 1], [])
    assert (page[0].outputs, page[1].answer.value, page[1].answer.err) == ([], "2", "")


def test_a_view_that_fails_follows_the_import_in_its_own_cell():
    Path("d.spinner").write_text("createDiscs(2);")
    page = PageNotebook('import("d.spinner");\n%plot --discs 3')
    assert "E501" in page.run(0).error
    Path("d.spinner").write_text("createDiscs(3);")
    page.refresh()
    assert (page[0].answer.error, len(page[0].answer.pictures)) == ("", 1)


def test_an_import_that_is_saved_while_its_cell_runs_leaves_the_output_stale(monkeypatch):
    Path("n.spinner").write_text("print(1);")
    page, run = PageNotebook('import("n.spinner");'), Machine.run

    def save_and_run(*arguments):
        Path("n.spinner").write_text("print(2);")
        return run(*arguments)

    monkeypatch.setattr(Machine, "run", save_and_run)
    assert page.run(0).out == "1\n"
    assert page.refresh() == [0]
    assert page[0].answer.out == "2\n"
