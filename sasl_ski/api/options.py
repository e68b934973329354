"""The keyword options: the command line's flags, and the values that each may take."""

import os
import sys
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any, TypedDict

from sasl_ski.combinators.abstraction import ALGORITHMS
from sasl_ski.frontend.errors import UsageError
from sasl_ski.frontend.languages import LANGUAGES
from sasl_ski.frontend.program import STRATEGIES
from sasl_ski.frontend.scope import nearest
from sasl_ski.listings import LISTINGS
from sasl_ski.reducer.engines import ENGINES, ORDERS
from sasl_ski.reducer.limits import Limits


class LimitOptions(TypedDict, total=False):
    max_steps: int | None
    max_memory: int | None
    timeout: float | None


class Options(LimitOptions, total=False):
    """How a program is compiled and run. None leaves an option as it was."""

    strategy: str | None
    engine: str | None
    abstraction: str | None
    order: str | None
    max_items: int | None


_CHOICES: dict[str, Collection[str]] = {
    "lang": LANGUAGES,
    "strategy": STRATEGIES,
    "engine": ENGINES,
    "abstraction": ALGORITHMS,
    "order": ORDERS,
    "emit": LISTINGS,
}
_LEAST = {
    **dict.fromkeys(("max_steps", "step", "from_", "to"), 0),
    **dict.fromkeys(("max_memory", "max_items", "max_nodes"), 1),
    "width": 20,
}


def given(options: Mapping[str, object], allowed: type = Options) -> dict[str, Any]:
    """Checks what a caller passed as `**options`."""
    known = allowed.__annotations__
    for name in options:
        if name not in known:
            near = nearest(name, known)
            offer = f"did you mean `{near}`?" if near else f"the options are {', '.join(known)}"
            raise UsageError(f"there is no option `{name}` here; {offer}")
    return checked(**options)


def checked(**options: object) -> dict[str, Any]:
    """The options that are not None."""
    return {name: _value(name, value) for name, value in options.items() if value is not None}


def several(name: str, value: object) -> list[Any]:
    """An option that takes one name, several with commas between, or a collection of them."""
    if isinstance(value, str):
        value = value.replace(",", " ").split()
    if not isinstance(value, Iterable | None):
        raise _wrong(name, value, "a name or several names")
    return [_value(name, each) for each in value or ()]


def limits_of(options: Mapping[str, Any]) -> Limits:
    return Limits(**{name: options[name] for name in Limits._fields if name in options})


def path_of(path: object) -> str:
    if not isinstance(path, str | os.PathLike) or "\0" in os.fsdecode(path):
        raise _wrong("path", path, "a file's name")
    return os.fsdecode(path)


def _value(name: str, value: Any) -> Any:
    def require(wanted: str, kind: Any, test: Callable[[], bool] = lambda: True) -> None:
        if not (isinstance(value, kind) and isinstance(value, bool) == (kind is bool) and test()):
            raise _wrong(name, value, wanted)

    if name in _CHOICES:
        require(f"one of {', '.join(_CHOICES[name])}", str, lambda: value in _CHOICES[name])
    elif name in _LEAST:
        require(f"a whole number from {_LEAST[name]} up", int, lambda: value >= _LEAST[name])
        return min(value, sys.maxsize >> 22 if name == "max_memory" else sys.maxsize >> 2)
    elif name == "timeout":
        require("a number of seconds above 0", int | float, lambda: 0 < value < 1e9)
    elif name == "fold":
        require("True or False", bool)
    else:
        require("a string", str)
    return value


def _wrong(name: str, value: object, wanted: str) -> UsageError:
    return UsageError(f"`{name}` must be {wanted}, not {value!r:.60}")
