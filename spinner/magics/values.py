"""The variables and expressions among the words of `%plot` and `%interact`."""

import re
from collections.abc import Sequence

from spinner.base.diagnostics import did_you_mean, error
from spinner.base.disk.reads import Reads
from spinner.base.parsing.lexemes import WORD
from spinner.base.source import Source, Span, shorten
from spinner.scene.magic import MagicLine
from spinner.timeline.timeline import Timeline
from spinner.tracing.curves import CurveRecorder
from spinner.tracing.formula import Formula
from spinner.tracing.subject import Subject
from spinner.views.options import PANELS, Selection, usual_end


def values_among(words: Sequence[str]) -> list[str]:
    return [word for word in words if word not in PANELS]


def add_curves(
    timeline: Timeline, selection: Selection, subject: Subject, line: MagicLine, reads: Reads
) -> None:
    """Give the timeline the curves of those panels that are none of the usual ones."""
    if not (texts := values_among(selection.panels)):
        return
    if any(re.fullmatch("[-+*/%<>=!,]+|and|or|not", text) for text in texts):
        hint = f'Write `"{shorten(" ".join(texts))}"`.'
        raise error("E100", "an expression with spaces must stand in quotes", hint=hint)
    subject.declare_all()
    wanted = {
        text: None
        if re.fullmatch(WORD, text)
        else Formula(_span_of(text, line), subject.machine, reads)
        for text in texts
    }
    known = set(subject.machine.environment.variables)
    _, start, end = selection.window(timeline, usual_end(timeline))
    recorder = CurveRecorder(subject.machine, wanted, start, end)
    with subject.watched_by(recorder, subject.first_cell_for(start)):
        known |= recorder.names_met
    for text, formula in wanted.items():
        if formula:
            formula.raise_if_hopeless(has_had_value=bool(recorder.curves[text].series))
        elif text in recorder.text_names and not recorder.curves[text].series:
            raise error(
                "E308",
                f"`{text}` cannot be plotted, because it is text",
                hint=f"`%trace {text}` shows its values.",
            )
        elif text not in known:
            usual = f"The plots are {', '.join(PANELS)}, and those of your variables."
            hint = did_you_mean(text, [*PANELS, *known]) or usual
            raise error("E503", f"there is no plot or variable `{text}`", hint=hint)
    timeline.curves = recorder.curves


def _span_of(text: str, line: MagicLine) -> Span:
    offset = line.span.text.find(text, len(line.magic.name) + 1)
    if offset < 0:  # It was typed with quotes in its middle.
        return Span(Source("the expression", text), 0, len(text))
    start = line.span.start + offset
    return Span(line.span.source, start, start + len(text))
