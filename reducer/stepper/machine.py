"""Leftmost-outermost graph reduction: find the next redex, overwrite it, repeat."""

from collections import Counter, deque
from collections.abc import Callable
from typing import NamedTuple

from sasl_ski.combinators.code import CompiledProgram, Rule, Variable, postorder, size
from sasl_ski.frontend.errors import RunError, SelfDependency
from sasl_ski.frontend.terms import Global, Prim
from sasl_ski.frontend.values import FUNCTION, Constant, Inert, Neutral, Pair, Scalar, Value
from sasl_ski.reducer import primitives
from sasl_ski.reducer.limits import Monitor
from sasl_ski.reducer.machine import Counters
from sasl_ski.reducer.primitives import Call, Cons, Operand, Result
from sasl_ski.reducer.stepper.graph import Node, Tag, build, follow, load

_STEPS_BETWEEN_POLLS = 1000


class Redex(NamedTuple):
    """A rule or primitive with all its arguments. `root` is the node that the step overwrites."""

    root: Node
    head: Rule | Prim
    args: list[Node]


class Demand:
    """The evaluation of one node. An operand that must be evaluated first gets its own."""

    __slots__ = ("node", "operands_done", "spine", "waiting")

    def __init__(self, node: Node) -> None:
        self.node = node
        # The applications passed on the way down to the head, outermost first.
        self.spine: list[Node] = []
        self.operands_done = 0
        self.waiting: Node | None = None


class Handle(NamedTuple):
    machine: "Stepper"
    node: Node

    def force(self) -> Value:
        self.machine.evaluate(self.node)
        return self.machine.value(self.node)

    def apply(self, argument: Constant) -> "Handle":
        return Handle(
            self.machine, Node().become(Tag.APPLY, self.node, Node().become_atom(argument))
        )


class Stepper:
    def __init__(self, program: CompiledProgram, monitor: Monitor) -> None:
        self.code_size = program.size
        # Called before each step, with the graph as that step finds it.
        self.observer: Callable[[Redex], None] | None = None
        self.demands: list[Demand] = []
        self.steps = 0
        self._monitor = monitor
        self._next_poll = 0
        self._longest_spine = 64
        self._by_rule: Counter[str] = Counter()
        self._cells = 0
        named, queries = load(program)
        self._queries = deque(queries)
        # Holding every definition would keep all of an endless list that one of them names.
        self._named = {name: named[name] for name in _names_in_rules(program)}

    def next_query(self) -> Handle:
        return Handle(self, self._queries.popleft())

    def counters(self) -> Counters:
        return Counters(dict(self._by_rule), self._cells)

    def evaluate(self, node: Node) -> None:
        """Reduces the node to weak head normal form."""
        self.demands = [Demand(node)]
        try:
            while redex := self._next_redex():
                self._step(redex)
        except RunError as error:
            self._advise(error)
            raise

    def value(self, node: Node) -> Value:
        """What an evaluated node is, seen from outside."""
        node = follow(node)
        if node.tag is Tag.PAIR:
            return Pair(Handle(self, node.left), Handle(self, node.right))
        args = []
        while node.tag is Tag.APPLY:
            args.append(node.right)
            node = follow(node.left)
        if isinstance(node.atom, Inert):
            return Neutral(node.atom.name, tuple(Handle(self, arg) for arg in reversed(args)))
        return FUNCTION if isinstance(node.atom, (Rule, Prim)) else node.atom

    def _next_redex(self) -> Redex | None:
        while self.demands:
            demand = self.demands[-1]
            if demand.waiting:
                demand.waiting.waiting, demand.waiting = False, None
            node, spine = self._unwind(demand), demand.spine
            head = node.atom if node.tag is Tag.ATOM else None
            if not isinstance(head, (Rule, Prim)):
                if spine and not isinstance(head, Inert):
                    raise primitives.not_a_function(self.value(node))
                follow(self.demands.pop().node).evaluated = True
                continue

            arity = head.arity if isinstance(head, Rule) else head.op.arity
            applications = spine[: -arity - 1 : -1]
            args = [follow(application.right) for application in applications]
            operands = _strict_operands(head, args)
            while demand.operands_done < len(operands) and _is_value(
                operands[demand.operands_done]
            ):
                demand.operands_done += 1
            if demand.operands_done < len(operands):
                demand.waiting = applications[-1]
                demand.waiting.waiting = True
                self.demands.append(Demand(operands[demand.operands_done]))
                demand.operands_done += 1
            elif len(args) == arity:
                return Redex(applications[-1], head, args)
            else:
                follow(self.demands.pop().node).evaluated = True
        return None

    def _unwind(self, demand: Demand) -> Node:
        """Goes down the functions of applications, to the head."""
        spine = demand.spine
        node = follow(spine[-1].left if spine else demand.node)
        while node.tag is Tag.APPLY:
            if node.waiting:
                raise SelfDependency
            if len(spine) > self._longest_spine:
                self._longest_spine *= 2
                if node in spine:
                    raise SelfDependency
            spine.append(node)
            node = follow(node.left)
        return node

    def _step(self, redex: Redex) -> None:
        if self.observer:
            self.observer(redex)
        if self.steps >= self._next_poll:
            self._next_poll = self.steps + self._monitor.allowance(self.steps, _STEPS_BETWEEN_POLLS)
        root, head, args = redex
        self.steps += 1
        self._by_rule[head.name] += 1

        if isinstance(head, Rule):
            self._rewrite(root, head, args)
        else:
            values = [self.value(arg) for arg in args[: head.op.evaluates]]
            self._overwrite(root, primitives.perform(head, values), args)

        demand = self.demands[-1]
        del demand.spine[-len(args) :]
        demand.operands_done = 0

    def _rewrite(self, root: Node, rule: Rule, args: list[Node]) -> None:
        result = build(rule.body, (*args, root), self._named, into=root)
        if isinstance(rule.body, (Variable, Global)):
            _redirect(root, result)
        self._cells += max(size(rule.body) - 1, 0)

    def _overwrite(self, root: Node, result: Result, args: list[Node]) -> None:
        """Puts a primitive's result in place of its redex."""
        if isinstance(result, Call):
            top = self._node(result, args)
            root.become(Tag.APPLY, top.left, top.right)
            self._cells -= 1
        elif isinstance(result, Scalar):
            root.become_atom(result)
            # One step on huge numbers can take as much time and memory as millions of others.
            self._monitor.poll()
        else:
            _redirect(root, self._node(result, args))

    def _node(self, result: Result, args: list[Node]) -> Node:
        match result:
            case Operand(position):
                return args[position]
            case Handle():
                return result.node
            case Cons(head, tail):
                self._cells += 1
                return Node().become(Tag.PAIR, self._node(head, args), self._node(tail, args))
            case Call(head, operands):
                self._cells += len(operands)
                node = Node().become_atom(head)
                for operand in operands:
                    node = Node().become(Tag.APPLY, node, self._node(operand, args))
                return node
        assert isinstance(result, Scalar)
        return Node().become_atom(result)

    def _advise(self, error: RunError) -> None:
        for demand in reversed(self.demands):
            if demand.waiting and demand.operands_done == 2:
                first = demand.spine[-1]
                if isinstance(head := follow(first.left).atom, Prim):
                    primitives.advise(error, head, self.value(first.right))


def _redirect(root: Node, target: Node) -> None:
    target = follow(target)
    if target is root:
        raise SelfDependency
    root.become_indirection(target)


def _is_value(node: Node) -> bool:
    return node.evaluated or node.tag is not Tag.APPLY


def _strict_operands(head: Rule | Prim, args: list[Node]) -> list[Node]:
    if isinstance(head, Rule):
        return [args[position] for position in head.strict if position < len(args)]
    return args[: head.op.evaluates] if len(args) == head.op.arity else []


def _names_in_rules(program: CompiledProgram) -> set[str]:
    rules = (code for code in program.definitions.values() if isinstance(code, Rule))
    return {
        part.name for rule in rules for part in postorder(rule.body) if isinstance(part, Global)
    }
