"""Makes the extension's requests to a session in this process, for tests of the kernel."""

from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

import nbformat

from spinner_kernel.interrupts import error_content, report
from spinner_kernel.output import CellOutput
from spinner_kernel.requests import read_request
from spinner_kernel.session import Session
from support import cli
from support.notebooks import Answer

_ids = count()


@dataclass(eq=False)
class ShownCell:
    text: str
    tags: list = field(default_factory=list)
    kind: str = "code"
    id: str = field(default_factory=lambda: f"id{next(_ids)}")
    outputs: list = field(default_factory=list)
    stamp: str | None = None
    had_output: bool = False
    #: Further fields to send.
    facts: dict = field(default_factory=dict)

    @property
    def answer(self):
        messages = [(each["output_type"], each) for each in self.outputs]
        errors = ["\n".join(each["traceback"]) for each in self.outputs if "traceback" in each]
        return Answer(messages, "".join(errors), [])

    @property
    def seen(self):
        """Its outputs, without the prompt number."""
        return [{k: v for k, v in each.items() if k != "execution_count"} for each in self.outputs]


class PageNotebook:
    def __init__(self, *cells, session=None, name="scene.ipynb"):
        self.cells = [ShownCell(each) if isinstance(each, str) else each for each in cells]
        self.session = session or Session()
        self.name, self.file = name, str(Path(name).absolute())

    def __getitem__(self, index):
        return self.cells[index]

    def restart(self):
        self.session = Session()

    def metadata(self, task, **more):
        cells = [
            {"id": c.id, "kind": c.kind, "text": c.text, "tags": [*c.tags]}
            | ({} if task == "run" else {"stamp": c.stamp, "hadOutput": c.had_output})
            | c.facts
            for c in self.cells
        ]
        where = {"notebook": self.name, "file": self.file}
        return {"spinner": {"task": task, "cells": cells, **where, **more}}

    def run(self, index, text=None):
        """Run a cell, without the refresh that follows in a browser."""
        cell = self.cells[index]
        cell.text = cell.text if text is None else text
        outputs = []
        output = CellOutput(
            lambda kind, content: outputs.append({"output_type": kind, **content}), 1
        )
        request = read_request(self.metadata("run") | {"cellId": cell.id})
        failure, answer = self.session.run(cell.text, "", request, output)
        output.close()
        if failure:
            assert "fault in spinner-kernel" not in report(failure)[1], failure
            outputs.append({"output_type": "error", **error_content(failure)})
        cell.outputs, cell.stamp, cell.had_output = outputs, answer["stamp"], True
        return cell.answer

    def run_all(self):
        for index, cell in enumerate(self.cells):
            if cell.kind == "code" and "skip-execution" not in cell.tags:
                self.run(index)

    def ask(self, task, id=None, deliver=None, **more):
        request = read_request(self.metadata(task, **more)).page
        failure, answer = self.session.serve(request, id, deliver)
        assert not failure, report(failure)
        return answer

    def dimmed(self):
        dim = self.ask("plan")["dim"]
        return [index for index, cell in enumerate(self.cells) if cell.id in dim]

    def refresh(self, one_at_a_time=False):
        """Return the indices of the cells that were asked for."""
        plan, by_id = self.ask("plan"), {cell.id: cell for cell in self.cells}
        answers = []
        if one_at_a_time:  # As an older copy of the extension does.
            answers = [self.ask("refresh", id) | {"id": id} for id in plan["ask"]]
        while rest := plan["ask"][len(answers) :]:
            self.ask("refresh", deliver=answers.append, ids=rest)
        for answer in answers:
            cell = by_id[answer["id"]]
            cell.outputs, cell.stamp = answer["outputs"], answer["stamp"]
        return [index for index, cell in enumerate(self.cells) if cell.id in plan["ask"]]

    def compiled(self, down_to=None):
        """Return what `spinner compile` gives for the cells before this index."""
        new = {"code": nbformat.v4.new_code_cell, "markdown": nbformat.v4.new_markdown_cell}
        cells = [new[c.kind](c.text, metadata={"tags": c.tags}) for c in self.cells[:down_to]]
        nbformat.write(nbformat.v4.new_notebook(cells=cells), self.name)
        return cli("compile", self.name)
