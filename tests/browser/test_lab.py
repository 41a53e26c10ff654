"""The kernel, the extension and the stage in a real JupyterLab."""

import re

from playwright.sync_api import expect

import spinner
from support.lab import open_document


def colour_of(page, word):
    span = page.locator(".cm-line span", has_text=re.compile(f"^{re.escape(word)}$")).first
    return span.evaluate("span => getComputedStyle(span).color")


def drag_the_slider_to_its_end(page):
    handle = page.locator(".noUi-handle")
    handle.hover()
    page.mouse.down()
    page.mouse.move(1290, handle.bounding_box()["y"], steps=5)
    page.mouse.up()


def test_the_export_follows_insertions_edits_moves_and_deletions(open_in_lab, page, folder):
    first = "double RATE := 500;\ncreateDiscs(2); // two"
    move, inserted = "seek(1, 1, RATE); wait(RATE);", "setSpeed(2, -1); wait(250);"
    lab = open_in_lab([first, move, "%interact RATE=100:1000:50", "%export out.txt"])
    lab.run_all()

    def exported(index):
        lab.run(index)
        return (folder / "out.txt").read_text()

    assert len({colour_of(page, word) for word in ("double", "500", "// two", "seek")}) == 4

    lab.select(0)
    lab.command("notebook:insert-cell-below")
    lab.run(1, inserted)
    first = first.replace("500", "700")
    lab.run(0, first)
    expected = spinner.run(f"{first}\n{inserted}{move}").script
    assert exported(4) == expected

    # The refresh moves the slider's handle, which must be at rest before it is grabbed.
    expect(page.locator(".widget-output")).to_contain_text("double RATE := 700;")
    drag_the_slider_to_its_end(page)
    expect(page.locator(".widget-output")).to_contain_text("double RATE := 1000;")
    expect(page.locator(".widget-output img")).to_be_visible()
    assert exported(4) == expected

    lab.select(1)
    lab.command("notebook:move-cell-down")
    assert exported(4) == spinner.run(f"{first}\n{move}{inserted}").script
    lab.select(1)
    lab.command("notebook:delete-cell")
    assert exported(3) == spinner.run(f"{first}\n{inserted}").script
    lab.run(1, "")
    assert exported(3) == spinner.run(first).script


def test_sliders_and_the_stage_survive_a_reload(open_in_lab, page):
    lab = open_in_lab(["double R := 50; setup(); wait(R);", "%interact R=10:90", "%play"])
    lab.run_all()
    lab.command("docmanager:save")
    lab.reload()
    expect(page.locator(".wheel")).to_have_count(6)
    drag_the_slider_to_its_end(page)
    expect(page.locator(".widget-output")).to_contain_text("double R := 90;")


def test_a_word_that_may_be_a_name_is_coloured_by_its_place(open_in_lab, page):
    open_in_lab(["double n; for (text t in {'a'}) { any(n); }"])
    assert colour_of(page, "text") == colour_of(page, "double")
    assert colour_of(page, "in") == colour_of(page, "for")
    assert colour_of(page, "any") != colour_of(page, "for")


def test_spinner_files_are_highlighted(open_in_lab, page, folder):
    (folder / "moves.spinner").write_text("while (true) { wait(25); } // on")
    open_document(page, f"{folder.name}/moves.spinner")
    assert len({colour_of(page, word) for word in ("while", "25", "// on")}) == 3


def test_other_kernels_get_no_order(open_in_lab):
    ask = "print(bool({'cellOrder', 'spinner'} & {*get_ipython().kernel.get_parent()['metadata']}))"
    lab = open_in_lab([ask], kernel="python3", language="python")
    lab.run_all()
    assert lab.outputs()[0]["text"] == "False\n"


def test_the_editor_indents_after_an_opening_brace_and_dedents_at_a_closing_one(open_in_lab, page):
    lab = open_in_lab([""])
    lab.cell(0).locator(".cm-content").click()
    page.keyboard.type("while (true) {\nif (x) {\nwait(1);\n}\n}")
    text = lab.evaluate("panel.model.cells.get(0).sharedModel.getSource()")
    assert text == "while (true) {\n    if (x) {\n        wait(1);\n    }\n}"


def test_a_guests_cell_has_its_own_keywords(open_in_lab, page):
    open_in_lab(["%%vinl\nforward size;", "while (true) { }"])
    assert colour_of(page, "forward") == colour_of(page, "while")


def test_an_error_in_a_narrow_notebook_keeps_its_words_and_its_mark(open_in_lab, page):
    line = "setup(); /* 🎵 <b>long</b> enough to be wrapped twice */ setSpeed(1, spede * 2);"
    lab = open_in_lab([line, "setGain(master, 2);", "wait(1)\nwait(2);"])
    lab.evaluate("void (panel.content.node.style.maxWidth = '400px')")
    for index, marked in enumerate(["spede", "setGain(master, 2)", "\u00a0"]):
        lab.run(index)
        expect(lab.output(index).locator("mark")).to_have_text(marked)
    message = lab.output(0).locator("pre")
    expect(message).to_contain_text(line)
    broken_words = """(pre) => [...pre.childNodes].flatMap((node) =>
      [...node.data?.matchAll(/\\w+/g) ?? []].filter(({ 0: word, index }) => {
        const range = new Range();
        range.setStart(node, index), range.setEnd(node, index + word.length);
        return range.getClientRects().length > 1;
      }))"""
    assert message.evaluate(broken_words) == []
    assert message.evaluate("pre => pre.scrollWidth <= pre.clientWidth && pre.clientHeight > 60")


def luminance(colour):
    """By the formula of WCAG 2."""
    parts = [float(each) / 255 for each in re.findall(r"[\d.]+", colour)[:3]]
    linear = [
        each / 12.92 if each <= 0.04045 else ((each + 0.055) / 1.055) ** 2.4 for each in parts
    ]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def test_magics_are_legible_in_the_dark_theme(open_in_lab, page):
    lab = open_in_lab(["%plot speed"])
    for theme in "Dark", "Light":
        lab.command("apputils:change-theme", theme=f"JupyterLab {theme}")
        expect(page.locator("body")).to_have_attribute("data-jp-theme-name", f"JupyterLab {theme}")
        expect(page.locator("#jupyterlab-splash")).to_have_count(0)
        editor = lab.cell(0).locator(".jp-InputArea-editor")
        ground = editor.evaluate("editor => getComputedStyle(editor).backgroundColor")
        dark, light = sorted(map(luminance, [ground, colour_of(page, "%plot speed")]))
        assert (light + 0.05) / (dark + 0.05) > (4.5 if theme == "Dark" else 4)
