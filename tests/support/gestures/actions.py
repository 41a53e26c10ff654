"""What a user can do to a notebook. A gesture is a name and two numbers, so a list repeats."""

import random
import re
from typing import NamedTuple

import nbformat

#: Three scenes. The waits are long, so that a stage seldom plays to its end.
START = [
    "double BEAT := 500;\ndouble x := 1;",
    "createDiscs(1);\nseek(1, x, BEAT);\nwait(BEAT * 100);",
    'x := x * 2;\nprint(x);\n%plot position\nprint("after");',
    "wait(BEAT * 200);\ngetTime()",
    "%export out.txt",
    nbformat.v4.new_markdown_cell("## Second"),
    '%reset\ndouble BEAT := 300;\nimport("part.spinner");',
    "// Chorus\nwait(BEAT * 300);\nprint(x);",
    "// Chorus\nwait(BEAT * 300);\nprint(x);",
    "%reset\ndouble x := 7;\nwait(x * 10000);",
]
TEXTS = [
    *(text for text in START if isinstance(text, str)),
    *("x++;\nx", "%vars", "%script", "%play --mute", "assert(x < 3);", "wait(", ""),
    *("double x := 4;", "wait(60000);", "getTime()", "%interact x=1:9:1"),
]
LINES = ["wait(70000);", "print(x);", "x++;", "// A note", "wait(1"]
TAGS = [None, None, ["raises-exception"], ["skip-execution"], ["points:2"]]
_FEWEST_CELLS, _MOST_CELLS = 6, 14


class Gesture(NamedTuple):
    name: str
    #: Both are taken modulo what there is to choose from.
    cell: int = 0
    choice: int = 0


def written(gestures):
    return ",".join(f"{name}:{cell}:{choice}" for name, cell, choice in gestures)


def parsed(text):
    parts = (each.split(":") for each in text.split(","))
    return [Gesture(name, int(cell), int(choice)) for name, cell, choice in parts]


ACTIONS, _WEIGHTS = {}, {}


def random_gestures(seed, count):
    chance = random.Random(seed)
    names = chance.choices([*_WEIGHTS], [*_WEIGHTS.values()], k=count)
    if seed % 3:  # Most runs begin with music.
        names[:3] = "toggle_panel", "loop", "play"
    return [Gesture(name, chance.randrange(60), chance.randrange(420)) for name in names]


def action(weight):
    """Declare a gesture. It gets the notebook with the chosen cell active, and its choice."""

    def declare(function):
        ACTIONS[function.__name__], _WEIGHTS[function.__name__] = function, weight
        return function

    return declare


def _count(lab):
    return lab.evaluate("panel.model.cells.length")


def _text(lab):
    return lab.evaluate("panel.content.activeCell.model.sharedModel.getSource()")


def _enter(lab, start=0, end=None):
    """Give the keyboard to the active cell's editor, with this stretch of its text selected."""
    lab.evaluate(
        f"""void await (async (notebook, cell) => {{
          await notebook.scrollToCell(cell, "smart");
          await cell.ready;
          if (cell.model.type === "markdown") cell.rendered = false;
          notebook.mode = "edit";
          const {{ editor }} = cell;
          editor.focus();
          editor.setSelection({{
            start: editor.getPositionAt({start}), end: editor.getPositionAt({end or start}) }});
          cell.model.sharedModel.undoManager?.stopCapturing();
        }})(panel.content, panel.content.activeCell)"""
    )


# In a cell's text


@action(10)
def type_digit(lab, choice):
    digits = [found.start() for found in re.finditer("[1-9]", _text(lab))]
    if digits:
        _enter(lab, at := digits[choice % len(digits)], at + 1)
        lab.page.keyboard.type(str(1 + choice % 7))


@action(4)
def type_line(lab, choice):
    _enter(lab)
    lab.page.keyboard.insert_text(LINES[choice % len(LINES)] + "\n")


@action(5)
def type_over(lab, choice):
    _enter(lab, 0, len(_text(lab)))
    text = TEXTS[choice % len(TEXTS)]
    lab.page.keyboard.insert_text(text) if text else lab.page.keyboard.press("Backspace")


@action(2)
def type_and_undo(lab, choice):
    type_line(lab, choice)
    lab.page.keyboard.press("Control+z")


@action(6)
def undo(lab, choice):
    _enter(lab)
    lab.page.keyboard.press("Control+z")


@action(2)
def redo(lab, choice):
    _enter(lab)
    lab.page.keyboard.press("Control+Shift+z")


# Running


@action(8)
def run(lab, choice):
    lab.command("notebook:run-cell")


@action(8)
def shift_enter(lab, choice):
    _enter(lab)
    # The key does not tell when its command has ended.
    lab.evaluate(
        """void (window.keyDone = new Promise((done) => {
          const hear = (commands, { id, result }) => {
            if (!id.endsWith("run-cell-and-select-next")) return;
            commands.commandExecuted.disconnect(hear);
            result.finally(done);
          };
          jupyterapp.commands.commandExecuted.connect(hear) }))"""
    )
    lab.page.keyboard.press("Shift+Enter")
    lab.page.evaluate("keyDone")


@action(1)
def run_all(lab, choice):
    lab.command("notebook:run-all-cells")


@action(2)
def change_file_and_run(lab, choice):
    """Files are looked at only when something runs."""
    (lab.folder / "part.spinner").write_text(f"double x := {1 + choice % 3};")
    if lab.evaluate("panel.content.activeCell.model.type") != "code":
        lab.command("notebook:change-cell-to-code")
    run(lab, choice)


# The list of cells


@action(5)
def split(lab, choice):
    breaks = [found.end() for found in re.finditer("\n(?=.)", _text(lab))]
    if breaks and _count(lab) < _MOST_CELLS:
        _enter(lab, breaks[choice % len(breaks)])
        lab.command("notebook:split-cell-at-cursor")


@action(4)
def merge(lab, choice):
    if _count(lab) > _FEWEST_CELLS:
        lab.command(f"notebook:merge-cell-{'above' if choice % 2 else 'below'}")


@action(4)
def move(lab, choice):
    lab.command(f"notebook:move-cell-{'up' if choice % 2 else 'down'}")


@action(2)
def cut(lab, choice):
    if _count(lab) > _FEWEST_CELLS:
        lab.command("notebook:cut-cell")


@action(2)
def copy(lab, choice):
    lab.command("notebook:copy-cell")


@action(3)
def paste(lab, choice):
    if _count(lab) < _MOST_CELLS:
        lab.command("notebook:paste-cell-below")


@action(2)
def insert(lab, choice):
    if _count(lab) < _MOST_CELLS:
        lab.command("notebook:insert-cell-above")


@action(2)
def delete(lab, choice):
    if _count(lab) > _FEWEST_CELLS:
        lab.command("notebook:delete-cell")


@action(4)
def undo_cells(lab, choice):
    lab.command("notebook:undo-cell-action")


@action(1)
def redo_cells(lab, choice):
    lab.command("notebook:redo-cell-action")


@action(2)
def change_type(lab, choice):
    is_code = lab.evaluate("panel.content.activeCell.model.type") == "code"
    kind = ("markdown", "raw")[choice % 2] if is_code else "code"
    lab.command(f"notebook:change-cell-to-{kind}")


@action(2)
def change_tags(lab, choice):
    tags = TAGS[choice % len(TAGS)]
    change = f"setMetadata('tags', {tags})" if tags else "deleteMetadata('tags')"
    lab.evaluate(f"void panel.content.activeCell.model.{change}")


@action(2)
def clear(lab, choice):
    lab.command("notebook:clear-cell-output" if choice % 5 else "notebook:clear-all-cell-outputs")


@action(5)
def run_and_hurry(lab, choice):
    """Go on at once, while the run or its refresh is under way."""
    lab.evaluate("void jupyterapp.commands.execute('notebook:run-cell')")
    lab.page.wait_for_timeout(choice % 5 * 30)
    following = [type_digit, undo, run, split, merge, move, delete, clear, restart]
    following[choice % len(following)](lab, choice)


# The file and the kernel


@action(2)
def save(lab, choice):
    """The server saves a shared notebook by itself, and does not always answer a request to."""
    lab.evaluate("void (panel.model.collaborative || await panel.context.save())")


@action(0.8)
def reload(lab, choice):
    save(lab, choice)
    lab.load(lab.address_of(lab.evaluate("panel.context.localPath")))


@action(0.7)
def revert(lab, choice):
    lab.evaluate("void await panel.context.revert()")


@action(1)
def rename(lab, choice):
    name = f"scene {choice}.ipynb"
    lab.evaluate(f"void await panel.context.rename('{name}')")
    lab.page.wait_for_function(
        "name => jupyterapp.shell.currentWidget.sessionContext.session.path.endsWith(name)",
        arg=name,
    )


@action(1)
def restart(lab, choice):
    lab.restart()


# The stage


def _click(lab, selector, choice=0):
    buttons = lab.page.locator(f".spinner-stage-host {selector}")
    if count := buttons.count():
        buttons.nth(choice % count).dispatch_event("click")


@action(1.5)
def toggle_panel(lab, choice):
    lab.command("spinner:toggle-stage")


@action(2)
def play(lab, choice):
    _click(lab, ".play")


@action(2)
def loop(lab, choice):
    _click(lab, ".section", choice)


@action(2)
def switch_scene(lab, choice):
    _click(lab, ".spinner-switch-scene")
