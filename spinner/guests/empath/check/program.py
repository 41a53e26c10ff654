"""Checks the bodies of a program, and puts its states together."""

from spinner.base import limits
from spinner.base.diagnostics import did_you_mean, error
from spinner.base.source import Span
from spinner.guests.empath import tree
from spinner.guests.empath.check.context import EmpathContext, SceneChecker
from spinner.guests.empath.check.expressions import ExpressionTyper
from spinner.guests.empath.check.functions import FunctionChecker


def check(entity: tree.Body, scene: SceneChecker | None = None) -> tree.Program:
    """Raise all independent errors together, in source order."""
    context = EmpathContext(scene)
    program = tree.Program(tree.State(entity.name.text, None, 0), [], [])
    with limits.room_to_nest():
        try:
            _BodyChecker(context, program).check(entity, program.entity)
        except RecursionError:
            place = (context.function or entity).name.span
            raise error(
                "E506", "this is nested too deeply", place, "Split it into parts."
            ) from None
    context.raise_errors()
    return program


class _BodyChecker:
    def __init__(self, context: EmpathContext, program: tree.Program) -> None:
        self._context = context
        self._report = context.report
        self._program = program
        #: Where each state of the whole program is declared.
        self._declared: dict[str, Span] = {}

    def check(self, body: tree.Body, state: tree.State) -> None:
        state.label = state.label if body.label is None else body.label
        with self._context.scope(body):
            self._attributes(body, state)
            self._functions(body, state)
            inner = self._states(body, state)
            for transition in body.transitions:
                self._transition(transition, state, inner)
            self._bodies(body, state, inner)

    def _attributes(self, body: tree.Body, state: tree.State) -> None:
        state.attributes = body.attributes
        for attribute in body.attributes:
            attribute.is_attribute = True
            self._context.declare_variable(attribute, len(self._program.attributes))
            self._program.attributes.append((state.name, attribute))

    def _functions(self, body: tree.Body, state: tree.State) -> None:
        for function in body.functions:
            FunctionChecker(self._context, function).check()
            self._program.functions.append(function)
            if function.kind == "event":
                state.events[function.name.text] = function
            elif function.name.text in tree.HOOKS:
                state.hooks[function.name.text] = function

    def _states(self, body: tree.Body, state: tree.State) -> dict[str, tree.State]:
        inner = {}
        for name, label, init in body.states:
            new = inner[name.text] = tree.State(name.text, label, state.depth + 1)
            if earlier := self._declared.get(name.text):
                hint = f"It was declared at {earlier.where}. No two states share a name."
                self._report("E204", f"there is already a state `{name.text}`", name.span, hint)
            else:
                self._declared[name.text] = name.span
                self._context.declare(name, new)
            if init and state.initial:
                message = f"`{state.name}` already starts in `{state.initial.name}`"
                self._report("E309", message, init, "Mark only one of its states with `init`.")
            elif init:
                state.initial = new
        state.inner = list(inner.values())
        state.initial = state.initial or next(iter(state.inner), None)
        return inner

    def _transition(
        self, transition: tree.Transition, state: tree.State, inner: dict[str, tree.State]
    ) -> None:
        source, target = transition.source_name, transition.target_name
        if not source:
            state.wildcards.append(transition)
        elif source.text in inner:
            inner[source.text].exits.append(transition)
        else:
            rule = "A transition stands in the body that declares the state it leaves."
            self._no_such_state(source, state, inner, rule)
        if found := inner.get(target.text) or self._context.find(target.text, tree.State):
            transition.target = found
        else:
            hint = self._context.hint_for(target, tree.State)
            hint = hint or "A transition leads to a state of its own body, or of one around it."
            self._report("E201", f"there is no state `{target.text}` here", target.span, hint)
        expressions = ExpressionTyper(self._context)
        expressions.condition(transition.condition)
        if transition.action:
            expressions.action(transition.action)

    def _bodies(self, body: tree.Body, state: tree.State, inner: dict[str, tree.State]) -> None:
        described: dict[str, Span] = {}
        for each in body.bodies:
            name, owner = each.name, inner.get(each.name.text)
            if not owner:
                rule = "A state's body stands inside the body that declares the state."
                self._no_such_state(name, state, inner, rule)
            elif name.text in described:
                hint = f"It is at {described[name.text].where}."
                self._report("E204", f"`{name.text}` already has a body", name.span, hint)
            described.setdefault(name.text, name.span)
            self.check(each, owner or tree.State(name.text, None, state.depth + 1))

    def _no_such_state(
        self, name: tree.Word, state: tree.State, inner: dict[str, tree.State], rule: str
    ) -> None:
        hint = rule if name.text in self._declared else did_you_mean(name.text, inner) or rule
        self._report("E201", f"`{state.name}` declares no state `{name.text}`", name.span, hint)
