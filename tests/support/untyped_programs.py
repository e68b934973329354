"""Random course SASL with no regard for types: most of it goes wrong, and some never ends."""

import random

_LITERALS = ["0", "1", "2", "3", "true", "false", "nil", '"a"', '"b"', "hd", "tl", str(2**62)]
_PRELUDE = ["id", "map", "plus", "take", "length", "repeat", "comp", "fold"]
_OPERATORS = ["+", "+", "-", "*", "/", "=", "=", "~=", "<", ">=", ":", ":", ":", "and", "or"]


def program(seed):
    chance = random.Random(seed)

    def binding(name, scope, depth):
        params = chance.sample("uvwxyz", chance.choice([0, 1, 1, 2, 3]))
        return f"{' '.join([name, *params])} = {expression(scope + params * 3, depth)}"

    def expression(scope, depth):
        def part():
            return expression(scope, depth - chance.choice([1, 1, 2]))

        roll = chance.random()
        if depth <= 0 or roll < 0.1:
            return chance.choice(
                chance.choice([scope, scope, scope, _LITERALS, _LITERALS, _PRELUDE])
            )
        if roll < 0.45:
            head = chance.choice(scope) if chance.random() < 0.7 else part()
            return f"({' '.join([head, *(part() for _ in range(chance.randint(1, 3)))])})"
        if roll < 0.65:
            return f"({part()} {chance.choice(_OPERATORS)} {part()})"
        if roll < 0.75:
            return f"(if {part()} = {part()} then {part()} else {part()})"
        if roll < 0.85:
            params = chance.sample("uvwxyz", chance.randint(1, 2))
            return f"(\\{' '.join(params)} . {expression(scope + params * 3, depth - 1)})"
        if roll < 0.88:
            return f"({chance.choice(['not', '-'])} {part()})"
        names = chance.sample("pqr", chance.randint(1, 2))
        bindings = "; ".join(binding(name, scope + names, depth - 1) for name in names)
        return f"({expression(scope + names * 3, depth - 1)} where {bindings})"

    names = ["f", "g", "h"]
    definitions = "".join(f"def {binding(name, names, 3)}\n" for name in names)
    return f"{definitions}. {expression(names, 3)}"
