"""The diagram and the plot, measured as matplotlib draws them."""

import random
from itertools import combinations, pairwise

import pytest
from matplotlib.transforms import Bbox

from spinner.base.source import Source, Span
from spinner.guests.empath import history
from spinner.guests.empath.check.program import check
from spinner.guests.empath.events import Event
from spinner.guests.empath.parser import parse
from spinner.guests.empath.pet import Pet
from spinner.guests.empath.views import diagram, life
from spinner.guests.empath.views.layout import lay_out


def pet_of(text):
    return Pet(check(parse(Span(Source("pet", text), 0, len(text)))), 1000)


def random_body(chance, name, outer, depth):
    """Return a body's text. Its transitions lead to its own states and to the outer ones."""
    own = [f"{name}{'abcd'[n]}" for n in range(chance.randint(0 if depth else 2, 4 - depth))]
    targets = own + outer
    conditions = ["true", "tick 3 && !tick 2", " || ".join(["tick 12345"] * 5)]
    moves = [
        f"transition {chance.choice([*own, '*'])} to {chance.choice(targets)} "
        f"if ({chance.choice(conditions)}){chance.choice(['', ' / act()'])};"
        for _ in range(chance.randint(0, 2 * len(own) + 1))
    ]
    states = [
        f"state {each}{chance.choice(['', ' label ' + chr(34) + 'WWW mmm' + chr(34)])};"
        for each in own
    ]
    bodies = [
        random_body(chance, each, targets, depth + 1) for each in own if chance.random() < 0.5
    ]
    return f"{name} {{ event act() {{}} {' '.join(states + moves + bodies)} }}"


@pytest.mark.parametrize("seed", range(12))
def test_no_text_of_a_diagram_meets_another_or_an_arrow(seed):
    text = "entity " + random_body(random.Random(seed), "S", [], 0)
    path = pet_of(text).creature.path
    placed = lay_out(path[0])
    (axes,) = diagram.draw(placed, path).axes
    to_layout = axes.transData.inverted()
    texts = [
        Bbox.from_extents(box.xmin, box.ymin, box.xmax, box.ymax)
        for box in (
            t.get_window_extent().transformed(to_layout) for t in axes.texts if t.get_text()
        )
    ]
    lines = [Bbox([a, b]) for arrow in placed.arrows for a, b in pairwise(arrow.points)]
    assert not any(a.overlaps(b) for a, b in combinations(texts, 2))
    assert not any(text.overlaps(line) for text in texts for line in lines)
    assert max(each.xmax for each in texts) < placed.boxes[0].right

    assert len(placed.arrows) == text.count("transition")
    boxes = {box.state: box for box in placed.boxes}
    for arrow in placed.arrows:
        (x, y), box = arrow.points[-1], boxes[arrow.target]
        assert (x == box.right and box.top < y < box.bottom) or (y == box.top and x < box.right)
    for state in path[0].walk():
        for outer, inner in ((boxes[state], boxes[each]) for each in state.inner):
            assert outer.left < inner.left < inner.right < outer.right
            assert outer.top < inner.top < inner.bottom < outer.bottom


BULB = """entity Bulb { range [0:10] heat;
    function void onClockTick() { heat++; }
    state Off, On; transition Off to On if (heat == 3), On to Off if (false);
    On { event tap() {} } }"""


def test_the_plot_shows_each_change_at_its_tick_in_the_trace():
    pet = pet_of(BULB)
    for _ in range(6):
        pet.deliver(Event("tap"))
        pet.tick()
    assert "2 state Bulb/On" in pet.log and "2 ignored tap" in pet.log
    (axes,) = life.draw(pet.history).axes
    bars = [bar.get_paths()[0].get_extents() for bar in axes.collections]
    assert [(bar.x0, bar.x1) for bar in bars] == [(-1, 2), (2, 6)]
    *_, ignored, delivered, heat = axes.lines
    assert (list(ignored.get_xdata()), list(delivered.get_xdata())) == ([0, 1, 2], [3, 4, 5])
    ys = heat.get_ydata()
    assert [round((y - ys[0]) / (ys[1] - ys[0])) for y in ys] == [0, 1, 2, 3, 4, 5, 6, 6]


def test_a_long_life_keeps_its_end_and_says_so(monkeypatch):
    monkeypatch.setattr(history, "MOST_TICKS", 20)
    pet = pet_of(BULB)
    for _ in range(50):
        pet.tick()
    assert "the last 20 ticks" in life.draw(pet.history).axes[0].get_xlabel()


@pytest.mark.parametrize(
    ("body", "pictures"),
    [
        ("", 0),
        ("string s;", 0),
        (f"float f = {'9' * 308}.0; function void onClockTick() {{ f = -f; }}", 1),
        (r'state _a label "$\nonsense{$", b label ""; transition _a to b if ("$^$" != "");', 2),
        (f'state A label "{"猫 " * 5000}";', 2),
        ("int " + ", ".join(f"a{n}" for n in range(300)) + ";", 1),
        ("state " + ", ".join(f"S{n}" for n in range(300)) + ";", 1),
    ],
    ids=range(7),
)
def test_odd_creatures_are_shown(notebook, body, pictures):
    assert len(notebook.ok(f"%%empath --ticks 200\nentity E {{ {body} }}").pictures) == pictures
    assert notebook.ok(f"%%empath\nentity E {{ {body} }}").shown.startswith("A live pet: E")
