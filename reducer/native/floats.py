"""A guess at arithmetic on floats. `x * x - y * y` is done in C's doubles, and only its result is
put on the heap. What is no float counts as NaN, and a result that is not finite gives NONE.
"""

from sasl_ski.frontend.core.operators import Op
from sasl_ski.reducer.native.blocks import Block
from sasl_ski.reducer.native.expressions import Expr, Literal, Operate, Var
from sasl_ski.reducer.native.guessing import guess
from sasl_ski.reducer.native.selections import is_selection
from sasl_ski.reducer.native.unit import Unit

SYMBOLS = {Op.ADD: "+", Op.SUB: "-", Op.MUL: "*", Op.RATIO: "/"}


def is_formula(expr: Expr) -> bool:
    return (
        isinstance(expr, Operate)
        and expr.op in SYMBOLS
        and all(_is_operand(part) or is_formula(part) for part in expr.parts)
    )


def _is_operand(expr: Expr) -> bool:
    return isinstance(expr, Var | Literal) or is_selection(expr)


def guess_formula(expr: Expr, block: Block, unit: Unit) -> str:
    """A new variable, with the formula's value if that is a float, else NONE."""
    atoms: dict[Expr, str] = {}

    def atom(operand: Expr) -> str:
        if operand not in atoms:
            atoms[operand] = guess(operand, block, unit)
        return atoms[operand]

    def text(part: Expr) -> str:
        if not (isinstance(part, Operate) and part.op in SYMBOLS):
            return f"real({atom(part)})"
        left, right = map(text, part.parts)
        if all(map(_is_operand, part.parts)):
            right = f"real_beside({', '.join(map(atom, part.parts))})"
        elif part.op is Op.RATIO:
            right = f"divisor({right})"
        return f"({left} {SYMBOLS[part.op]} {right})"

    call, uses = f"guess_float{text(expr)}", list(atoms.values())
    return block.either(
        f"is_small({' | '.join(uses)})", uses, lambda: "NONE", lambda: block.allocate(call, *uses)
    )
