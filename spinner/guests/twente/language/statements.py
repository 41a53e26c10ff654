"""Code for statements, threads and the program as a whole."""

from collections.abc import Callable

from spinner.base.source import Span
from spinner.guests.twente.language import tree
from spinner.guests.twente.language.assembler import Assembler
from spinner.guests.twente.language.checker import CheckedProgram
from spinner.guests.twente.language.expressions import Expressions
from spinner.guests.twente.sprockell.instructions import (
    CORE_NUMBER,
    NAMED_ADDRESSES,
    ZERO,
    A,
    term,
)
from spinner.guests.twente.sprockell.listing import CoreActivity, Listing, one_list

_LOCK = term("DirAddr", 0)
UNLOCK = term("WriteInstr", ZERO, _LOCK)
#: Shared word k is worker k's mailbox. It holds the address of its job, or 0 when it has none.
_OWN_MAILBOX = term("IndAddr", CORE_NUMBER)
#: Where a worker looks for a job. Before it are the two jumps that sort the cores.
_POLLING = 2


def generate(checked: CheckedProgram) -> Listing:
    generator = _Generator(checked)
    generator.program(checked.program)
    return one_list(generator.code.entries, checked.program.workers + 1, is_compiled=True)


def _end_of(statement: tree.Statement, otherwise: Span) -> Span:
    return statement.closing if isinstance(statement, tree.Block) else otherwise


class _Generator:
    def __init__(self, checked: CheckedProgram) -> None:
        self.code = Assembler(checked.program.header)
        self._variables = checked.variables
        self._expressions = Expressions(self.code, checked.variables)
        self._temporaries = self._expressions.temporaries
        self._free_workers = set(range(1, checked.program.workers + 1))
        #: The siblings of the thread being compiled that have lower numbers.
        self._elders: list[int] = []
        self._threaded_blocks = 0

    def program(self, program: tree.Program) -> None:
        code, workers = self.code, sorted(self._free_workers)
        if workers:
            self._let_workers_poll()
        self._body(program.body)
        code.span = _end_of(program.body, program.header)
        if workers:
            code.remark("send the workers to the end")
            end = code.load_address_ahead(A)
            for worker in workers:
                code.emit("WriteInstr", A, term("DirAddr", worker))
            end()
        code.emit("EndProg")

    def _let_workers_poll(self) -> None:
        code = self.code
        with code.doing(CoreActivity.WAITING_FOR_JOB):
            code.remark("core 0 runs the program")
            code.emit("Branch", CORE_NUMBER, term("Abs", _POLLING))
            main = code.jump_ahead()
            code.remark("a worker waits for a job")
            code.emit("ReadInstr", _OWN_MAILBOX)
            code.emit("Receive", A)
            code.emit("Branch", A, term("Ind", A))
            code.jump_back(_POLLING)
        main()

    def _body(self, statement: tree.Statement) -> None:
        free_word = self._temporaries.free_word
        for each in statement.statements if isinstance(statement, tree.Block) else [statement]:
            self._statement(each)
        self._temporaries.free_word = free_word

    def _statement(self, statement: tree.Statement) -> None:
        code = self.code
        code.span = statement.span
        match statement:
            case tree.Block():
                self._body(statement)
            case tree.Declaration():
                self._declaration(statement)
            case tree.Assignment():
                self._expressions.assign(statement.target, statement.value)
            case tree.If():
                self._if(statement)
            case tree.While():
                self._while(statement)
            case tree.Threaded():
                self._threaded(statement)
            case tree.Lock():
                self._lock()
            case tree.Unlock():
                code.add(UNLOCK)
            case tree.Print():
                value = self._expressions.value(statement.value)
                code.emit("WriteInstr", value, NAMED_ADDRESSES["numberIO"])

    def _declaration(self, node: tree.Declaration) -> None:
        variable, temporaries = self._variables[node.name], self._temporaries
        free_word = temporaries.free_word + (0 if variable.is_shared else variable.type.words)
        if variable.type.length is not None:  # It fills while temporaries are still in use.
            temporaries.free_word = free_word
        self._expressions.assign(node.name, node.value)
        temporaries.free_word = free_word

    def _if(self, node: tree.If) -> None:
        code, exits = self.code, []
        for arm in node.arms:
            code.span = arm.span
            next_arm = code.jump_ahead(self._expressions.opposite(arm.condition))
            self._body(arm.body)
            if node.otherwise or arm is not node.arms[-1]:
                code.span = _end_of(arm.body, code.span)
                exits.append(code.jump_ahead())
            next_arm()
        if node.otherwise:
            self._body(node.otherwise)
        for arrive in exits:
            arrive()

    def _while(self, node: tree.While) -> None:
        code, start = self.code, self.code.here
        leave = code.jump_ahead(self._expressions.opposite(node.condition))
        self._body(node.body)
        code.span = _end_of(node.body, code.span)
        code.jump_back(start)
        code.entries[-1] = code.entries[-1]._replace(repeats=node.span)
        leave()

    def _lock(self) -> None:
        code, start = self.code, self.code.here
        with code.doing(CoreActivity.WAITING_FOR_LOCK):
            code.emit("TestAndSet", _LOCK)
            code.emit("Receive", A)
            code.emit("Compute", term("Equal"), A, ZERO, A)
            code.jump_back(start, A)

    def _threaded(self, node: tree.Threaded) -> None:
        code = self.code
        self._threaded_blocks += 1
        self._wait_for(self._elders)  # The workers chosen below may be theirs, or they themselves.
        workers = sorted(self._free_workers)[: node.count]
        if not workers:
            return
        self._free_workers -= set(workers)
        starts = {worker: self._start(worker) for worker in workers}
        self._wait_for(workers)
        past_jobs = code.jump_ahead()
        self._jobs(node, starts)
        past_jobs()

    def _start(self, worker: int) -> Callable[[], None]:
        """Give a worker the job that begins where the returned function is called."""
        self.code.remark(f"start worker {worker}")
        self._poll(worker)
        job = self.code.load_address_ahead(A)
        self.code.emit("WriteInstr", A, term("DirAddr", worker))
        return job

    def _wait_for(self, workers: list[int]) -> None:
        for worker in reversed(workers):
            self.code.remark(f"wait for worker {worker}")
            self._poll(worker)

    def _poll(self, worker: int) -> None:
        code, start = self.code, self.code.here
        with code.doing(CoreActivity.WAITING_FOR_THREADS):
            code.emit("ReadInstr", term("DirAddr", worker))
            code.emit("Receive", A)
            code.jump_back(start, A)

    def _jobs(self, node: tree.Threaded, starts: dict[int, Callable[[], None]]) -> None:
        """Compile the body for each worker. If it starts no threads, one copy serves them all."""
        code, workers = self.code, list(starts)
        elders, free_word = self._elders, self._temporaries.free_word
        for number, worker in enumerate(workers):
            blocks_before = self._threaded_blocks
            for later in workers[number:]:
                starts[later]()
            self._elders, self._temporaries.free_word = workers[:number], 0
            self._body(node.body)
            is_for_all = self._threaded_blocks == blocks_before
            code.span = node.body.closing
            code.remark("end of the job" if is_for_all else f"end of worker {worker}'s job")
            code.emit("WriteInstr", ZERO, _OWN_MAILBOX)
            code.emit("Jump", term("Abs", _POLLING))
            self._free_workers.update(workers if is_for_all else [worker])
            if is_for_all:
                break
        self._elders, self._temporaries.free_word = elders, free_word
