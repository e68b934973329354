"""What `:set` changes: the flags of `sasl-ski repl`, which are read by that command's parser."""

from argparse import Namespace
from collections.abc import Collection, Sequence

from sasl_ski.cli.arguments import command_named
from sasl_ski.combinators.abstraction import ALGORITHMS
from sasl_ski.frontend.errors import UsageError
from sasl_ski.frontend.languages import LANGUAGES
from sasl_ski.frontend.program import STRATEGIES
from sasl_ski.reducer.engines import ENGINES, ORDERS

DEFAULT = "default"
# Each setting, with the words that it takes if it is not a number.
SETTINGS: dict[str, Collection[str]] = {
    "lang": LANGUAGES,
    "strategy": STRATEGIES,
    "engine": ENGINES,
    "abstraction": ALGORITHMS,
    "order": ORDERS,
    "stats": ("on", "off"),
    "max-steps": (),
    "max-memory": (),
    "timeout": (),
}


def changed(options: Namespace, words: Sequence[str]) -> Namespace:
    name, *values = words
    name = name.removeprefix("--").replace("_", "-")
    if name not in SETTINGS:
        raise UsageError(f"there is no setting `{name}`", help=f"they are {', '.join(SETTINGS)}")
    value = " ".join(values) or "on" * (name == "stats")
    if not value or (SETTINGS[name] and value not in (*SETTINGS[name], DEFAULT)):
        wanted = ", ".join(SETTINGS[name]) or "a number"
        raise UsageError(f"`:set {name}` takes {wanted} or {DEFAULT}")
    others = vars(options).keys() - {_key(name), "order" if name == "engine" else ""}
    flag = [] if value in (DEFAULT, "off") else [_flag(name, value)]
    try:
        return command_named("repl")[1].read([*as_flags(options, others), *flag])
    except UsageError as error:
        raise UsageError(error.headline.removeprefix(f"argument --{name}: ")) from None


def as_flags(options: Namespace, keys: Collection[str]) -> list[str]:
    """The flags that would give these options."""
    values = {name: _shown(options, name) for name in SETTINGS if _key(name) in keys}
    return [_flag(name, value) for name, value in values.items() if value not in (DEFAULT, "off")]


def listing(options: Namespace) -> str:
    return "\n".join(f"{name:13}{_shown(options, name)}" for name in SETTINGS)


def _shown(options: Namespace, name: str) -> str:
    value = getattr(options, _key(name))
    if isinstance(value, bool):
        return "on" if value else "off"
    return DEFAULT if value is None else str(value)


def _flag(name: str, value: str) -> str:
    return "--stats" if name == "stats" else f"--{name}={value}"


def _key(name: str) -> str:
    return name.replace("-", "_")
