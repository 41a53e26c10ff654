"""What names stand for, and what running a piece of code may do."""

from spinner.base.source import Span
from spinner.language.types import Type
from spinner.runtime.builtins import Effect


class Variable:
    """`slot` is its name in Python, unique so that SPINNER's scopes need no Python ones."""

    def __init__(self, type: Type, slot: str, span: Span, is_global: bool) -> None:
        self.type = type
        self.slot = slot
        self.span = span
        self.is_global = is_global
        self.is_parameter = False

    @property
    def name(self) -> str:
        return self.span.text


class Effects:
    """What a piece of code does itself, and which functions it calls. Sets hold slots."""

    def __init__(self) -> None:
        self.flags = Effect.NONE
        self.calls: set[str] = set()
        self.written_globals: set[str] = set()
        #: Arrays that are handed to a function, and that outlive this code.
        self.lent_arrays: set[str] = set()

    def include(self, other: "Effects") -> None:
        self.flags |= other.flags
        self.calls |= other.calls
        self.written_globals |= other.written_globals
        self.lent_arrays |= other.lent_arrays

    @property
    def may_write(self) -> set[str]:
        lent = self.lent_arrays if Effect.STORES in self.flags else set()
        return self.written_globals | lent

    @property
    def changes_scene(self) -> bool:
        return bool(self.flags & (Effect.CHANGES | Effect.WAITS) or self.may_write)

    @property
    def is_pure(self) -> bool:
        """Whether it makes no difference how often the code runs."""
        return self.flags in (Effect.NONE, Effect.STORES) and not self.may_write


class Function:
    """A function that the program defines. `parameters` holds each one's type and name."""

    def __init__(
        self, name: str, result: Type, parameters: list[tuple[Type, str]], slot: str, span: Span
    ) -> None:
        self.name = name
        self.result = result
        self.parameters = parameters
        self.parameter_types = [type for type, _ in parameters]
        self.slot = slot
        self.span = span
        self.effects = Effects()

    def takes(self, count: int) -> bool:
        """Say whether a call may have so many arguments."""
        return count == len(self.parameters)

    def is_called_like(self, other: "Function") -> bool:
        return self.result == other.result and self.parameter_types == other.parameter_types

    @property
    def signature(self) -> str:
        parameters = ", ".join(
            f"{type.base} {name}{'[]' * type.dimensions}" for type, name in self.parameters
        )
        return f"{self.result} func {self.name}({parameters})"
