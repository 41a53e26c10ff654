"""The wording of what goes wrong while a program runs."""

import re

from spinner.base import limits
from spinner.base.diagnostics import SpinnerError, count_of, did_you_mean, error
from spinner.base.source import Span, shorten
from spinner.guests.vinl.values import Value, describe
from spinner.guests.vinl.words import COMMAND_HINT, COMMANDS, MOVES, ORDERS, less_than_hint
from spinner.guests.vinl.world import Scope, UserFunction, UserParameter

_ARROW = re.compile(r"[(\s]*\w+\s*(<-)")


def _is(place: Span, value: Value) -> str:
    text = shorten(place.text, 40)
    return "this is void" if text == "void" else f"`{text}` is {describe(type(value))}"


def not_a_decimal(place: Span, value: Value) -> SpinnerError:
    return error("E101", f"a decimal is needed here, but {_is(place, value)}", place, _void(value))


def not_a_boolean(place: Span, value: Value) -> SpinnerError:
    hint = _void(value)
    if match := _ARROW.match(place.source.text, place.start, place.end):
        hint = less_than_hint(Span(place.source, *match.span(1)))
    elif place.source.text.endswith("<-", 0, place.start):  # As in `x<-1 && y<2`.
        hint = less_than_hint(Span(place.source, place.start - 2, place.start))
    elif type(value) is float:
        hint = f"Compare it with something: `{shorten(place.text, 40)} != 0`."
    return error("E102", f"a boolean is needed here, but {_is(place, value)}", place, hint)


def nothing_to_echo(place: Span) -> SpinnerError:
    return error("E101", f"`echo` needs a value, but {_is(place, None)}", place, _void(None))


def _void(value: Value) -> str:
    return "A call gives void unless it reaches `return` with a value." if value is None else ""


def incomparable(sign: Span, left: Value, right: Value) -> SpinnerError:
    message = f"`{sign.text}` cannot compare {describe(type(left))} with {describe(type(right))}"
    return error("E101", message, sign, "It takes two decimals or two booleans.")


def too_large(place: Span) -> SpinnerError:
    return error("E503", "this number is too large for a decimal", place)


def division_by_zero(divisor: Span) -> SpinnerError:
    return error("E504", "division by zero", divisor, "This divisor is 0 here.")


def wrong_type(name: str, held: Value, place: Span, value: Value) -> SpinnerError:
    message = f"`{name}` holds {describe(type(held))}, but {_is(place, value)}"
    return error("E103", message, place, _void(value))


def no_variable(name: str, place: Span, scope: Scope) -> SpinnerError:
    visible = scope.visible()
    if isinstance(function := visible.get(name), UserFunction):
        hint = f"To call it, add its arguments. It is defined as `{_form(function)}`."
        return error("E201", f"`{name}` is a function, not a variable", place, hint)
    variables = [each for each, content in visible.items() if not isinstance(content, UserFunction)]
    hint = COMMAND_HINT if name in COMMANDS else ""
    hint = hint or did_you_mean(name, [*variables, *ORDERS, "true", "false"], place.start)
    hint = hint or f"Declare it first: `var decimal {shorten(name)};`."
    return error("E201", f"there is no variable `{shorten(name)}`", place, hint)


def no_function(name: str, place: Span, scope: Scope) -> SpinnerError:
    visible = scope.visible()
    if name in visible:
        return error("E301", f"`{name}` is a variable, not a function", place)
    functions = [each for each, content in visible.items() if isinstance(content, UserFunction)]
    hint = did_you_mean(name, [*functions, *MOVES, "echo"], place.start)
    hint = hint or "A function exists once its `funct` has run, so define it further up."
    return error("E301", f"there is no function `{shorten(name)}`", place, hint)


def name_taken(code: str, name: str, place: Span, scope: Scope) -> SpinnerError:
    if isinstance(function := scope.names[name], UserFunction):
        hint = f"It is defined at {function.place.where}."
        return error(code, f"there is already a function `{name}`", place, hint)
    hint = f"Blocks and loops make no scope. Declare it once, and then write `{name} <- …`."
    hint = hint if code == "E204" else "Variables and functions share their names."
    return error(code, f"there is already a variable `{name}`", place, hint)


def wrong_count(function: UserFunction, count: int, place: Span) -> SpinnerError:
    wanted = count_of(len(function.parameters), "argument")
    hint = f"It is defined as `{_form(function)}`."
    return error("E307", f"`{function.name}` takes {wanted}, not {count}", place, hint)


def wrong_argument(
    function: UserFunction, parameter: UserParameter, place: Span, value: Value
) -> SpinnerError:
    message = f"`{function.name}` takes {describe(parameter.kind)} here, but {_is(place, value)}"
    return error("E308", message, place, f"It is defined as `{_form(function)}`.")


def too_many_calls(place: Span) -> SpinnerError:
    message = f"this passes the limit of {limits.CALL_DEPTH:,} calls inside each other"
    return error("E506", message, place, "Does the function call itself without end?")


def _form(function: UserFunction) -> str:
    return shorten(function.heading.text, 80)
