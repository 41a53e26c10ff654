"""What the page shows once it has settled, and the five properties that this must have."""

import json
import re
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from support.pages import PageNotebook, ShownCell
from support.stage import data_of

_LOOK = """async () => {
  const panel = jupyterapp.shell.currentWidget;
  const cells = panel.content.widgets.map(({ model, node }) => ({
    id: model.id, kind: model.type, text: model.sharedModel.getSource(),
    tags: model.getMetadata("tags") ?? [], outputs: model.outputs?.toJSON() ?? [],
    state: model.type === "code" ? node.dataset.spinnerState : "",
    is_dimmed: node.classList.contains("spinner-stale"),
  }));
  const player = document.querySelector(".spinner-stage-host .spinner-stage")?.spinnerStage;
  const stage = player && {
    is_playing: player.isPlaying, looped: player.loop?.cellId ?? null, end: player.scene.end,
    sections: player.scene.sections.map((section) => section.cellId),
  };
  return { cells, stage, active: panel.content.activeCellIndex }
}"""
_WARNING = re.compile("so this goes on with|nothing was exported, because cell")

_TYPING = {"type_digit", "type_line", "type_over", "undo", "redo"}
_RUNS = {"run", "shift_enter", "run_all", "change_file_and_run"}
_HARMLESS = {
    *("save", "reload", "rename", "restart", "type_and_undo", "copy", "select"),
    *("toggle_panel", "play", "loop", "switch_scene"),
}
_ASKS_FOR_ANOTHER_PIECE = {"toggle_panel", "reload", "switch_scene"}


class Cell(NamedTuple):
    id: str
    kind: str
    text: str
    tags: list
    outputs: list
    state: str
    is_dimmed: bool

    @property
    def exports(self):
        return self.kind == "code" and "%export" in self.text

    @property
    def resets(self):
        return self.kind == "code" and "%reset" in self.text and not self.is_skipped

    @property
    def is_skipped(self):
        return "skip-execution" in self.tags

    @property
    def fails(self):
        return any(output["output_type"] == "error" for output in self.outputs)


class Stage(NamedTuple):
    is_playing: bool
    looped: str | None
    end: int
    sections: list

    @property
    def is_kept(self):
        return self.is_playing or bool(self.looped)


class View(NamedTuple):
    """What one browser shows."""

    cells: list[Cell]
    stage: Stage | None
    active: int

    @property
    def states(self):
        return [(cell.state, cell.is_dimmed) for cell in self.cells]

    @property
    def shared(self):
        """All that another browser on the same notebook must show too."""
        return [cell._replace(outputs=comparable(cell.outputs)) for cell in self.cells]

    def scenes_of(self, ids):
        """Return the ids of all the cells in the scenes that hold these, by the text alone."""
        scenes = [set()]
        for cell in self.cells:
            if cell.resets:
                scenes.append(set())
            scenes[-1].add(cell.id)
        return {id for scene in scenes if scene & {*ids} for id in scene}


def look(lab):
    lab.settle()
    seen = lab.page.evaluate(_LOOK)
    stage = seen.get("stage") and Stage(**seen["stage"])
    return View([Cell(**cell) for cell in seen["cells"]], stage, seen["active"])


def comparable(outputs):
    """Return outputs without what differs from one run to the next, or by how they were sent."""
    plain = []
    for output in outputs:
        kind, data = output["output_type"], output.get("data", {})
        if kind == "stream" and plain and plain[-1][0] == output["name"]:
            plain[-1][1] += output["text"]
        elif kind == "stream":
            plain.append([output["name"], output["text"]])
        elif kind == "error":
            plain.append([kind, "\n".join(output["traceback"])])
        elif "application/vnd.jupyter.widget-view+json" in data:
            return [*plain, ["sliders"]]  # They stay where they were, and so does their picture.
        elif data:  # A long run leaves an empty output where its progress was.
            pictures = [data.get(each, "").strip() for each in ("text/html", "image/png")]
            plain.append([kind, data.get("text/plain"), *map(hash, pictures)])
    return plain


@lru_cache(maxsize=8)
def _run_all(page_as_json, imported):
    """Run a copy in a fresh kernel, in the test's own folder."""
    Path("part.spinner").write_text(imported)
    page = PageNotebook(*(ShownCell(*each) for each in json.loads(page_as_json)))
    for index, cell in enumerate(page.cells):
        if cell.kind == "code" and cell.text.strip():
            Path("out.txt").unlink(missing_ok=True)
            page.run(index)
    return page


def run_all(view, folder):
    cells = [(cell.text, cell.tags, cell.kind, cell.id) for cell in view.cells]
    return _run_all(json.dumps(cells), (folder / "part.spinner").read_text())


def check_truth(view, fresh):
    is_edit_above = False
    for number, (cell, expected) in enumerate(zip(view.cells, fresh.cells, strict=True), 1):
        shown, right = comparable(cell.outputs), comparable(expected.outputs)
        where = f"Truth: cell {number} is {cell.state}"
        if cell.state == "current" and _WARNING.search(str(right)):
            assert _WARNING.search(str(shown)), f"{where}, and lacks the warning: {shown}"
        elif cell.state == "current":
            # That refusal depends on whether the file was there, and not on the page.
            is_refused = cell.exports and "the scene is empty, so" in str(shown)
            assert shown == right or is_refused, f"{where}, and shows {shown} in place of {right}"
        elif cell.state == "stale":
            assert cell.is_dimmed or is_edit_above, f"{where}, and nothing shows that"
        elif cell.kind == "code":
            assert cell.state == "edited" or not shown, f"{where}, and shows {shown}"
        is_edit_above |= cell.state == "edited"


def is_refreshing(name, before, after):
    """Say whether a gesture has run code or changed the code cells' order or tags."""
    if name in _RUNS and before.cells[before.active].kind == "code":
        return True
    old, new = ([(cell.id, cell.kind, cell.tags) for cell in x.cells] for x in (before, after))
    return [each for each in old if each[1] == "code"] != [x for x in new if x[1] == "code"]


def check_progress(name, before, after):
    for number, cell in enumerate(after.cells, 1):
        is_behind = cell.state in ("stale", "edited") and not (cell.exports or cell.is_skipped)
        assert not is_behind, f"Progress: cell {number} is still {cell.state}"
    ran = before.cells[before.active]
    if name in _RUNS - {"run_all"} and ran.kind == "code" and ran.text.strip():
        assert after.cells[before.active].state == "current", (
            "Progress: the cell that ran is behind"
        )
    has_run = before.cells[before.active].state in ("current", "stale")
    if name in ("split", "merge") and has_run:
        old = {cell.id for cell in before.cells} - {before.cells[before.active].id}
        blank = [cell.text for cell in after.cells if cell.id not in old and cell.state == "unrun"]
        assert not blank, f"Progress: {blank} had run before the {name}"


def check_precision(name, before, after):
    if name in _HARMLESS:
        assert after.states == before.states, f"Precision: {before.states} became {after.states}"
    if name not in _TYPING or len(before.cells) != len(after.cells):
        return
    pairs = list(zip(before.cells, after.cells, strict=True))
    edited = [index for index, (old, new) in enumerate(pairs) if old.text != new.text]
    is_reached = False
    for index, (old, new) in enumerate(pairs):
        if old.text.startswith("%reset") and old.resets and old.state == "current":
            is_reached &= old.fails
        is_reached |= index in edited
        is_marked = old.state == "current" and new.state != "current"
        assert is_reached or not is_marked, f"Precision: an edit has marked cell {index + 1}"


def check_restraint(name, before, folder):
    if (folder / "out.txt").exists():
        ran = before.cells if name == "run_all" else [before.cells[before.active]]
        is_asked = name in {*_RUNS, "run_and_hurry"} and any("%export" in cell.text for cell in ran)
        assert is_asked, "Restraint: a file was written, though no export was run"
        (folder / "out.txt").unlink()


def check_stage(name, before, after, fresh):
    old, new = before.stage, after.stage
    if not (old and new and old.is_kept) or name in _ASKS_FOR_ANOTHER_PIECE:
        return
    if old.looped and name != "loop":
        assert new.looped in (old.looped, None), f"Stage: the loop has jumped to {new.looped}"
        if old.looped in _right_stage(after, fresh, old.looped).get("cells", ()):
            assert new.looped, "Stage: the loop has ended"
            assert new.is_playing == old.is_playing or name == "play", "Stage: it has stopped"
    if new.is_kept and old.sections and new.sections:
        is_same = before.scenes_of(old.sections) & after.scenes_of(new.sections)
        assert is_same, "Stage: another piece plays"


def check_stage_is_current(view, fresh, follows_cursor):
    """After a refresh, the panel has its scene as a fresh kernel gives it."""
    below, above = view.cells[view.active :], view.cells[: view.active][::-1]
    active = [cell.id for cell in below + above if cell.kind == "code"]
    ids = view.stage and (active if follows_cursor else view.stage.sections)
    if ids and (right := _right_stage(view, fresh, ids[0])):
        shown = {"end": view.stage.end, "cells": view.stage.sections}
        assert shown == right, f"Stage: it has {shown} in place of {right}"


def _right_stage(view, fresh, id):
    """Return a cell's scene, or {} where last good versions or typed text may make it another."""
    is_sound = not any(cell.answer.error for cell in fresh.cells)
    is_run = all(cell.state != "edited" for cell in view.cells)
    if not (is_sound and is_run and any(c.id == id and c.kind == "code" for c in view.cells)):
        return {}
    scene = data_of(fresh.ask("stage", id)["outputs"][-1]["data"]["text/html"])
    return {"end": scene["end"], "cells": [section["cellId"] for section in scene["sections"]]}
