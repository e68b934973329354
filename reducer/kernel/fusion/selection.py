"""Chooses the instructions for a flat rule.

A node is wanted in one of four ways: as the rule's result, as a test, as a value now, or as a
graph for later. Only the last builds applications. `free` is always the first register not in use.
"""

from collections.abc import Callable, Sequence

from sasl_ski.combinators.rules import K
from sasl_ski.frontend.core.operators import CHECKS, Op
from sasl_ski.frontend.core.terms import Const, Prim
from sasl_ski.frontend.core.trampoline import Recursive, run
from sasl_ski.reducer.kernel.fusion.effort import Effort
from sasl_ski.reducer.kernel.fusion.equations import (
    Atom,
    Call,
    Expression,
    FlatRule,
    FusedFunction,
    Then,
    reach,
)
from sasl_ski.reducer.kernel.fusion.frame import Frame
from sasl_ski.reducer.kernel.fusion.instructions import (
    EVALUATED,
    OPERATIONS,
    PAIR,
    Instruction,
    Label,
    Operand,
    Routine,
    finish,
)
from sasl_ski.reducer.kernel.fusion.shapes import (
    FALSE,
    Choice,
    as_choice,
    as_remainder,
    is_literal,
    is_named,
    is_symbol,
    is_truth,
    primitive,
    symbol,
)

_MINUS_ONE = Atom(Const(-1))
# A delayed expression of more nodes than this gets a rule of its own instead of being built.
_MOST_BUILT = 8

# Gives a head to a rule that computes a delayed expression.
Name = Callable[[FlatRule], FusedFunction]


def select(rule: FlatRule, name: Name, eager: bool, effort: Effort) -> Routine:
    """`eager` says that only strict functions are applied, so any argument may be evaluated."""
    frame = Frame(rule, effort)
    run(_Selection(frame, name, eager).result(rule.body, frame.layout.registers))
    return finish(frame.listing)


class _Selection:
    def __init__(self, frame: Frame, name: Name, eager: bool) -> None:
        self.frame = frame
        self.name = name
        self.eager = eager
        self.delayed: dict[Expression, Call] = {}

    def result(self, node: Expression, free: int) -> Recursive[None]:
        frame, op = self.frame, primitive(node)
        if frame.is_built(node) or not isinstance(node, (Call, Then)):
            source = yield self.operand(node, free, False)
            if frame.is_evaluated(node) or is_symbol(node):
                frame.write(Instruction("RETURN", second=source))
            else:
                # What may be a thunk is entered, not waited for, so that a loop takes no space.
                frame.write(Instruction("TAIL_APPLY", first=source, top=free))
        elif isinstance(node, Then):
            yield self.operand(node.first, free, True)
            yield self.result(node.rest, free)
        elif choice := as_choice(node):
            yield from self._test(node, choice, free, otherwise := Label())
            yield self.result(choice.if_true, free)
            frame.place(otherwise)
            yield self.result(choice.if_false, free)
        elif op in CHECKS and not is_truth(node.args[0]):
            wrong = node.head if op is Op.TRUTH else Call(Atom(K), node.args[1:])
            frame.write(Instruction("GUARD", second=(yield self.operand(wrong, free, False))))
            yield self.result(node.args[0], free)
        elif op in (Op.HD, Op.TL) and not self.eager:
            pair = frame.register((yield self.operand(node.args[0], free, True)), free)
            frame.write(Instruction(OPERATIONS[op], free, pair, head=symbol(node.head), lazy=True))
            frame.write(Instruction("TAIL_APPLY", first=free, top=free))
        elif not op and not isinstance(node.head, FusedFunction):
            yield from self._apply(node, None, free)
        elif isinstance(node.head, FusedFunction) and len(node.args) == node.head.takes:
            yield from self._tail_call(node.head, node.args, free)
        else:
            frame.give_back((yield self.operand(node, free, True)))

    def operand(self, node: Expression, free: int, now: bool) -> Recursive[Operand]:
        """Where the node is to be found: its home, `free`, or a constant."""
        frame = self.frame
        if isinstance(node, (Atom, FusedFunction)) and not is_named(node):
            return node
        if (kept := frame.layout.selections.get(node)) is not None:
            if now and not frame.evaluated >> kept & 1:
                yield from self._compute(node, kept, free, now)
                frame.evaluated |= 1 << kept
            if frame.evaluated >> kept & 1:
                return kept
        home = frame.homes.get(node, free)
        if not frame.is_built(node):
            yield from self._compute(node, home, free, now)
        elif now and not frame.is_evaluated(node):
            frame.write(Instruction("EVALUATE", home, home))
        frame.note(node, now)
        return home

    def _into(self, node: Expression, target: int, now: bool) -> Recursive[None]:
        self.frame.move(target, (yield self.operand(node, target, now)))

    def _compute(self, node: Expression, target: int, free: int, now: bool) -> Recursive[None]:
        frame = self.frame
        if isinstance(node, Atom):
            frame.write(Instruction("GLOBAL", target, head=node))
            if now:
                frame.write(Instruction("EVALUATE", target, target))
        elif not now and self._needs_a_rule(node):
            call = self.delayed.get(node) or self.delayed.setdefault(node, self._as_a_call(node))
            yield from self._application(call, target, free, False)
        elif isinstance(node, Then):
            yield self.operand(node.first, free, True)
            frame.move(target, (yield self.operand(node.rest, free, True)))
        elif choice := as_choice(node):
            yield from self._choose(node, choice, target, free)
        else:
            assert isinstance(node, Call)
            yield from self._application(node, target, free, now)

    def _needs_a_rule(self, node: Expression) -> bool:
        """Whether building the node's graph would cost more than a call of a rule for it."""
        if not isinstance(node, Call) or as_choice(node):
            return True
        op, head = primitive(node), node.head
        if op is Op.CONS or (isinstance(head, FusedFunction) and len(node.args) < head.takes):
            return False
        if op:
            operands = (arg for arg in node.args if arg.parts and arg not in self.frame.homes)
            if any(primitive(arg) not in OPERATIONS for arg in operands):
                return True
        elif not isinstance(head, FusedFunction) and len(node.args) > 1:
            # Only a rule can tell the function that these arguments come together.
            return True
        return self.frame.layout.sizes[node] > _MOST_BUILT

    def _as_a_call(self, node: Expression) -> Call:
        def is_passed(part: Expression) -> bool:
            return part in self.frame.homes and part is not node

        found = reach([node], lambda part: is_passed(part) or isinstance(part, FusedFunction))
        # A rule needs an argument, so that there is a node to update.
        arguments = list(filter(is_passed, found)) or [Atom(Const(0))]
        return Call(self.name(FlatRule(arguments, (), node)), arguments)

    def _application(self, node: Call, target: int, free: int, now: bool) -> Recursive[None]:
        op, callee, args = primitive(node), node.head, node.args
        if (operands := as_remainder(node)) and all(map(self._is_at_hand, operands)):
            a = self.frame.register((yield self.operand(operands[0], free, now)), free)
            b = yield self.operand(operands[1], free + 1, now)
            self.frame.write(Instruction("REMAINDER", target, a, b, jump=(end := Label())))
            yield from self._operation(node, target, free, now)
            self.frame.place(end)
        elif op in OPERATIONS or op is Op.CONS or (op and now):
            yield from self._operation(node, target, free, now)
        elif isinstance(callee, FusedFunction):
            strict = [each for each in callee.evaluates if each < len(args)]
            if len(args) < callee.takes and (now or not strict):
                yield from self._build(callee, args, strict, target, free, EVALUATED)
            elif now:
                for position, arg in enumerate(args):
                    yield self._into(arg, free + 1 + position, position in strict)
                self.frame.write(
                    Instruction("CALL", target, head=callee, top=free, count=len(args))
                )
            else:
                yield from self._build(callee, args, (), target, free)
        elif now:
            yield from self._apply(node, target, free)
        else:
            yield from self._build(
                (yield self.operand(callee, free, False)), args, (), target, free
            )

    def _is_at_hand(self, node: Expression) -> bool:
        return node in self.frame.homes or is_symbol(node)

    def _build(
        self,
        head: Operand,
        args: Sequence[Expression],
        strict: Sequence[int],
        target: int,
        free: int,
        tag: int = 0,
    ) -> Recursive[None]:
        operands: list[Operand] = []
        for position, arg in enumerate(args):
            spare = free + 1 + sum(isinstance(each, int) and each > free for each in operands)
            operands.append((yield self.operand(arg, spare, position in strict)))
        for left, operand in zip(range(len(args) - 1, -1, -1), operands, strict=True):
            if isinstance(operand, int) and not isinstance(head, int):
                build = Instruction("PREFIX", free, operand, head, chained=left > 0)
            else:
                fun = self.frame.register(head, free)
                build = Instruction("BUILD", free, fun, operand, chained=left > 0)
            if not left:
                build.target, build.tag = target, tag
            self.frame.write(build)
            head = free

    def _operation(
        self, node: Call, target: int, free: int, now: bool, jump: Label | None = None
    ) -> Recursive[None]:
        frame, head = self.frame, symbol(node.head)
        prim = head.leaf
        assert isinstance(prim, Prim)
        evaluates = now and prim.op.evaluates > 0
        first = second = yield self.operand(node.args[0], free, evaluates)
        if prim.op in (Op.STRICT_AND, Op.STRICT_OR):
            first = frame.register(first, free)
            frame.waiting.append((prim, first))
            second = yield self.operand(node.args[1], free + 1, evaluates)
            frame.waiting.pop()
        elif len(node.args) == 2:
            evaluates = now and prim.op.evaluates > 1
            second = yield self.operand(node.args[1], free + (first == free), evaluates)
        first = frame.register(first, free + (second == free))

        if prim.op in (Op.CONS, Op.STRICT_CONS):
            frame.write(Instruction("BUILD", target, first, second, tag=PAIR))
        else:
            opcode = OPERATIONS.get(prim.op, "PRIMITIVE") + "_BRANCH" * bool(jump)
            second = _MINUS_ONE if prim.op is Op.NEG else second
            frame.write(
                Instruction(opcode, target, first, second, head=head, jump=jump, lazy=not now)
            )

    def _test(
        self, node: Expression, choice: Choice, free: int, otherwise: Label
    ) -> Recursive[None]:
        layout = self.frame.layout
        wanted = layout.wanted_before(node, choice) & ~self.frame.built
        for register in range(wanted.bit_length()):
            if wanted >> register & 1:
                yield self.operand(layout.residents[register], free, False)
        yield self._branch(choice.test, choice.chooser, free, otherwise)

    def _branch(
        self, test: Expression, chooser: Atom, free: int, otherwise: Label
    ) -> Recursive[None]:
        """Goes on if the test is true, and to the label if it is false."""
        frame = self.frame
        op = None if test in frame.homes else primitive(test)
        if is_literal(test, False):
            frame.write(Instruction("JUMP", jump=otherwise))
        elif op is Op.TRUTH and isinstance(test, Call):
            yield self._branch(test.args[0], symbol(test.head), free, otherwise)
        elif op and (choice := as_choice(test)):
            second, passed = Label(), Label()
            is_and = is_literal(choice.if_false, False)
            yield from self._test(test, choice, free, otherwise if is_and else second)
            yield self._branch(choice.if_true, chooser, free, otherwise)
            if not is_and:
                frame.write(Instruction("JUMP", jump=passed))
                frame.place(second)
                yield self._branch(choice.if_false, chooser, free, otherwise)
                frame.place(passed)
        elif not is_literal(test, True):
            if op and OPERATIONS.get(op) in ("ORDER", "EQUAL"):
                assert isinstance(test, Call)
                yield from self._operation(test, free, free, True, otherwise)
                register = free
            else:
                register = frame.register((yield self.operand(test, free, True)), free)
            frame.write(Instruction("BRANCH", None, register, FALSE, head=chooser, jump=otherwise))

    def _choose(self, node: Expression, choice: Choice, target: int, free: int) -> Recursive[None]:
        frame, otherwise, end = self.frame, Label(), Label()
        yield from self._test(node, choice, free, otherwise)
        frame.move(target, (yield self.operand(choice.if_true, free, True)))
        frame.write(Instruction("JUMP", jump=end))
        frame.place(otherwise)
        frame.move(target, (yield self.operand(choice.if_false, free, True)))
        frame.place(end)

    def _tail_call(
        self, callee: FusedFunction, args: Sequence[Expression], free: int
    ) -> Recursive[None]:
        sources: list[Operand] = []
        for position, arg in enumerate(args):
            source = yield self.operand(arg, free + position, position in callee.evaluates)
            if isinstance(source, int) and source < position and sources[source] != source:
                # An earlier argument is about to take that register.
                self.frame.move(free + position, source)
                source = free + position
            sources.append(source)
        self.frame.settle(sources, free)
        self.frame.write(Instruction("TAIL_CALL", head=callee, count=len(sources)))

    def _apply(self, node: Call, target: int | None, free: int) -> Recursive[None]:
        """Calls a function that is not known here. With no target, in tail position."""
        frame = self.frame
        function = frame.register((yield self.operand(node.head, free, True)), free)
        count, tag = 0, EVALUATED if self.eager else 0
        for arg in node.args:
            if count and self.eager and not (frame.is_evaluated(arg) or is_symbol(arg)):
                # The call so far comes before this argument, and may fail first.
                frame.write(Instruction("APPLY", free, function, top=free, count=count, tag=tag))
                function, count = free, 0
            count += 1
            yield self._into(arg, free + count, self.eager)
        opcode = "TAIL_APPLY" if target is None else "APPLY"
        frame.write(Instruction(opcode, target, function, top=free, count=count, tag=tag))
