"""Makes a list of gestures in one browser or two, and shortens a list that fails."""

import time

from support.gestures import properties
from support.gestures.actions import ACTIONS, written
from support.processes import PATIENCE, wait_for


class Violation(AssertionError):
    def __init__(self, cause, gestures, view):
        cells = [
            f"{n}. {c.state or c.kind}: {c.text!r} {c.tags}" for n, c in enumerate(view.cells, 1)
        ]
        how = f"To repeat it, set GESTURE_LIST={written(gestures)}"
        super().__init__("\n".join([str(cause), *cells, how]))
        self.gestures = gestures
        self.property = str(cause).partition(":")[0]


def perform(labs, gestures):
    """Run all cells, and make each gesture. Raise a Violation at the first that breaks a rule."""
    labs[0].run_all()
    (labs[0].folder / "out.txt").unlink()
    views = _look(labs)
    for count, (name, cell, choice) in enumerate(gestures, 1):
        actor = (cell + choice) % len(labs)
        try:
            labs[actor].select(cell % len(views[actor].cells))
            views = _check(labs, actor, "select", views)
            ACTIONS[name](labs[actor], choice)
            if name == "rename":
                _follow_rename(labs, actor)
            views = _check(labs, actor, name, views)
        except AssertionError as cause:
            raise Violation(cause, gestures[:count], properties.look(labs[actor])) from None


def _follow_rename(labs, actor):
    """Jupyter leaves another browser at the old path, where it can neither save nor reload."""
    for other in set(labs) - {labs[actor]}:
        other.load(other.address_of(labs[actor].evaluate("panel.context.localPath")))


def _look(labs):
    def agreeing_views():
        views = [properties.look(lab) for lab in labs]
        return all(view.shared == views[0].shared for view in views) and views

    return wait_for(agreeing_views, "the browsers to show the same")


def _check(labs, actor, name, old_views):
    views, folder = _look(labs), labs[0].folder
    before, after = old_views[actor], views[actor]
    fresh = properties.run_all(after, folder)
    properties.check_truth(after, fresh)
    properties.check_precision(name, before, after)
    properties.check_restraint(name, before, folder)
    elsewhere = "reload" if name == "rename" else "another's gesture"
    for old, new in zip(old_views, views, strict=True):
        properties.check_stage(name if old is before else elsewhere, old, new, fresh)
    if properties.is_refreshing(name, before, after):
        properties.check_progress(name, before, after)
        is_kept = before.stage and before.stage.is_kept
        properties.check_stage_is_current(after, fresh, follows_cursor=not is_kept)
    elif name == "switch_scene":
        properties.check_stage_is_current(after, fresh, follows_cursor=True)
    return views


def shortened(violation, start):
    """Return the same violation by fewer gestures. `start` gives browsers on a new notebook."""
    deadline, size = time.monotonic() + PATIENCE, len(violation.gestures) // 2
    while size:
        at = 0
        while at + size < len(violation.gestures) and time.monotonic() < deadline:
            try:
                perform(start(), violation.gestures[:at] + violation.gestures[at + size :])
            except Violation as shorter:
                if shorter.property == violation.property:
                    violation = shorter
                    continue
            at += size
        size //= 2
    return violation
