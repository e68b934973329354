"""Random loops on numbers, in Turner's SASL, which overflow, mix kinds and sometimes fail."""

from random import Random

_INTEGERS = ["0", "1", "2", "3", "7", "(-5)", str(2**31), str(2**61), str(2**53 + 1)]
_FLOATS = ["0.5", "2.0", "(-1.5)", "1e100", "0.0", str(float(2**53))]


def program(seed):
    random = Random(seed)
    is_real = seed % 2
    literals = _INTEGERS[: random.choice([6, 9])] + _FLOATS * is_real
    operators = ["+", "+", "-", "*", *(["/"] if is_real else ["DIV", "REM"])]

    def number(depth, names):
        if depth == 0 or random.random() < 0.25:
            return random.choice(names if random.random() < 0.7 else literals)
        return f"({number(depth - 1, names)} {random.choice(operators)} {number(depth - 1, names)})"

    def test(names):
        first, second = (
            f"{number(1, names)} {random.choice(['<', '>=', '=', '~='])} {number(1, names)}"
            for _ in range(2)
        )
        return random.choice([first, f"~({first})", f"{first} & {second}", f"{first} | {second}"])

    def call(names):
        x, y = (random.choice([name, number(2, names), number(1, names)]) for name in "xy")
        return f"f (n - 1) k {x} {y}"

    def arm(depth, names):
        roll = random.random()
        if depth == 0 or roll < 0.3:
            return call(names) if random.random() < 0.8 else f"x : {call(names)}"
        if roll < 0.5:
            return f"({arm(depth - 1, [*names, 'v'])} WHERE v = {number(2, list('nkxy'))})"
        return f"({test(names)} -> {arm(depth - 1, names)} ; {arm(depth - 1, names)})"

    def query():
        kind = random.choice([_FLOATS[:3], _FLOATS, literals] if is_real else [literals])
        return f"show (f {random.randint(1, 6)} {' '.join(random.choices(kind, k=3))}) ?"

    loop = f"DEF f n k x y = n < 1 -> (x, y) ; {arm(2, list('nkxy'))} ?"
    return "\n".join([loop, *(query() for _ in range(6))])
