"""The laps of a loop that only calculate, as a C loop on bare integers and doubles.

    next a b = COND (> a b) [] (COND (== (% a 7) 0) (CONS a ...) (next (+ a 1) b))

A lap that would do anything else, or would overflow or fail, is left before it has changed a
parameter, and the function's ordinary code takes that lap. The C loop makes no calls and tests no
tags, so the C compiler can keep all in registers.
"""

from collections.abc import Iterator

from sasl_ski.frontend.core.operators import Op
from sasl_ski.reducer.native import c_text
from sasl_ski.reducer.native.blocks import Block
from sasl_ski.reducer.native.expressions import (
    Call,
    Expr,
    Function,
    If,
    Is,
    Let,
    Literal,
    Operate,
    Var,
    walk,
)
from sasl_ski.reducer.native.floats import SYMBOLS
from sasl_ski.reducer.native.folding import small_value
from sasl_ski.reducer.native.guessing import ARITHMETIC
from sasl_ski.reducer.native.statements import KEEP, Verbatim, indented
from sasl_ski.reducer.native.strictness import COMPARISONS

# Every integer up to this is a double.
_EXACT = 2**53


class _Unfit(Exception):
    """The expression does more than calculate."""


def add_laps(function: Function, block: Block) -> None:
    """Puts the C loop at the start of the block, if the function has any such lap."""
    laps = _Laps(function, block)
    if not (body := laps.lap(function.body)):
        return
    used = [var for var in function.params if var in laps.mentioned]
    atoms = {var: block.atoms[var] for var in used}
    seen = {var: atom if block.is_value(atom) else f"peek({atom})" for var, atom in atoms.items()}
    tests, loads, stores = [], [], []
    for var in used:
        name = laps.names[var]
        if var in laps.floats:
            tests.append(f"is_a({seen[var]}, FLOAT)")
            loads.append(f"double {name} UNUSED = float_value({seen[var]});")
            name = f"boxed({name})"
        else:
            tests.append(f"is_small({seen[var]})")
            loads.append(f"Word {name} UNUSED = {seen[var]};")
        if var in laps.changed:
            stores.append(f"{atoms[var]} = {name};")
    if not stores:
        return
    if laps.changed & laps.floats:
        block.perform(f"MAKE_ROOM({KEEP})")
    loop = [*loads, *laps.hoisted, "for (;;) {", *indented(body), "}", "lapped: UNUSED;", *stores]
    lines = [f"if ({' && '.join(tests)}) {{", *indented(loop), "}"]
    block.statements.append(Verbatim(lines, list(atoms.values())))


class _Laps:
    def __init__(self, function: Function, block: Block) -> None:
        self.function = function
        self.block = block
        self.floats = _likely_floats(function)
        self.names: dict[Var, str] = {}
        self.mentioned: frozenset[Var] = frozenset()
        self.changed: frozenset[Var] = frozenset()
        # C's compilers will not move checked arithmetic out of a loop.
        self.hoisted: tuple[str, ...] = ()
        self.steady = set(function.params) - {var for var, _ in _passed(function)}

    def lap(self, expr: Expr) -> list[str]:
        """Statements that end in `continue` or `break`. None at all, if no way goes round."""
        before = self.mentioned, self.changed, self.hoisted
        try:
            if lines := self._lap(expr):
                return lines
        except _Unfit:
            pass
        self.mentioned, self.changed, self.hoisted = before
        return []

    def _lap(self, expr: Expr) -> list[str]:
        match expr:
            case If(parts=(test, *arms)):
                yes, no = map(self.lap, arms)
                if yes and no:
                    return [f"{_if(self._test(test))} {{", *indented(yes), "}", *no]
                if yes or no:
                    return [f"{_if('!' * bool(yes) + self._test(test))} break;", *yes, *no]
            case Let(parts=(value, body)):
                try:
                    return self._bound(expr.var, value, body)
                except _Unfit:
                    return [] if expr.is_strict else self.lap(body)
            case Call() if expr.function is self.function:
                moves = _moves(expr)
                self.changed |= moves.keys()
                later = {param: self.block.fresh() for param in moves}
                return [
                    *(self._declared(later[p], p, arg) for p, arg in moves.items()),
                    *(f"{self._number(param)} = {name};" for param, name in later.items()),
                    "continue;",
                ]
        return []

    def _bound(self, var: Var, value: Expr, body: Expr) -> list[str]:
        declaration = self._declared(name := self.block.fresh(var.name), var, value)
        self.names[var] = name
        lines = self.lap(body)
        del self.names[var]
        return lines and [declaration, *lines]

    def _declared(self, name: str, var: Var, value: Expr) -> str:
        if _is_float(value, self.floats) != (var in self.floats):
            raise _Unfit
        if var in self.floats:
            return f"double {name} UNUSED = LAP_FINITE({self._number(value)});"
        return f"Word {name} UNUSED = {self._number(value)};"

    def _test(self, expr: Expr) -> str:
        match expr:
            case Literal(value=bool(value)):
                return str(value).lower()
            case If():
                return "({} ? {} : {})".format(*map(self._test, expr.parts))
            case Is(sort="number", parts=(Var() as var,)):
                self._number(var)
                return "true"
            case Operate(op=Op.NOT | Op.TRUTH, parts=(operand,)):
                return "!" * (expr.op is Op.NOT) + self._test(operand)
            case Operate() if expr.op in COMPARISONS:
                is_real = any(_is_float(part, self.floats) for part in expr.parts)
                x, y = map(self._compared if is_real else self._number, expr.parts)
                return f"({x} {expr.op.symbol} {y})"
        raise _Unfit

    def _compared(self, expr: Expr) -> str:
        """An integer is compared with a float exactly, so it must lose nothing as a double."""
        value = small_value(expr)
        if not _is_float(expr, self.floats) and (value is None or abs(value) > _EXACT):
            raise _Unfit
        return f"LAP_FINITE({self._double(expr)})"

    def _double(self, expr: Expr) -> str:
        text = self._number(expr)
        return text if _is_float(expr, self.floats) else f"(double)small_value({text})"

    def _number(self, expr: Expr) -> str:
        """A double if the expression is a float, and otherwise a word."""
        match expr:
            case Var() if expr in self.function.params:
                self.mentioned |= {expr}
                if expr not in self.names:
                    self.names[expr] = self.block.fresh(expr.name)
                return self.names[expr]
            case Var() if expr in self.names:
                return self.names[expr]
            case Literal(value=float(value)):
                return f"(double)({c_text.number(value)})"
            case Literal() if small_value(expr) is not None:
                return f"INT({small_value(expr)})"
            case Operate() if expr.op in SYMBOLS and _is_float(expr, self.floats):
                x, y = map(self._double, expr.parts)
                return f"({x} {SYMBOLS[expr.op]} {f'divisor({y})' if expr.op is Op.RATIO else y})"
            case Operate() if expr.op in ARITHMETIC and not _is_float(expr, self.floats):
                text = f"LAP({expr.op.name.lower()}, {', '.join(map(self._number, expr.parts))})"
                if not expr.free <= self.steady:
                    return text
                self.hoisted += (f"Word {(name := self.block.fresh())} UNUSED = {text};",)
                return name
        raise _Unfit


def _if(test: str) -> str:
    return f"if {test}" if test.startswith("(") else f"if ({test})"


def _moves(call: Call) -> dict[Var, Expr]:
    """What a function's call of itself gives to each parameter that it changes."""
    pairs = zip(call.function.params, call.parts, strict=True)
    return {param: arg for param, arg in pairs if arg is not param}


def _passed(function: Function) -> Iterator[tuple[Var, Expr]]:
    for expr in walk(function.body):
        if isinstance(expr, Call) and expr.function is function:
            yield from _moves(expr).items()


def _is_float(expr: Expr, floats: set[Var]) -> bool:
    if isinstance(expr, Operate):
        return any(_is_float(part, floats) for part in expr.parts)
    return expr in floats or (isinstance(expr, Literal) and isinstance(expr.value, float))


def _likely_floats(function: Function) -> set[Var]:
    """What is given a float, or meets one and is no counter. A wrong guess only skips the loop."""
    given = list(_passed(function))
    met: list[tuple[Var, Expr]] = []
    for expr in walk(function.body):
        if isinstance(expr, Let):
            given.append((expr.var, expr.parts[0]))
        elif isinstance(expr, Operate):
            met += [(var, expr) for var in function.params if var in expr.parts]
    counters = {var for var, value in given if var in value.parts and value.size == len(value.free)}
    reasons = [*given, *((var, expr) for var, expr in met if var not in counters)]
    floats: set[Var] = set()
    while more := {var for var, expr in reasons if _is_float(expr, floats)} - floats:
        floats |= more
    return floats
