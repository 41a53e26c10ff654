"""What JupyterLab and Notebook 7 save passes nbval, and a change to it does not."""

import shutil

import nbformat
from playwright.sync_api import expect

from support.checking import edit, nbval, replacing, with_everything


def run_each(lab, cells):
    """Run All would stop at the first exercise."""
    for index, cell in enumerate(cells):
        if isinstance(cell, str) or "raises-exception" in cell.metadata.get("tags", []):
            lab.run(index)


def test_a_saved_notebook_passes_elsewhere_also_when_it_was_refreshed(
    open_in_both, folder, tmp_path_factory
):
    elsewhere, cells = tmp_path_factory.mktemp("elsewhere"), with_everything(folder)
    lab = open_in_both([*cells, "wait(7);"])  # The last cell is never run.
    run_each(lab, cells)
    lab.command("docmanager:save")
    shutil.copy(folder / "scene.ipynb", elsewhere / "run.ipynb")

    lab.run(2, cells[2].replace("500", "700"))
    expect(lab.output(7)).to_contain_text("slow")  # It had no output before.
    exports = sum("%export" in cell or "--save" in cell for cell in map(str, cells))
    expect(lab.page.locator(".jp-NotebookPanel:visible .spinner-stale")).to_have_count(exports)
    lab.command("docmanager:save")
    shutil.copy(folder / "scene.ipynb", elsewhere / "refreshed.ipynb")

    shutil.copy(folder / "own.spinner", elsewhere)
    edit(elsewhere / "run.ipynb", elsewhere / "changed.ipynb", replacing("(1, 2, R", "(1, -7, R"))
    checked = nbval(elsewhere)
    assert checked.failed.keys() == {"changed", "refreshed"}
    assert checked.failed["changed"].keys() == {4}
    assert "now:   at 0 s, disc 1 seeks to -7 in 500 ms" in checked.failed["changed"][4]
    assert checked.skipped["run"].keys() == {3, len(cells) - 1}  # `%load` has added a cell.
    (why,) = checked.failed["refreshed"].values()
    assert "If its output is pale" in why
    assert nbformat.read(elsewhere / "refreshed.ipynb", 4).cells[7].outputs[0].text == "slow\n"


def test_a_change_to_a_merged_cell_or_a_pale_export_fails(open_in_lab, folder):
    cells = ["%reset", "double x := 1;", "wait(10);", "wait(20);", "wait(300);\n%export out.txt"]
    lab = open_in_lab(cells)
    lab.run_all()
    for upper in 0, 1:
        lab.select(upper)
        lab.command("notebook:merge-cell-below")
    lab.settle()
    lab.command("docmanager:save")
    edit(folder / "scene.ipynb", folder / "merged.ipynb", replacing("20", "21"))
    edit(folder / "scene.ipynb", folder / "export.ipynb", replacing("300", "301"))
    checked = nbval(folder)
    assert {name: [*cells] for name, cells in checked.failed.items()} == {
        "merged": [1],
        "export": [2],
    }
    assert "scene" not in checked.skipped
