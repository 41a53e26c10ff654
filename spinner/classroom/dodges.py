"""Notices where a student's lines could steer round a check that they have left as it was."""

from collections import Counter
from collections.abc import Iterator

from spinner.classroom import statements as query
from spinner.classroom.lesson import Lesson, LessonCell
from spinner.classroom.lines import Line
from spinner.classroom.patchwork import Patchwork
from spinner.language import tree


def least_counts(
    lesson: Lesson, lines: list[Line], rehearsed: Counter[int]
) -> Iterator[tuple[Line, int]]:
    """Yield each check with how often it should run. One under `if` or `any` need not run."""
    for line in filter(lesson.holds_check, lines):
        if line.is_expectation:
            continue
        if not line.bodies:
            yield line, max(1, rehearsed[line.span.start])
        elif not isinstance(line.action, tree.If) and not _is_race(line):
            is_fixed = has_fixed_rounds(line) or isinstance(line.action, tree.Block | tree.Parallel)
            for body in line.bodies:
                yield from least_counts(lesson, body.lines, rehearsed if is_fixed else Counter())


def has_fixed_rounds(line: Line) -> bool:
    """Only the rounds of a `for` are unlikely to depend on the answer."""
    loop = line.action
    return isinstance(loop, tree.Loop) and (loop.step is not None or loop.over is not None)


def _is_race(line: Line) -> bool:
    return isinstance(line.action, tree.Parallel | tree.Loop) and line.action.is_race


def dodges_in(text: Patchwork, lesson: Lesson, exercise: LessonCell) -> Iterator[str]:
    """Describe the student's lines that stand in one loop, block or function with a check."""
    everything = list(query.statements_in(query.read_actions(text)))
    given = {each for each in everything if text.is_given(each.start)}
    cells = [*lesson.cells_above(exercise), exercise]
    variables = query.declared_by(line.action for cell in cells for line in cell.lines)
    variables |= query.declared_by(query.head_nodes(list(given)))

    def checks_in(statements: list[tree.Statement]) -> list[tree.Statement]:
        plain = (x for x in query.statements_in(statements) if x in given and not query.bodies(x))
        return [each for each in plain if query.called_in([each]) & lesson.checkers]

    for holder in everything:
        if holder in given and query.bodies(holder) and checks_in([holder]):
            yield from _ways_out_of(holder, given)
            for body in query.bodies(holder):
                for index, each in enumerate(body):
                    if each not in given and isinstance(each, tree.Declare):
                        checked = query.named_by(query.nodes_in(checks_in(body[index:])))
                        if each.name.name in variables & checked:
                            yield f"a second `{each.name.name}` hides the one that is checked"


def _ways_out_of(holder: tree.Statement, given: set[tree.Statement]) -> Iterator[str]:
    inside = list(query.statements_in([holder]))
    own = [each for each in inside if each not in given]
    if isinstance(holder, tree.Define) and any(isinstance(each, tree.Return) for each in own):
        yield "a `return` may skip a check"
    if isinstance(holder, tree.Loop | tree.Repeat):
        yield from (f"a `{x.word}` may skip a check" for x in _jumps_out_of(holder) if x in own)
        counters = query.named_by(query.head_nodes(holder))
        counters &= query.assigned_by(query.head_nodes([x for x in inside if x in given]))
        if isinstance(holder, tree.Loop) and holder.over is not None:
            counters |= query.declared_by([holder.first])  # No line assigns to it: the loop does.
        for name in sorted(counters & query.assigned_by(query.head_nodes(own))):
            yield f"changing `{name}` may skip a check"


def _jumps_out_of(statement: tree.Statement) -> Iterator[tree.Jump]:
    for body in query.bodies(statement):
        for each in body:
            if isinstance(each, tree.Jump):
                yield each
            elif not isinstance(each, tree.Loop | tree.Repeat):
                yield from _jumps_out_of(each)
