"""Makes room at a scene's end for the reverb to die away."""

from spinner.base.source import Source, Span
from spinner.timeline.commands import SPEED, Branch, Command
from spinner.timeline.timeline import Timeline
from spinner.views.options import Selection
from spinner.views.sound import REVERB_SECONDS

#: The stage's captions say what has stopped the discs.
_CAUSE = Source("the export", "--ring-out")


def rung_out(timeline: Timeline, selection: Selection) -> tuple[Timeline, Selection]:
    """Return a scene whose discs stop where the selection ends, and which then goes on."""
    end = selection.window(timeline).end
    if not end:
        return timeline, selection
    stop = Command(end, "all", SPEED, 0.0, 0.0, Span(_CAUSE, 0, len(_CAUSE.text)), Branch())
    longer = Timeline(
        [*(each for each in timeline.commands if each.time < end), stop],
        timeline.disc_count,
        end + round(REVERB_SECONDS * 1000),
        [each for each in timeline.activity if each.time <= end],
    )
    longer.sections, longer.faces = timeline.sections, timeline.faces
    return longer, selection._replace(end=longer.end)
