"""Places the boxes and arrows of a state diagram, so that no text meets a line or another text.

A body's states stand in a column. An arrow to the next state goes straight down. Any other has a
row of its own: it leaves its box to the right, under its condition, and joins a vertical lane
that leads to its target. Each target has one lane, inside the body that declares it.

Measures are pixels, and y grows downwards.
"""

import textwrap
from dataclasses import dataclass, field
from typing import NamedTuple

from spinner.base.source import shorten
from spinner.guests.empath import tree
from spinner.guests.empath.views.looks import title_of, width_of

TITLE_SIZE = 9.5
SMALL_SIZE = 8.5
LINE_HEIGHT = 15
HEADING_HEIGHT = 28
PADDING = 10
ANY_STATE = "any state"

_INDENT = 26
_GAP = 10
_LANE_WIDTH = 12
_ARROW_ROOM = 14
_LETTERS_PER_LINE = 30

Point = tuple[float, float]


@dataclass
class Box:
    #: None for the box from which a body's `*` transitions leave.
    state: tree.State | None
    left: float
    top: float
    right: float
    bottom: float
    is_initial: bool = False


class Caption(NamedTuple):
    left: float
    top: float
    lines: list[str]

    @property
    def right(self) -> float:
        return self.left + max(width_of(line, SMALL_SIZE) for line in self.lines)

    @property
    def bottom(self) -> float:
        return self.top + LINE_HEIGHT * len(self.lines)


@dataclass
class Arrow:
    target: tree.State
    caption: Caption
    #: Its corners, from its source to its head. Only the first, until it has a lane.
    points: list[Point]


@dataclass
class DiagramLayout:
    #: Each before those inside it, so the entity's comes first.
    boxes: list[Box] = field(default_factory=list)
    arrows: list[Arrow] = field(default_factory=list)


def lay_out(entity: tree.State) -> DiagramLayout:
    layout = DiagramLayout()
    _place_state(layout, entity, 4, 4, 0)
    return layout


def subtitle_of(state: tree.State) -> str:
    """Return the name of a state that goes by a label, since the code and the trace use that."""
    name = shorten(state.name, 36)
    return "" if name == title_of(state) else name


def _heading_width(state: tree.State) -> float:
    width = 2 * PADDING + width_of(title_of(state), TITLE_SIZE, is_bold=True)
    subtitle = subtitle_of(state)
    return width + PADDING + width_of(subtitle, SMALL_SIZE) if subtitle else width


def _is_plain(state: tree.State | None) -> bool:
    return not (state and (state.inner or state.wildcards))


def _place_state(
    layout: DiagramLayout, state: tree.State, left: float, top: float, width: float
) -> Box:
    box = Box(state, left, top, left + max(width, _heading_width(state)), top + HEADING_HEIGHT)
    layout.boxes.append(box)
    if not _is_plain(state):
        right, bottom = _place_inside(layout, state, left + _INDENT, box.bottom + 2)
        box.right, box.bottom = max(box.right, right + PADDING), bottom + PADDING
    return box


def _place_inside(layout: DiagramLayout, state: tree.State, left: float, top: float) -> Point:
    """Place a body's states, arrows and lanes. Return their lower right corner."""
    first_arrow = len(layout.arrows)
    boxes = []
    if state.wildcards:
        right = left + 2 * PADDING + width_of(ANY_STATE, SMALL_SIZE)
        boxes.append(Box(None, left, top, right, top + HEADING_HEIGHT))
        layout.boxes.append(boxes[-1])
        top = _place_exits(layout, boxes[-1], state.wildcards, None)
    width = max(map(_heading_width, filter(_is_plain, state.inner)), default=0)
    for inner, following in zip(state.inner, [*state.inner[1:], None], strict=False):
        boxes.append(_place_state(layout, inner, left, top, width))
        boxes[-1].is_initial = inner is state.initial
        top = _place_exits(layout, boxes[-1], inner.exits, following)
    arrows = layout.arrows[first_arrow:]
    right = max([box.right for box in boxes] + [arrow.caption.right for arrow in arrows])
    return _place_lanes(arrows, boxes, right), boxes[-1].bottom


def _place_exits(
    layout: DiagramLayout, box: Box, exits: list[tree.Transition], following: tree.State | None
) -> float:
    """Start the arrows that leave a box, which grows to hold them. Return where the next begins."""
    texts = {each: _text(each, n if len(exits) > 1 else 0) for n, each in enumerate(exits, 1)}
    straight = next((each for each in exits if each.target is following), None)
    # The rows lie below the arrow that comes in, and below those that come out of inner states.
    y = box.top + (HEADING_HEIGHT / 2 + 7 if box.state else 0)
    if not _is_plain(box.state):
        y = box.bottom - PADDING - 4
    for transition in exits:
        if transition is not straight:
            caption = Caption(box.right + 8, y, texts[transition])
            y = caption.bottom + 2
            layout.arrows.append(Arrow(transition.target, caption, [(box.right, y)]))
            box.bottom = max(box.bottom, y + 8)
            y += 6
    if not straight:
        return box.bottom + _GAP
    x = box.left + 18
    caption = Caption(x + 10, box.bottom + 7, texts[straight])
    top = caption.bottom + 8
    layout.arrows.append(Arrow(straight.target, caption, [(x, box.bottom), (x, top)]))
    return top


def _place_lanes(arrows: list[Arrow], boxes: list[Box], right: float) -> float:
    """Finish the arrows that lead to these boxes. Return the right edge of their lanes."""
    bundles = []
    for box in boxes:
        if joining := [each for each in arrows if each.target is box.state and not each.points[1:]]:
            heights = [box.top + HEADING_HEIGHT / 2, *(each.points[0][1] for each in joining)]
            bundles.append((min(heights), max(heights), box, joining))
    lanes: list[list[tuple[float, float]]] = []
    # With the short lanes inside, few lines cross. Lanes that do not meet share a column.
    for top, bottom, box, joining in sorted(bundles, key=lambda each: each[1] - each[0]):
        meets = (any(a < bottom + 8 and top < b + 8 for a, b in spans) for spans in lanes)
        column = next((n for n, is_taken in enumerate(meets) if not is_taken), len(lanes))
        if column == len(lanes):
            lanes.append([])
        lanes[column].append((top, bottom))
        x, y = right + _ARROW_ROOM + column * _LANE_WIDTH, box.top + HEADING_HEIGHT / 2
        for arrow in joining:
            arrow.points += [(x, arrow.points[0][1]), (x, y), (box.right, y)]
    return right + _ARROW_ROOM + (len(lanes) - 1) * _LANE_WIDTH if lanes else right


def _text(transition: tree.Transition, number: int) -> list[str]:
    """Return a transition's caption. Of several from one box, the numbers give the order."""
    condition = shorten(transition.condition.span.text, 100)
    lines = textwrap.wrap(f"{number}. {condition}" if number else condition, _LETTERS_PER_LINE)
    if not transition.action:
        return lines
    action = f"/ {shorten(transition.action.span.text, 60)}"
    if len(lines[-1]) + len(action) < _LETTERS_PER_LINE:
        return [*lines[:-1], f"{lines[-1]} {action}"]
    return lines + textwrap.wrap(action, _LETTERS_PER_LINE)
