"""Code for expressions and assignments."""

from collections.abc import Sequence

from spinner.guests.twente.language import tree
from spinner.guests.twente.language.assembler import Assembler
from spinner.guests.twente.language.temporaries import SCRATCH, Kept, Temporaries
from spinner.guests.twente.language.variables import StoredVariable
from spinner.guests.twente.sprockell.instructions import (
    CORE_NUMBER,
    NAMED_ADDRESSES,
    ZERO,
    Term,
    term,
)
from spinner.guests.twente.sprockell.listing import IndexCheck

_OPERATORS = {"+": "Add", "-": "Sub", "*": "Mul", "<": "Lt", ">": "Gt", "==": "Equal", "!=": "NEq"}
_OPPOSITES = {"<": "GtE", ">": "LtE", "==": "NEq", "!=": "Equal"}

#: An element of an array: worked out already, or still to be.
_Item = Kept | tree.Expression


class Expressions:
    def __init__(self, code: Assembler, variables: dict[tree.Name, StoredVariable]) -> None:
        self.temporaries = Temporaries(code)
        self._code = code
        self._variables = variables

    def value(self, node: tree.Expression) -> int:
        """Work out an `Int` or a `Bool`, and return the register that holds it."""
        code, result = self._code, self.temporaries.working
        match node:
            case tree.Number(value=0) | tree.Truth(value=False):
                return ZERO
            case tree.Number(value=value) | tree.Truth(value=value):
                code.emit("Load", term("ImmValue", int(value)), result)
            case tree.ThreadId():
                return CORE_NUMBER
            case tree.Name():
                variable = self._variables[node]
                self._read(variable, term("DirAddr", variable.address), result)
            case tree.Element():
                self._read(self._variables[node.array], self._address(node), result)
            case tree.Group():
                return self.value(node.inner)
            case tree.Not():
                code.emit("Compute", term("Equal"), self.value(node.operand), ZERO, result)
            case tree.Binary():
                self._chain(node)
        return result

    def opposite(self, condition: tree.Expression) -> int:
        """Return a register that is 0 if the condition holds, and 1 if not."""
        if isinstance(condition, tree.Not):
            return self.value(condition.operand)
        if isinstance(condition, tree.Binary) and condition.operator in _OPPOSITES:
            return self._chain(condition, _OPPOSITES[condition.operator])
        return self.value(tree.Not(condition.span, condition))

    def assign(self, target: tree.Name | tree.Element, value: tree.Expression) -> None:
        temporaries = self.temporaries
        variable = self._variables[target if isinstance(target, tree.Name) else target.array]
        if isinstance(target, tree.Element):
            address = self._address(target)
            kept = temporaries.keep(temporaries.working) if address.name == "IndAddr" else None
            register = self.value(value)
            self._write(
                variable, term("IndAddr", temporaries.fetch(kept)) if kept else address, register
            )
        elif (elements := self._elements(value)) is not None:
            for index, item in enumerate(self._before_copying(variable, elements)):
                self._write(variable, term("DirAddr", variable.address + index), self._use(item))
        else:
            self._write(variable, term("DirAddr", variable.address), self.value(value))
        temporaries.depth = 0

    def _read(self, variable: StoredVariable, address: Term, register: int) -> None:
        if variable.is_shared:
            self._code.emit("ReadInstr", address)
            self._code.emit("Receive", register)
        else:
            self._code.emit("Load", address, register)

    def _write(self, variable: StoredVariable, address: Term, register: int) -> None:
        self._code.emit("WriteInstr" if variable.is_shared else "Store", register, address)

    def _address(self, node: tree.Element) -> Term:
        """Return a fixed address, or else work one out in the working register."""
        code, variable = self._code, self._variables[node.array]
        if isinstance(node.index, tree.Number):
            return term("DirAddr", variable.address + node.index.value)
        index, result = self.value(node.index), self.temporaries.working
        self._check_index(node, IndexCheck(node.array.text, variable.type.words, index))
        code.emit("Load", term("ImmValue", variable.address), SCRATCH)
        code.emit("Compute", term("Add"), SCRATCH, index, result)
        return term("IndAddr", result)

    def _check_index(self, node: tree.Element, check: IndexCheck) -> None:
        code = self._code
        code.remark(f"check the index of {check.array}")
        code.emit("Compute", term("Lt"), check.register, ZERO, SCRATCH)
        too_low = code.jump_ahead(SCRATCH)
        code.emit("Load", term("ImmValue", check.length), SCRATCH)
        code.emit("Compute", term("Lt"), check.register, SCRATCH, SCRATCH)
        in_range = code.jump_ahead(SCRATCH)
        too_low()
        code.remark("out of range: stop the machine")
        code.emit("TestAndSet", NAMED_ADDRESSES["numberIO"])
        code.entries[-1] = code.entries[-1]._replace(span=node.index.span, index_check=check)
        code.emit("Receive", ZERO)
        in_range()

    def _chain(self, last: tree.Binary, last_operator: str = "") -> int:
        """Work out `a + b - c …`. The machine's `last_operator` may replace the final one."""
        first, operations = tree.unchain(last)
        operators = [_OPERATORS.get(operation.operator, "") for operation in operations]
        operators[-1] = last_operator or operators[-1]
        result = self.temporaries.working
        if (elements := self._elements(first)) is not None:
            others = self._elements(operations.pop(0).right) or []
            self._compare_arrays(elements, others)
            if operators.pop(0) == "NEq":
                self._code.emit("Compute", term("Equal"), result, ZERO, result)
            left = result
        else:
            left = self.value(first)
        for operation, operator in zip(operations, operators, strict=True):
            if operator:
                self._combine(operator, left, operation.right)
            else:
                self._choose(operation.operator, left, operation.right)
            left = result
        return result

    def _combine(self, operator: str, left: int, right: tree.Expression) -> None:
        temporaries = self.temporaries
        depth, result = temporaries.depth, temporaries.working
        kept = temporaries.keep(left)
        register = self.value(right)
        self._code.emit("Compute", term(operator), temporaries.fetch(kept), register, result)
        temporaries.depth = depth

    def _choose(self, operator: str, left: int, right: tree.Expression) -> None:
        """Work out `&&` or `||`, whose right side is passed over if the left decides."""
        self._move(left)
        decides = self.temporaries.working
        if operator == "&&":
            self._code.emit("Compute", term("Equal"), decides, ZERO, SCRATCH)
            decides = SCRATCH
        decided = self._code.jump_ahead(decides)
        self._move(self.value(right))
        decided()

    def _move(self, register: int) -> None:
        if register != self.temporaries.working:
            self._code.emit("Compute", term("Add"), register, ZERO, self.temporaries.working)

    # Whole arrays. By the rules, all elements are worked out before any is copied or compared.
    # Memory is too small to keep them all, so an element waits for its turn where nobody can tell.

    def _elements(self, node: tree.Expression) -> Sequence[tree.Expression] | None:
        """Return an expression for each element, or None if this is no array."""
        while isinstance(node, tree.Group):
            node = node.inner
        if isinstance(node, tree.Name):
            if (length := self._variables[node].type.length) is None:
                return None
            return [tree.Element(node.span, node, tree.Number(node.span, n)) for n in range(length)]
        return node.elements if isinstance(node, tree.Array) else None

    def _before_copying(
        self, target: StoredVariable, elements: Sequence[tree.Expression]
    ) -> list[_Item]:
        is_overwritten = [self._reads(each, target, below=n) for n, each in enumerate(elements)]
        if not target.is_shared and not any(is_overwritten):
            return list(elements)
        return [
            self._keep(element) if is_urgent or self._has_effect(element) else element
            for element, is_urgent in zip(elements, is_overwritten, strict=True)
        ]

    def _compare_arrays(
        self, left: Sequence[tree.Expression], right: Sequence[tree.Expression]
    ) -> None:
        """Set the working register to whether they are equal."""
        temporaries = self.temporaries
        depth, result = temporaries.depth, temporaries.working
        if len(left) != len(right) or not left:
            for element in filter(self._has_effect, [*left, *right]):
                self.value(element)
            self._code.emit("Load", term("ImmValue", int(len(left) == len(right))), result)
            return
        must_keep = any(map(self._has_effect, right))
        items = [
            self._keep(each) if must_keep and self._has_effect(each) else each for each in left
        ]
        so_far = temporaries.working
        for number, (item, other) in enumerate(zip(items, right, strict=True)):
            outer_depth = temporaries.depth
            earlier = temporaries.keep(so_far) if number else None
            self._combine("Equal", self._use(item), other)
            if earlier:
                both = temporaries.fetch(earlier), temporaries.working
                self._code.emit("Compute", term("And"), *both, so_far)
            temporaries.depth = outer_depth
        temporaries.depth = depth
        self._move(so_far)

    def _keep(self, element: tree.Expression) -> Kept:
        return self.temporaries.keep(self.value(element))

    def _use(self, item: _Item) -> int:
        if isinstance(item, Kept):
            return self.temporaries.fetch(item, self.temporaries.working)
        return self.value(item)

    def _has_effect(self, node: tree.Expression) -> bool:
        """Say whether it matters when this is worked out: it uses shared memory, or may fail."""
        return any(
            self._variables[use].is_shared
            if isinstance(use, tree.Name)
            else self._variables[use.array].is_shared or not isinstance(use.index, tree.Number)
            for use in tree.uses_in(node)
        )

    def _reads(self, node: tree.Expression, array: StoredVariable, below: int) -> bool:
        """Say whether this may read an element of the array with an index below that one."""
        for use in tree.uses_in(node):
            name, index = (use, None) if isinstance(use, tree.Name) else (use.array, use.index)
            lowest = index.value if isinstance(index, tree.Number) else 0
            if self._variables[name] is array and lowest < below:
                return True
        return False
