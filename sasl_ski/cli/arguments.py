"""The commands, and the flags that several of them share."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn, Protocol, cast

from sasl_ski import __version__
from sasl_ski.combinators.abstraction import ALGORITHMS, DEFAULT_ALGORITHM
from sasl_ski.frontend.errors import UsageError
from sasl_ski.frontend.languages import LANGUAGES
from sasl_ski.frontend.program import STRATEGIES
from sasl_ski.reducer.engines import DEFAULT_ENGINE, ENGINES, ORDERS
from sasl_ski.reducer.limits import DEFAULT_MAX_MEMORY, Limits

# Each is a module here; see `Command`.
COMMANDS = {
    "run": "evaluate a program and print its results (the default)",
    "check": "check a program, and print each definition's type",
    "compile": "print each definition's and each query's code",
    "draw": "draw the program's graph",
    "trace": "show the steps, as text or in a viewer",
    "compare": "set engines and abstraction algorithms side by side",
    "repl": "the prompt, which `sasl-ski` alone opens on a terminal",
}
SWITCHES = ("--stats", "--fold", "--unfold", "--version", "--help", "-h")


class Command(Protocol):
    EXAMPLES: str

    def add_arguments(self, parser: "Parser") -> None: ...

    def execute(self, options: argparse.Namespace) -> int: ...


def command_named(name: str) -> tuple[Command, "Parser"]:
    command = cast(Command, import_module(f"sasl_ski.cli.{name}"))
    parser = Parser(name, COMMANDS[name], command.EXAMPLES)
    command.add_arguments(parser)
    return command, parser


def split_command(argv: Sequence[str]) -> tuple[str, list[str]]:
    """The command is the first word that is neither a flag nor a flag's value."""
    index = 0
    while index < len(argv) and argv[index].startswith("-") and argv[index] not in ("-", "--"):
        index += 1 if argv[index] in SWITCHES or "=" in argv[index] else 2
    if index < len(argv) and argv[index] in COMMANDS:
        return argv[index], [*argv[:index], *argv[index + 1 :]]
    return "run", list(argv)


class _Layout(argparse.RawDescriptionHelpFormatter):
    def __init__(self, prog: str) -> None:
        # Asking for the terminal's width would cost every run an import.
        super().__init__(prog, max_help_position=26, width=100)


class Parser(argparse.ArgumentParser):
    def __init__(self, command: str, summary: str, examples: str) -> None:
        program = f"sasl-ski {command}"
        if command == "run":
            program = "sasl-ski"
            listed = "".join(f"\n  {name:9}{text}" for name, text in COMMANDS.items())
            summary = (
                "Compile a functional program to combinators, and reduce its graph.\n\n"
                f"commands (sasl-ski COMMAND --help says more):{listed}"
            )
        super().__init__(
            program,
            usage=f"{program}{' [COMMAND]' * (command == 'run')} [FILE | - | -e TEXT] [options]",
            description=summary,
            epilog=f"examples:{examples}",
            formatter_class=_Layout,
            allow_abbrev=False,
        )
        self.add_argument("--version", action="version", version=f"sasl-ski {__version__}")

    def error(self, message: str) -> NoReturn:
        raise UsageError(message, help=f"see `{self.prog} --help`")

    def read(self, argv: Sequence[str]) -> argparse.Namespace:
        words, text = list(argv), None
        # A program may start with a minus sign, which argparse would take for a flag.
        if words[:-1].count("-e") > 1:
            self.error("-e is given twice")
        if "-e" in words[:-1]:
            position = words.index("-e") + 1
            text, words[position] = words[position], "TEXT"
        options = self.parse_intermixed_args(words)
        if text is not None:
            options.text = text
        if getattr(options, "order", None) and options.engine != "rewrite":
            self.error("--order goes with --engine rewrite")
        return options

    def add_program(self, many: bool = False) -> None:
        """The program, and how to read it. With `many`, the files are `options.files`."""
        name, count = ("files", "*") if many else ("file", "?")
        self.add_argument(
            name, nargs=count, metavar="FILE", help="the program; - is standard input"
        )
        self.add_argument("-e", dest="text", metavar="TEXT", help="the program, given as text")
        self.add_lang()

    def add_lang(self) -> None:
        self.add_argument(
            "--lang",
            choices=LANGUAGES,
            metavar="NAME",
            help=f"{', '.join(LANGUAGES)} (default: told from the file)",
        )

    def add_strategy(self) -> None:
        self.add_argument("--strategy", choices=STRATEGIES, help="default: the language's own")

    def add_abstraction(self) -> None:
        self.add_argument(
            "--abstraction",
            choices=ALGORITHMS,
            default=DEFAULT_ALGORITHM,
            metavar="NAME",
            help=_listing(ALGORITHMS, DEFAULT_ALGORITHM),
        )

    def add_engine(self) -> None:
        summaries = {name: engine.summary for name, engine in ENGINES.items()}
        self.add_argument(
            "--engine",
            choices=ENGINES,
            default=DEFAULT_ENGINE,
            metavar="NAME",
            help=_listing(summaries, DEFAULT_ENGINE),
        )
        self.add_argument(
            "--order", choices=ORDERS, metavar="NAME", help=f"for rewrite: {', '.join(ORDERS)}"
        )

    def add_stats(self) -> None:
        self.add_argument(
            "--stats", action="store_true", help="report steps by rule, cells, collections and time"
        )

    def add_limits(self) -> None:
        self.add_argument("--max-steps", type=natural, metavar="N", help="stop after N steps")
        self.add_argument(
            "--max-memory",
            type=positive,
            default=DEFAULT_MAX_MEMORY,
            metavar="MB",
            help=f"stop at this much memory (default: {DEFAULT_MAX_MEMORY})",
        )
        self.add_argument("--timeout", type=seconds, metavar="SECONDS", help="stop after this long")


def limits_of(options: argparse.Namespace) -> Limits:
    return Limits(options.max_steps, options.max_memory, options.timeout)


def natural(text: str) -> int:
    return _whole(text, 0)


def positive(text: str) -> int:
    return _whole(text, 1)


def seconds(text: str) -> float:
    try:
        if 0 < float(text) < 1e9:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"`{text}` is not a number of seconds above 0")


def _whole(text: str, least: int) -> int:
    try:
        if int(text) >= least:
            return min(int(text), sys.maxsize >> 2)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"`{text}` is not a whole number from {least} up")


def _listing(summaries: dict[str, str], default: str) -> str:
    return "; ".join(
        f"{name}{' (default)' * (name == default)}: {text}" for name, text in summaries.items()
    )
