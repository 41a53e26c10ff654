"""In a real browser, the export and the outputs follow whatever is done to the page."""

import re

import nbformat
from playwright.sync_api import expect

import spinner
from support import cli
from support.lab import write_notebook
from support.stage import write_tone

STALE, EDITED = re.compile("spinner-stale"), re.compile("spinner-edited")
ENDLESS = "%limit steps 1e15\nwhile (true) { }"
#: Gives a measure once it has stayed the same for twenty animation frames.
AT_REST = """async (measure) => {
  for (let still = 0, last; still < 20; last = measure()) {
    await new Promise(requestAnimationFrame);
    still = measure() === last ? still + 1 : 0;
  }
  return measure() }"""


def assert_export_is_the_pages(lab, folder, index):
    lab.run(index)
    lab.command("docmanager:save")
    compiled = cli("compile", folder / "scene.ipynb")
    assert (compiled.status, compiled.out) == (0, (folder / "out.txt").read_text())


def test_edits_moves_deletions_undos_and_restarts(open_in_both, folder):
    lab = open_in_both(["double x := 2;", "x := x * 10;", "x++;", "wait(x);", "%export out.txt"])

    def check(seconds, export_at=4):
        expect(lab.output(export_at - 1)).to_contain_text(f"0 s to {seconds} s")
        expect(lab.cell(export_at - 1)).not_to_have_class(STALE)
        assert_export_is_the_pages(lab, folder, export_at)

    lab.run(3)  # Starting in the middle.
    check(0.021)
    lab.run(0, "double x := 3;")
    expect(lab.cell(4)).to_have_class(STALE)
    assert (folder / "out.txt").read_text() == spinner.run("wait(21);").script
    check(0.031)
    lab.select(1)
    lab.command("notebook:move-cell-down")
    check(0.04)
    lab.select(1)
    lab.evaluate("panel.model.sharedModel.undoManager.stopCapturing()")  # Or one undo takes both.
    lab.command("notebook:delete-cell")
    check(0.03, 3)
    lab.command("notebook:undo-cell-action")
    check(0.04)
    lab.edit(0, "double x := 4;")
    expect(lab.cell(0)).to_have_class(EDITED)
    lab.restart()
    assert_export_is_the_pages(lab, folder, 4)
    check(0.05)
    lab.run(0)
    expect(lab.cell(0)).not_to_have_class(EDITED)


def test_merges_splits_and_a_reload_of_an_older_notebook(open_in_lab, page, folder):
    lab = open_in_lab(["wait(1);", "wait(20);", "getTime()", "%export out.txt"])
    lab.run_all()
    lab.command("docmanager:save")
    older = (folder / "scene.ipynb").read_text()
    lab.edit(1, "wait(300);")
    lab.select(0)
    lab.command("notebook:merge-cell-below")
    expect(lab.output(1)).to_contain_text("301")
    assert_export_is_the_pages(lab, folder, 2)
    lab.edit(0, "wait(1);\nwait(4000);")
    lab.evaluate("panel.content.activeCell.editor.setCursorPosition({line: 1, column: 0})")
    lab.command("notebook:split-cell-at-cursor")
    expect(lab.output(2)).to_contain_text("4001")
    assert_export_is_the_pages(lab, folder, 3)
    (folder / "scene.ipynb").write_text(older)
    lab.evaluate("await panel.context.revert()")
    lab.run(3)
    assert (folder / "out.txt").read_text() == spinner.run("wait(21);").script
    expect(lab.output(2)).to_contain_text("21")


def test_errors_plots_and_sliders_follow_but_unrun_cells_stay_empty(open_in_both, page):
    start = "double R := 500; setup(); seek(1, 1, R); wait(R);"
    lab = open_in_both([start, "assert(R < 600);", "%plot", "%interact R=1:999", "print(R);"])
    lab.run(2), lab.run(3)
    slider = lab.output(3).locator(".noUi-handle").element_handle()
    lab.run(0, start.replace("500", "550"))
    expect(lab.output(3)).to_contain_text("double R := 550;")
    expect(page.locator(".spinner-stale")).to_have_count(0)
    assert slider.evaluate("handle => handle.isConnected")  # It may be in the user's hand.
    old_plot = lab.output(2).locator("img").get_attribute("src")
    lab.run(0, start.replace("500", "700"))
    expect(lab.output(1)).to_contain_text("cell 2:1:8: error[E507]")
    expect(lab.output(2).locator("img")).not_to_have_attribute("src", old_plot)
    expect(lab.output(3)).to_contain_text("double R := 700;")
    expect(lab.output(2)).to_contain_text("cell 2 (`assert(R < 600);`) fails")
    lab.run(0, start)
    expect(lab.output(1)).to_have_text("")
    expect(lab.output(3)).to_contain_text("double R := 500;")
    expect(lab.output(4)).to_have_text("")
    assert lab.evaluate("panel.content.activeCellIndex") == 0
    assert lab.evaluate("[...panel.model.cells].map(c => c.executionCount)") == [
        5,
        None,
        1,
        2,
        None,
    ]
    lab.command("docmanager:save")
    nbformat.validate(nbformat.from_dict(lab.evaluate("panel.model.toJSON()")))


def test_opening_runs_nothing_and_refresh_off_only_dims(open_in_lab, page):
    saved = nbformat.v4.new_code_cell("getTime()")
    saved.outputs = [nbformat.v4.new_output("stream", name="stdout", text="old")]
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda f: sent.append(str(f))))
    lab = open_in_lab(["wait(5);", saved, "%refresh off"])
    lab.evaluate("await panel.sessionContext.session.kernel.requestKernelInfo()")
    assert sent
    assert not any("execute_request" in frame for frame in sent)
    lab.run(0)
    expect(lab.cell(1)).to_have_class(STALE)
    lab.run(0)
    expect(lab.output(1)).to_have_text("old")
    lab.run(2, "%refresh on")
    expect(lab.output(1)).to_contain_text("5")


def test_a_run_or_an_interrupt_goes_ahead_of_an_endless_refresh(open_in_lab):
    lab = open_in_lab(["double x := 1;", "x", ENDLESS, "x + 10"])

    lab.run(1)
    lab.wait_until_stuck()
    lab.run(0, "double x := 2;")
    expect(lab.output(1)).to_contain_text("2")
    lab.wait_until_stuck()
    lab.command("notebook:interrupt-kernel")
    lab.run(3)
    expect(lab.output(3)).to_contain_text("cell 3 (`%limit steps 1e15`) was interrupted")
    expect(lab.output(3)).to_contain_text("12")


def test_what_the_user_looks_at_stays_in_place_when_an_output_above_grows(open_in_lab, page):
    lines = "for (double i := 1; i <= n; i++) print(i);"
    lab = open_in_lab(["double n := 2;", lines, *["// " + "\n" * 25] * 4, "n"])
    lab.run_all()
    lab.edit(0, "double n := 20;")
    lab.select(6)
    lab.evaluate("await panel.content.scrollToCell(panel.content.activeCell, 'end')")
    top = "panel.content.activeCell.node.getBoundingClientRect().top"
    before = lab.evaluate(f"await ({AT_REST})(() => {top})")
    lab.command("notebook:run-cell")
    page.wait_for_function(
        "jupyterapp.shell.currentWidget.model.cells.get(1).outputs.toJSON()[0].text.includes('20')"
    )
    expect(page.locator(".jp-Cell-outputWrapper[style*=min-height]")).to_have_count(0)
    assert abs(lab.evaluate(f"await ({AT_REST})(() => {top})") - before) < 3


def test_either_of_two_views_can_be_closed(open_in_lab, page):
    lab = open_in_lab(["wait(1);", "getTime()"])
    for closed, time in (0, 20), (1, 300):
        lab.command("docmanager:clone")
        expect(page.locator(".jp-NotebookPanel")).to_have_count(2)
        page.evaluate(
            """index => {
            const views = [...jupyterapp.shell.widgets("main")].filter(each => each.context);
            views[index].dispose(); jupyterapp.shell.activateById(views[1 - index].id) }""",
            closed,
        )
        page.wait_for_function("jupyterapp.shell.currentWidget?.content?.activeCell")
        lab.edit(0, f"wait({time});")
        lab.run(1)
        expect(lab.output(1)).to_contain_text(str(time))


def test_a_console_sees_the_scene_but_is_not_part_of_it(open_in_lab, page):
    lab = open_in_lab(["wait(5);", "getTime()"])
    lab.command("notebook:create-console")
    page.wait_for_function("jupyterapp.shell.currentWidget?.console?.sessionContext.isReady")
    lab.evaluate("await panel.console.inject('wait(100); getTime()')")
    console = page.locator(".jp-CodeConsole")
    expect(console).to_contain_text("105")
    expect(console).to_contain_text("lines from a console are not part of it")
    lab.cell(1).locator(".cm-content").click()
    page.keyboard.press("Shift+Enter")
    expect(lab.output(1).locator(".jp-OutputArea-output")).to_have_text("5")


def test_two_notebooks_on_one_kernel_each_keep_their_scene(open_in_lab, page, folder):
    lab = open_in_lab(["wait(5);", "getTime()"])
    lab.run(1)
    write_notebook(folder / "other.ipynb", ["wait(70);", "getTime()"])
    kernel = lab.evaluate("panel.sessionContext.session.kernel.id")
    for name, time in ("other.ipynb", "70"), ("scene.ipynb", "5"):
        options = {"path": f"{folder.name}/{name}", "kernel": {"id": kernel}}
        lab.evaluate(f"void await jupyterapp.commands.execute('docmanager:open', {options})")
        page.wait_for_function(
            """path => { const { context } = jupyterapp.shell.currentWidget;
            return context.path === path && context.sessionContext.isReady }""",
            arg=options["path"],
        )
        lab.run(1)
        assert lab.evaluate("panel.sessionContext.session.kernel.id") == kernel
        assert lab.outputs()[-1]["data"]["text/plain"] == time


def test_a_notebook_that_is_moved_reads_and_writes_in_its_new_folder(open_in_both, folder):
    (folder / "new place").mkdir()
    write_tone(folder / "new place/rain.wav", 440)
    scene = 'createDiscs(1); setFile(1, "rain"); setSpeed(1, 1); wait(100);'
    lab = open_in_both([scene, "%play", "%export out.txt"])
    lab.run(1)
    expect(lab.output(1).locator(".notes")).to_contain_text('There is no sample "rain"')
    moved = f"{folder.name}/new place/scene.ipynb"
    lab.evaluate(
        f"void await jupyterapp.serviceManager.contents.rename(panel.context.path, '{moved}')"
    )
    expect(lab.output(1).locator(".notes")).to_have_text("")
    lab.run(2)
    assert [path.parent.name for path in folder.rglob("out.txt")] == ["new place"]


def test_a_change_from_another_browser_is_refreshed_there_and_only_staged_here(open_in_lab, page):
    lab = open_in_lab(["createDiscs(2); wait(1000);", "wait(2000);", "getTime()"])
    lab.run_all()
    page.locator(".spinner-stage-button").click()
    expect(page.locator(".spinner-stage-host .length")).to_have_text("/ 0:03.0")
    # This is how the shared document gets a change that jupyter-collaboration delivers.
    delete = "(change) => { change.local = false; panel.model.sharedModel.deleteCell(1) }"
    lab.evaluate(f"panel.model.sharedModel.ydoc.transact({delete})")
    expect(page.locator(".spinner-stage-host .length")).to_have_text("/ 0:01.0")
    lab.evaluate("await panel.sessionContext.session.kernel.requestKernelInfo()")
    assert lab.outputs()[-1]["data"]["text/plain"] == "3000"
    expect(lab.cell(1)).to_have_class(STALE)
