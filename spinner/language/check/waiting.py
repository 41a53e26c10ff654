"""Finds out which functions can wait. They are generated, and called, in another way."""

from collections import defaultdict

from spinner.base.journal import Journal
from spinner.language import tree
from spinner.language.environment import Environment
from spinner.runtime.builtins import Effect


def mark_new_functions(
    definitions: list[tree.Define], environment: Environment, journal: Journal
) -> None:
    """Mark functions that replace none. Each can call only itself and those before it."""
    for definition in definitions:
        if environment.can_wait(definition.function.effects):
            journal.set(environment.waiting, definition.function.slot, True)


def mark_all_functions(environment: Environment, journal: Journal) -> set[str]:
    """Mark every function anew, as a replacement requires. Return the slots that changed."""
    waiting = _waiting_slots(environment)
    changed = waiting ^ environment.waiting.keys()
    for slot in changed:
        journal.remember(environment.waiting, slot)
        if slot in waiting:
            environment.waiting[slot] = True
        else:
            del environment.waiting[slot]
    return changed


def _waiting_slots(environment: Environment) -> set[str]:
    callers = defaultdict(set)
    waiting = set()
    for slot, definition in environment.definitions.items():
        effects = definition.function.effects
        for callee in effects.calls:
            callers[callee].add(slot)
        if Effect.WAITS in effects.flags:
            waiting.add(slot)
    unvisited = list(waiting)
    while unvisited:
        found = callers[unvisited.pop()] - waiting
        waiting |= found
        unvisited += found
    return waiting
