# cython: annotation_typing=False
"""What the machine allocates.

A slot holds a value or a Thunk. A value is a Closure, a Cell, a Stuck, a Large, or a Python
scalar. The hot paths make these with `__new__` and fill them in, which Cython turns into a few
stores. `mark` is for the census.
"""

from typing import Any

try:
    import cython
except ImportError:
    from sasl_ski.reducer import no_cython as cython


# The trashcan frees a long chain without recursing. Each has an Env, a Cell or a Frame in it.
@cython.freelist(256)
@cython.trashcan(True)
@cython.cclass
class Env:
    """One variable's slot, and the environment outside it.

    A variable's address is its level: the number of lambdas outside its own. So a variable that
    is no longer needed can be left out without changing any other's address.
    """

    __slots__ = ("length", "level", "mark", "outer", "slot")

    def __init__(self) -> None:
        """The empty environment."""
        self.length = self.mark = 0
        self.level = -1
        self.slot: Any = None
        self.outer: Env = self

    def bind(self, level: int, slot: Any) -> "Env":
        env = Env.__new__(Env)
        env.level, env.slot, env.outer = level, slot, self
        env.length, env.mark = self.length + 1, 0
        return env

    def look_up(self, level: int) -> Any:
        env = self
        while env.level != level:
            env = env.outer
        return env.slot

    def only(self, levels: tuple[int, ...]) -> "Env":
        """These variables alone, innermost first. Keeping more could keep a whole endless list."""
        wanted = len(levels)
        if wanted == self.length:
            return self
        if wanted == 0:
            return _EMPTY
        first = last = _EMPTY
        env = self
        for level in levels:
            while env.level != level:
                env = env.outer
            if env.length == wanted:
                break
            copy = _EMPTY.bind(env.level, env.slot)
            copy.length = wanted
            if last is _EMPTY:
                first = copy
            else:
                last.outer = copy
            last = copy
            wanted -= 1
        else:
            return first
        # All the rest is wanted, so it is shared.
        if last is _EMPTY:
            return env
        last.outer = env
        return first


# The first name is a C variable, which other modules cannot see.
_EMPTY = EMPTY = Env()


@cython.freelist(256)
@cython.cclass
class Closure:
    """A lambda's code, with its free variables."""

    __slots__ = ("code", "env", "mark")

    def __init__(self, code: Any, env: Env) -> None:
        self.code, self.env, self.mark = code, env, 0


@cython.freelist(256)
@cython.cclass
class Thunk:
    """Delayed `code` with its `env`, and later its `value`. While it is evaluated, neither."""

    __slots__ = ("code", "env", "mark", "value")

    def __init__(self, code: Any, env: Env) -> None:
        self.code, self.env, self.mark = code, env, 0
        self.value: Any = None


@cython.freelist(256)
@cython.trashcan(True)
@cython.cclass
class Cell:
    """A list cell: two slots."""

    __slots__ = ("head", "mark", "tail")

    def __init__(self, head: Any, tail: Any) -> None:
        self.head, self.tail, self.mark = head, tail, 0


class Stuck:
    """An inert constant, with the arguments that it has collected, the last one innermost."""

    __slots__ = ("arguments", "name")

    def __init__(self, name: str, arguments: Env) -> None:
        self.name, self.arguments = name, arguments


class Large:
    """An integer beyond `kinds.SMALL`."""

    __slots__ = ("number",)

    def __init__(self, number: int) -> None:
        self.number = number


@cython.freelist(256)
@cython.trashcan(True)
@cython.cclass
class Frame:
    """One step of the continuation: what to do with the value that is being worked out."""

    __slots__ = ("below", "callee", "env", "held", "kind", "operands")

    def __init__(self) -> None:
        # `kinds` says what each kind of frame holds.
        self.kind = 0
        self.callee: Any = None
        self.held: Any = None
        self.operands: Any = None
        self.env: Env = EMPTY
        self.below: Any = None
