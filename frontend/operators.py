"""The primitive operations that a term may name. `reducer.primitives` gives their meaning."""

from enum import Enum


class Op(Enum):
    """A symbol, a number of operands, and how many of those are evaluated first, from the left."""

    ADD = "+", 2, 2
    SUB = "-", 2, 2
    MUL = "*", 2, 2
    DIV = "/", 2, 2
    MOD = "%", 2, 2
    NEG = "NEG", 1, 1
    LT = "<", 2, 2
    LE = "<=", 2, 2
    GT = ">", 2, 2
    GE = ">=", 2, 2
    EQ = "==", 2, 2
    NE = "!=", 2, 2
    NOT = "NOT", 1, 1
    XOR = "XOR", 2, 2
    AND = "AND", 2, 1
    OR = "OR", 2, 1
    STRICT_AND = "AND!", 2, 2
    STRICT_OR = "OR!", 2, 2
    COND = "COND", 3, 1
    CONS = "CONS", 2, 0
    STRICT_CONS = "CONS!", 2, 2
    HD = "HD", 1, 1
    TL = "TL", 1, 1
    KIND = "KIND", 1, 1
    FAIL = "FAIL", 1, 1
    JOIN = "JOIN", 2, 2
    CHARACTER = "CHAR", 2, 2
    READ = "READ", 1, 1

    def __init__(self, symbol: str, arity: int, evaluates: int) -> None:
        self.symbol = symbol
        self.arity = arity
        self.evaluates = evaluates

    # Enum's own hash is Python code, and the machines look operations up at every slow step.
    __hash__ = object.__hash__


class Kind:
    """What `Op.KIND` gives, so that an untyped language can ask before it operates."""

    NUMBER, TRUTH, STRING, NIL, PAIR, FUNCTION = range(6)
