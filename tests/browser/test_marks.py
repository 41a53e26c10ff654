"""Each cell's mark says what its outputs were made from. test_gestures.py tries this at random."""

import shutil

import nbformat
from playwright.sync_api import expect

from support import ROOT
from support.checking import PET, execute
from support.lab import LabNotebook, open_document

BEAT = ["double BEAT := 500;", "wait(BEAT); getTime()"]


def marks(lab):
    """Return each code cell's state, or "pale" where its outputs are dimmed."""
    lab.settle()
    return lab.evaluate(
        """panel.content.widgets.filter((cell) => cell.model.type === "code").map(({ node }) =>
          node.classList.contains("spinner-stale") ? "pale" : node.dataset.spinnerState)"""
    )


def test_an_edit_is_marked_after_an_undo_and_through_a_reload(open_in_lab, page):
    lab = open_in_lab(BEAT)
    lab.run_all()
    lab.cell(0).get_by_text("500").dblclick()
    page.keyboard.insert_text("900")
    assert marks(lab) == ["edited", "stale"]
    lab.run(1)
    assert marks(lab) == ["current", "current"]
    lab.cell(0).locator(".cm-content").click()
    page.keyboard.press("Control+z")
    expect(lab.cell(0)).to_contain_text("500")
    expect(lab.output(1)).to_contain_text("900")
    lab.command("docmanager:save")
    lab.reload()
    assert marks(lab) == ["edited", "stale"]
    lab.edit(0, "double BEAT := 900;")
    assert marks(lab) == ["current", "current"]


def test_an_export_turns_pale_only_for_other_code_or_for_files(open_in_lab, folder):
    (folder / "own.spinner").write_text("wait(1);")
    with_file = '%reset\nimport("own.spinner");\n%export b.txt'
    scene = 'createDiscs(1); setFile(1, "bell"); wait(5);'
    lab = open_in_lab([scene, "%vars", "%export a.txt", with_file])
    lab.run_all()
    lab.run(1, "%scene")
    lab.select(0)
    lab.command("notebook:insert-cell-above")
    lab.command("notebook:change-cell-to-markdown")
    assert marks(lab) == ["current"] * 4
    lab.restart()
    lab.run(1)
    assert marks(lab) == ["current", "current", "current", "pale"]
    lab.run(1, scene.replace("5", "6"))
    assert marks(lab)[2] == "pale"
    lab.run(1, scene)
    assert marks(lab)[2] == "current"


def test_a_cut_cell_that_is_brought_back_and_pasted_too_counts_twice(open_in_lab):
    lab = open_in_lab(["wait(1);", "wait(20);", "getTime()"])
    lab.run_all()
    lab.select(1)
    for command in "cut-cell", "undo-cell-action":
        lab.command(f"notebook:{command}")
    lab.select(0)
    lab.command("notebook:paste-cell-below")
    assert marks(lab) == ["current"] * 4
    expect(lab.output(1)).to_contain_text("0.001 s to 0.021 s")
    expect(lab.output(2)).to_contain_text("0.021 s to 0.041 s")


def test_a_notebook_of_an_older_release_opens_with_its_marks(open_in_lab, page, folder):
    shutil.copy(ROOT / "tests/documents/0.2.0/piece.ipynb", folder)
    open_document(page, f"{folder.name}/piece.ipynb")
    lab = LabNotebook(page)
    assert marks(lab) == ["current", "current", "pale", "edited", "unrun", "stale"]
    assert not lab.evaluate("panel.model.dirty")
    lab.run_all()
    assert marks(lab) == ["current"] * 6
    lab.command("docmanager:save")
    assert "spinner_marks" not in (folder / "piece.ipynb").read_text()


def test_records_hold_in_a_format_without_ids_and_nonsense_is_replaced(open_in_lab, page, folder):
    lab = open_in_lab([*BEAT, "BEAT"])
    lab.run_all()
    lab.edit(1, "getTime()")
    lab.command("docmanager:save")
    saved = nbformat.read(folder / "scene.ipynb", 4)
    saved.nbformat_minor = 4
    saved.cells[0].metadata.spinner_record = {"id": 3, "depth": -1}
    for cell in saved.cells:
        del cell["id"]
    nbformat.write(saved, folder / "old.ipynb")
    lab.open(f"{folder.name}/old.ipynb")
    assert marks(lab) == ["current", "edited", "stale"]


def test_outputs_that_another_program_has_made_open_as_current(open_in_lab, folder):
    lab = open_in_lab(BEAT)
    lab.command("docmanager:save")
    execute(shutil.copy(folder / "scene.ipynb", folder / "executed.ipynb"))
    lab.open(f"{folder.name}/executed.ipynb")
    assert marks(lab) == ["current", "current"]


def test_typing_during_a_refresh_only_marks_and_a_blank_cell_is_never_stale(open_in_lab):
    lab = open_in_lab([BEAT[0], "", BEAT[1]])
    lab.run_all()
    lab.settle()
    lab.evaluate(
        """void panel.sessionContext.session.kernel.anyMessage.connect((_, { msg }) => {
          if (msg.metadata.spinner?.task !== "refresh") return;
          setTimeout(() => panel.model.cells.get(1).sharedModel.setSource("wait(")) })"""
    )
    lab.run(0, "double BEAT := 900;")
    assert marks(lab) == ["current", "edited", "stale"]
    assert [output["output_type"] for output in lab.outputs()] == ["execute_result", "display_data"]
    lab.run(0, "%refresh off")
    lab.run(1, "")
    assert marks(lab)[1] == "unrun"


def test_a_cell_that_is_cleared_while_it_runs_gets_all_its_outputs(open_in_lab):
    lab = open_in_lab(['print("first");\ngetTime()'])
    lab.evaluate(
        """void panel.model.cells.get(0).outputs.changed.connect((outputs) => {
          if (!outputs.length || panel.wasCleared) return;
          panel.wasCleared = true;
          queueMicrotask(() => jupyterapp.commands.execute("notebook:clear-cell-output")) })"""
    )
    lab.run(0)
    assert marks(lab) == ["current"]
    assert [output["output_type"] for output in lab.outputs()] == ["stream", "execute_result"]


def test_a_refresh_that_a_restart_cuts_short_is_made_again(open_in_lab, folder):
    (folder / "own.spinner").write_text("wait(1);")
    lab = open_in_lab(["double x := 1;", '%limit steps 1e15\nimport("own.spinner");', "x"])
    lab.run_all()
    lab.settle()
    (folder / "own.spinner").write_text("while (true) { }")
    lab.run(0, "double x := 2;")
    lab.wait_until_stuck()
    (folder / "own.spinner").write_text("wait(1);")
    lab.restart()
    expect(lab.output(2)).to_contain_text("2")
    assert marks(lab) == ["current"] * 3


def test_sliders_outlive_a_rename_and_after_a_restart_say_what_to_do(open_in_lab, page):
    start = "double R := 5; setup(); wait(R);"
    lab = open_in_lab([start, "%interact R=1:9:1", f"%%empath\n{PET}"])
    lab.run_all()
    lab.output(1).locator(".noUi-handle").press("ArrowRight")
    expect(lab.output(1)).to_contain_text("double R := 6;")
    lab.evaluate("await panel.context.rename('other.ipynb')")
    lab.run(0, f"{start} wait(1);")
    lab.settle()
    expect(lab.output(1)).to_contain_text("double R := 6;")

    words = page.get_by_text("Run the cell to use them again")
    expect(words).to_have_count(0)
    lab.restart()
    for index in 1, 2:
        expect(lab.output(index).locator(words)).to_be_visible()
        expect(lab.output(index).locator("img:visible")).to_be_visible()
    expect(page.locator(".jupyter-widgets-disconnected:visible")).to_have_count(0)
    lab.run(1)
    expect(words).to_have_count(0)
    expect(lab.output(1).locator(".noUi-handle")).to_be_visible()
