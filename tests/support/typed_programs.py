"""Random well-typed SASL programs. They end, but often in an error."""

import random

from tests.support.running import definitions

INT, BOOL = "Int", "Bool"
INTS = ("List", INT)
UNARY = ("->", INT, INT)
DATA = [INT, INT, INT, BOOL, INTS, INTS, ("List", BOOL), ("List", INTS)]
TYPES = [*DATA, UNARY, UNARY, ("->", INT, UNARY), ("->", UNARY, INT), ("List", UNARY)]
# Around the edges of the kernel's small integers, and of its narrow division.
EDGES = [2**31, 2**32 - 1, 2**32, 2**62 - 1, 2**62, 2**63, 10**30]


def program(seed, depth=3):
    return _Generator(random.Random(seed)).program(depth)


def _arrow(params, result):
    for param in reversed(params):
        result = ("->", param, result)
    return result


class _Generator:
    def __init__(self, chance):
        self.chance = chance
        self.count = 0

    def name(self):
        self.count += 1
        return f"v{self.count}"

    def program(self, depth):
        equations, scope = self.group({}, depth, self.chance.randint(1, 4))
        queries = (self.expression(self.chance.choice(DATA), scope, depth) for _ in range(3))
        return definitions(*equations, query="".join(f"{query} ?\n" for query in queries))

    def group(self, scope, depth, size):
        """Equations that see one another, in a shuffled order, and the scope that they make."""
        equations, scope = [], dict(scope)
        for _ in range(size):
            roll = self.chance.random()
            make = self.recursive if roll < 0.35 else self.knot if roll < 0.38 else self.plain
            equations += make(scope, depth)
        self.chance.shuffle(equations)
        return equations, scope

    def plain(self, scope, depth):
        params = {self.name(): self.chance.choice(TYPES) for _ in range(self.chance.randint(0, 3))}
        result, name = self.chance.choice(TYPES), self.name()
        body = self.expression(result, scope | params, depth)
        scope[name] = _arrow(list(params.values()), result)
        return [f"{' '.join([name, *params])} = {body}"]

    def knot(self, scope, depth):
        name, kind = self.name(), self.chance.choice(DATA)
        scope[name] = kind
        return [
            f"{name} = IF {self.expression(BOOL, scope, 1)} THEN {name} ELSE {self.leaf(kind, {})}"
        ]

    def recursive(self, scope, depth):
        """A ring of functions whose first parameter counts down."""
        names = [self.name() for _ in range(self.chance.choice([1, 1, 2, 3]))]
        extra, result = self.chance.choice(TYPES), self.chance.choice(DATA)
        equations = []
        for name, callee in zip(names, names[1:] + names[:1], strict=True):
            n, x = self.name(), self.name()
            inner = scope | {n: INT, x: extra}
            again = f"({callee} ({n} - 1) {self.expression(extra, inner, 1)})"
            step = self.expression(result, inner | {again: result}, depth - 1)
            step = self.chance.choice([again, step, step])
            base = self.expression(result, inner, depth - 1)
            equations.append(f"{name} {n} {x} = IF {n} < 1 OR {n} > 3 THEN {base} ELSE {step}")
        scope.update(dict.fromkeys(names, _arrow([INT, extra], result)))
        return equations

    def leaf(self, kind, scope):
        names = [name for name in scope if scope[name] == kind]
        if names and self.chance.random() < 0.8:
            return self.chance.choice(names[-4:])
        if kind == INT:
            large = self.chance.random() < 0.1
            number = self.chance.choice(EDGES if large else [0, 1, 1, 2, 2, 3, 3, 5, 7])
            return f"(-{number})" if self.chance.random() < 0.15 else str(number)
        if kind == BOOL:
            return self.chance.choice(["TRUE", "FALSE"])
        if kind[0] == "List":
            length = self.chance.choice([0, 1, 2, 2, 3, 3])
            return f"[{', '.join(self.leaf(kind[1], scope) for _ in range(length))}]"
        return self.function(kind, scope, 1)

    def function(self, kind, scope, depth):
        name, params = self.name(), {}
        while kind[0] == "->" and (not params or self.chance.random() < 0.6):
            params[self.name()], kind = kind[1:]
        body = self.expression(kind, scope | params, depth - 1)
        return f"({name} WHERE {' '.join([name, *params])} = {body})"

    def expression(self, kind, scope, depth):
        if depth <= 0:
            return self.leaf(kind, scope)

        def part(of):
            return self.expression(of, scope, depth - self.chance.choice([1, 1, 2]))

        roll = self.chance.random()
        if roll < 0.35 and (calls := list(self.calls(kind, scope))):
            name, params = self.chance.choice(calls)
            return f"({' '.join([name, *map(part, params)])})"
        if roll < 0.48:
            return f"(IF {part(BOOL)} THEN {part(kind)} ELSE {part(kind)})"
        if roll < 0.58:
            equations, inner = self.group(scope, depth - 1, self.chance.randint(1, 3))
            body = self.expression(kind, inner, depth - 1)
            return f"LET {'; '.join(equations)} IN {body} END"
        if roll < 0.62:
            return f"(HD {part(('List', kind))})"
        if kind == INT:
            operator = self.chance.choice("+++---**/%n")
            return (
                f"(- {part(INT)})" if operator == "n" else f"({part(INT)} {operator} {part(INT)})"
            )
        if kind == BOOL:
            operator = self.chance.choice(
                ["<", "<=", ">", ">=", "==", "!=", "AND", "OR", "XOR", "NOT"]
            )
            if operator == "NOT":
                return f"(NOT {part(BOOL)})"
            of = BOOL if operator.isalpha() else INT
            if operator in ("==", "!="):
                of = self.chance.choice([*DATA, *DATA, ("List", UNARY)])
            return f"({part(of)} {operator} {part(of)})"
        if kind[0] == "List":
            return f"(TL {part(kind)})" if roll > 0.93 else f"({part(kind[1])} : {part(kind)})"
        return self.function(kind, scope, depth)

    def calls(self, kind, scope):
        for name, remaining in scope.items():
            params = []
            while remaining[0] == "->":
                params, remaining = [*params, remaining[1]], remaining[2]
                if remaining == kind:
                    yield name, params
