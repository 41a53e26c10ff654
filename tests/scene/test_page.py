"""Stories of a notebook that sends its page."""

from pathlib import Path
from unittest import mock

import pytest

import spinner
from spinner.engine.machine import Machine
from spinner.scene import parts
from spinner.scene.walk import Postponed
from spinner_kernel import session
from support import cli, commands_of
from support.notebooks import widgets_of
from support.pages import PageNotebook, ShownCell
from support.stage import data_of

QUIET = "%autoplot off\n"


def script_of(source):
    return spinner.run(source).script


def count_calls(monkeypatch, owner, name):
    calls, original = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *a, **k: calls.append(a) or original(*a, **k))
    return calls


def test_a_cell_runs_on_the_cells_above_as_they_stand_even_if_they_never_ran():
    page = PageNotebook("double x := 2;", "x := x * 10;", "x", "x := 0;")
    assert page.run(2).value == "20"
    page[0].text = "double x := 3;"
    assert page.run(2).value == "30"


def test_only_what_changed_is_parsed_or_run_again(monkeypatch):
    page = PageNotebook(*(f"wait({n});" for n in range(1, 6)), "getTime()")
    page.run_all()
    parsed = count_calls(monkeypatch, parts, "parse")
    ran = count_calls(monkeypatch, Machine, "run")
    page.run(1)
    assert (page.refresh(), len(parsed), len(ran)) == ([], 0, 1)
    page.run(3, "wait(40);")
    assert (page.refresh(), len(parsed), len(ran)) == ([4, 5], 1, 4)
    assert page[5].answer.value == "51"


def test_a_broken_cell_gives_way_to_its_last_good_version_but_stops_the_export(folder):
    page = PageNotebook("wait(5);", "getTime()", "%export out.txt")
    page.run_all()
    page[0].text = "wait(7"
    answer = page.run(1)
    assert answer.value == "5"
    assert "cell 1 (`wait(7`) fails, so this goes on with its last good version" in answer.err
    refusal = page.run(2).error
    assert "nothing was exported, because cell 1 (`wait(7`) fails" in refusal
    assert "cell 1:1:7: error[E100]" in refusal
    assert (folder / "out.txt").read_text() == script_of("wait(5);")
    page.restart()
    answer = page.run(1)
    assert (answer.value, "without it" in answer.err) == ("0", True)


@pytest.mark.parametrize(("typed", "task"), [("", "refresh"), ("wait(1);", "stage")])
def test_neither_an_empty_cell_nor_text_that_is_being_typed_is_a_last_good_version(typed, task):
    page = PageNotebook(ShownCell(typed, facts={"isEdited": True}), "getTime()")
    page.ask(task, page[1].id)
    page.run(0, "wait(1")
    assert "so this goes on without it" in page.run(1).err


def test_a_version_that_the_panel_has_played_unedited_stands_in():
    page = PageNotebook("wait(5);", "getTime()")
    page.ask("stage", page[1].id)
    page.run(0, "wait(")
    assert page.run(1).value == "5"


def test_the_kernel_names_the_first_cell_that_each_output_depends_on():
    texts = ["wait(1);", "%reset", "getTime()", "wait(2);\n%reset", "%%twente\nclass main { }"]
    page = PageNotebook(*texts, "%reset\nwait(soon);", "getTime()", "%undo", "getTime()")
    page.run_all()
    ids = [cell.id for cell in page.cells]
    firsts = [first and ids.index(first) for first in page.ask("plan")["current"].values()]
    assert firsts == [None, 1, 1, 1, 4, 5, 3, None, None]


def test_an_export_is_dimmed_for_other_code_or_files_but_not_for_a_number_or_a_restart():
    page = PageNotebook("wait(1);", "%vars", "%export out.txt")
    export = page[2]
    page.run_all()
    page.cells.insert(0, ShownCell("# Title", kind="markdown"))
    page.run(2, "%scene")
    assert export.id in page.ask("plan")["current"]
    export.facts = {"hasError": True}  # That may name a cell by its number.
    assert 3 in page.dimmed()
    page.restart()
    for has_read_files in True, False:
        export.facts = {"readFiles": has_read_files}
        plan = page.ask("plan")
        assert (export.id in plan["dim"], export.id in plan["current"]) == (has_read_files, False)


def test_a_failure_before_the_reset_does_not_count_and_is_not_even_run(folder):
    endless = "%limit steps 1e15\nwhile (true) { }"
    page = PageNotebook(endless, "wait(", "%reset\nwait(3);", "%export out.txt")
    assert page.run(3).err == ""
    assert (folder / "out.txt").read_text() == script_of("wait(3);")
    del page.cells[0]
    compiled = page.compiled()
    assert (compiled.status, compiled.out) == (0, script_of("wait(3);"))
    assert "left out, as it stands before a %reset" in compiled.err


def test_a_failure_counts_again_when_the_reset_is_undone():
    page = PageNotebook("wait(1);", "wait(", "%reset", "%undo", "%export out.txt")
    assert "because cell 2" in page.run(4).error
    assert page.compiled().status == 1


def test_tags_and_list_magics_mean_what_they_mean_on_the_command_line():
    page = PageNotebook(
        'comment("a");',
        ShownCell('comment("skipped");', ["skip-execution"]),
        ShownCell('%reset\ncomment("failed"); assert(false);', ["raises-exception"]),
        *('comment("b");', 'comment("c");', 'comment("d");', "%undo", "%drop 2", "%script"),
    )
    for _ in range(2):  # Running `%undo` again takes back nothing more.
        page.run_all()
        assert commands_of(page[-1].answer.out) == ["----- a", "----- c"]
    assert page.compiled().out == page[-1].answer.out
    assert "not part of the scene" in page.run(1).err


def test_outputs_follow_and_an_assert_comes_to_fail_and_to_hold():
    page = PageNotebook("double x := 1;", "print(x);", "assert(x < 5);", "print(x, x);")
    page.run(0), page.run(1)
    page.run(0, "double x := 9;")
    page.refresh()
    assert page[1].answer.out == "9\n"
    assert "cell 3:1:8: error[E507]" in page[2].answer.error
    assert page[3].outputs == []  # It has never had an output, and does not fail.
    page.run(0, "double x := 2;")
    page.refresh()
    assert page[2].outputs == []


def test_a_view_or_another_scene_leaves_the_outputs_below_alone():
    page = PageNotebook("wait(1);", "%vars", "getTime()", "%reset\nwait(2);", "getTime()")
    page.run_all()
    page.run(1, "%scene")
    assert page.refresh() == []
    page.run(0, "wait(3);")
    assert page.refresh() == [1, 2]


def test_a_changed_import_makes_the_outputs_below_stale(folder):
    page = PageNotebook('import("n.spinner");', "n")
    page.run_all()
    assert "E601" in page[0].answer.error
    (folder / "n.spinner").write_text("double n := 4;")
    page.refresh()
    assert (page[0].outputs, page[1].answer.value) == ([], "4")


@pytest.mark.parametrize("line", ["%export a.txt", "%plot --save a.png", "%load b.spinner"])
def test_refreshing_never_writes_or_loads(folder, line):
    (folder / "b.spinner").write_text("wait(1);")
    page = PageNotebook("wait(1);", line)
    page.run_all()
    for path in folder.iterdir():
        path.unlink()
    page.run(0, "wait(2);")
    assert page.refresh() == []
    assert page.ask("refresh", page[1].id) == {}
    assert (page.dimmed(), list(folder.iterdir())) == ([1], [])


def test_refresh_off_only_dims_also_after_a_restart():
    page = PageNotebook("wait(1);", "getTime()", "%refresh off")
    page.run_all()
    for _ in range(2):
        page.run(0, "wait(2);")
        assert (page.refresh(), 1 in page.dimmed()) == ([], True)
        page.restart()
    page.run(2, "%refresh on")
    page.refresh()
    assert page[1].answer.value == "2"


def test_autoplot_holds_from_its_line_on():
    page = PageNotebook("setup(); wait(1);", QUIET, "wait(1);")
    assert [len(page.run(index).pictures) for index in (2, 1, 0)] == [0, 0, 1]
    del page.cells[1]
    page.refresh()
    assert page[1].answer.pictures


@pytest.mark.parametrize(("stop", "retries"), [(KeyboardInterrupt, 0), (Postponed, 1)])
def test_a_cell_is_tried_again_only_if_it_was_not_the_user_who_stopped_it(
    monkeypatch, stop, retries
):
    page = PageNotebook("wait(1);", "wait(20);", "getTime()")
    page.run(0)

    def stopped(machine, checked):
        raise stop

    with monkeypatch.context() as patch:
        patch.setattr(Machine, "run", stopped)
        assert page.run(2).error
    answer = page.run(2)
    assert answer.value == str(1 + 20 * retries)
    assert ("cell 2 (`wait(20);`) was interrupted" in answer.err) != retries
    page[1].tags = ["any tag"]
    assert (1 in page.refresh()) == retries
    page.run(1)
    assert page.run(2).value == "21"


def test_two_notebooks_on_one_kernel_keep_their_scenes():
    first = PageNotebook("wait(1);", "getTime()")
    second = PageNotebook("wait(20);", "getTime()", session=first.session, name="other.ipynb")
    assert [page.run(1).value for page in (first, second, first)] == ["1", "20", "1"]


def test_the_panel_gets_the_whole_scene_of_the_active_cell_once():
    page = PageNotebook("setup();", "wait(1000);", "%plot", "%reset\ncreateDiscs(1); wait(500);")
    answer = page.ask("stage", page[0].id)
    assert answer["outputs"][-1]["data"]["text/plain"].startswith("The stage: 6 discs, 0 s to 1 s.")
    assert answer["ids"] == [cell.id for cell in page.cells[:3]]
    page[2].text = "%plot speed"
    assert "outputs" not in page.ask("stage", page[2].id, staged=answer["stamp"])
    other = page.ask("stage", page[3].id, staged=answer["stamp"])
    assert (
        other["outputs"][-1]["data"]["text/plain"]
        == "The stage: 1 disc, 0 s to 0.5 s. Disc 1 does not move."
    )


@pytest.mark.parametrize(("text", "cells"), [("wait(2);", 2), ("%reset\nwait(", 1)])
def test_a_reset_that_was_edited_away_ends_the_panels_scene_only_as_a_stand_in(text, cells):
    page = PageNotebook("wait(1);", "%reset")
    page.run_all()
    page[1].text = text
    assert len(page.ask("stage", page[0].id)["ids"]) == cells


def test_sections_are_named_by_the_heading_above_or_the_first_comment(folder):
    page = PageNotebook(
        ShownCell("# Piece\n## The *opening*\n```\n# no heading\n```", kind="markdown"),
        "// Not this\nwait(1);",
        "wait(2); /* The answer */",
        ShownCell("## Coda", kind="markdown"),
        *("double x;", "wait(4);", "wait(8);"),
    )
    page.compiled()
    assert [section[:3] for section in spinner.run_file("scene.ipynb")._timeline.sections] == [
        ("The opening", 0, 1),
        ("The answer", 1, 3),
        ("Coda", 3, 7),
        ("wait(8);", 7, 15),
    ]


@pytest.mark.parametrize("magic", ["%plot", "%play"])
def test_cell_takes_this_cells_span_or_the_nearest_above(magic):
    page = PageNotebook("setup(); wait(1000);", f"wait(2000);\n{magic} --cell", "double x;", "")
    for answer in page.run(1), page.run(3, f"{magic} --cell"):
        assert "6 discs, 1 s to 3 s" in answer.shown


def test_discs_that_do_nothing_replace_only_a_file_that_has_followed_the_page(folder):
    (folder / "old.txt").write_text(script_of("wait(70);"))
    page = PageNotebook("setup();", "wait(5);", "%export new.txt")
    page.run(2)
    page[1].text = ""
    assert "the scene is empty" in page.run(2, "%export old.txt").error
    page[0].text = ""
    assert "the scene is empty" in page.run(2, "%export new.txt").error
    page[0].text = "setup();"
    assert not page.run(2).error


def test_an_export_spares_a_recording_that_its_scene_plays_further_down(folder):
    (folder / "rain.wav").write_text("precious")
    page = PageNotebook("setup(); wait(5);", "%export rain.wav", 'setFile(1, "Rain");')
    assert "error[E601]" in page.run(1).error
    assert (folder / "rain.wav").read_text() == "precious"
    page[2].text = '// setFile(1, "rain");\n%reset\nsetup(); setFile(1, "rain");'
    assert not page.run(1).error  # The next scene may play what this one made.


def test_a_refresh_keeps_the_sliders_and_moves_only_one_whose_global_has_changed():
    page = PageNotebook("double a := 10; double b := 700;", "%interact a=0:50 b=1:999")
    first, second, shown = widgets_of(page.run(1))
    assert (second.value - second.min) % second.step == 0  # Or a browser would move it.
    first.value = 30
    page.run(0, "double a := 10; double b := 20;")
    page.refresh()
    assert widgets_of(page[1].answer)[0] is first
    assert shown.outputs[-1]["text"].endswith("double a := 30;\ndouble b := 20;\n")
    page.run(0, "double a := 10; double b := 40;")
    second.value = 5  # Before the refresh comes.
    page.refresh()
    assert second.value == 5
    assert widgets_of(page.run(1))[0].value == 10
    assert first.comm is None


def test_the_reset_in_a_last_good_version_excuses_no_failure_above():
    page = PageNotebook("assert(false);", "%reset", "%export out.txt")
    page.run(1)
    page[1].text = "wait("
    assert "because cell 1" in page.run(2).error
    assert "cell 1:1:8: error[E507]" in page.compiled().err


def test_a_failure_between_two_resets_of_one_cell_does_not_count(folder):
    page = PageNotebook("%reset\nwait(soon);\n%reset\nwait(3);", "%export out.txt")
    page.run_all()
    assert "E201" in page[0].answer.error
    assert (folder / "out.txt").read_text() == page.compiled().out == script_of("wait(3);")


@pytest.mark.parametrize("magic", ["%reset", "%limit steps 50"])
def test_a_section_is_not_named_after_a_magic(magic):
    page = PageNotebook("double x;", f"{magic}\nsetup(); wait(5);", "wait(6);", "%play --mute")
    stage = data_of(page.run(3).displays[0]["text/html"])
    page.compiled()
    cli("render", page.name, "-o", "a.html", "--mute")
    for scene in stage, data_of(Path("a.html").read_text()):
        assert [section["name"] for section in scene["sections"]] == ["cell 2", "wait(6);"]


def test_nor_is_it_named_after_a_folder(folder):
    (folder / "a.spinner").write_text("%reset\nwait(5);")
    cli("render", folder / "a.spinner", "-o", "a.html")
    assert data_of(Path("a.html").read_text())["sections"][0]["name"] == "a.spinner"


def test_two_notebooks_on_one_kernel_each_work_in_their_own_folder(folder):
    pages, session = [], PageNotebook().session
    for name, text in ("a", "wait(x);"), ("b", "wait(-1);"):
        (folder / name).mkdir()
        (folder / name / "lib.spinner").write_text(text)
        (file := folder / name / "scene.ipynb").touch()
        cells = 'double x := 1; import("lib.spinner");', "%interact x=1:9"
        pages.append(PageNotebook(*cells, session=session, name=str(file)))
    slider, shown = widgets_of(pages[0].run(1))
    assert "E503" in pages[1].run(0).error
    slider.value = 5
    assert shown.outputs[-1]["text"].endswith("double x := 5;\n")


def test_an_interrupted_second_run_leaves_the_first_in_the_scene(monkeypatch):
    page = PageNotebook("wait(20);", "getTime()")
    page.run(0)
    with monkeypatch.context() as patch:
        patch.setattr(Machine, "run", mock.Mock(side_effect=KeyboardInterrupt))
        assert page.run(0).error
    answer = page.run(1)
    assert (answer.value, answer.err) == ("20", "")


def test_undoing_a_reset_brings_back_only_the_failures_of_the_scene_that_it_ended():
    page = PageNotebook("wait(", "%reset\nwait(1);", "%reset", "%undo", "%export out.txt")
    assert not page.run(4).error
    assert Path("out.txt").read_text() == page.compiled().out == script_of("wait(1);")


def test_a_refresh_takes_a_failure_back_before_the_next_cell():
    page = PageNotebook("double x := 1;", "x := 99; assert(false);", "%help x")
    page.run_all()
    page[2].had_output = True
    page.run(0, "double x := 2;")
    page.refresh()
    assert "99" not in page[2].answer.shown
    assert "2" in page[2].answer.shown


def test_a_long_refresh_makes_way_after_a_cell(monkeypatch):
    monkeypatch.setattr(session, "_BATCH_SECONDS", -1)
    page, delivered = PageNotebook("1", "2"), []
    page.ask("refresh", deliver=delivered.append, ids=[cell.id for cell in page.cells])
    assert [each["id"] for each in delivered] == [page[0].id]


def test_a_value_of_a_slider_that_fails_is_not_blamed_on_a_change_above():
    page = PageNotebook("double R := 5;", "wait(1); assert(R < 8);", "%interact R=1:10:1")
    slider, shown = widgets_of(page.run(2))
    slider.value = 9
    assert "E507" in shown.outputs[-1]["text"]
    assert "replaying" not in shown.outputs[-1]["text"]
