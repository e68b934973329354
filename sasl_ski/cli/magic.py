"""The `%%sasl` cell magic: the command line, with a notebook's cell as the program."""

import io
import shlex
import sys
from argparse import Namespace
from contextlib import redirect_stdout
from typing import Any, TextIO, cast

from sasl_ski.api.errors import public
from sasl_ski.api.options import LimitOptions
from sasl_ski.api.program import Program
from sasl_ski.cli import terminal
from sasl_ski.cli.arguments import command_named, split_command
from sasl_ski.cli.loading import load
from sasl_ski.frontend.decoding import from_text
from sasl_ski.frontend.errors import LimitError, UsageError

# A notebook keeps all that is printed, and a result may be endless.
MAX_PRINTED = 1_000_000


def register(shell: Any) -> None:
    shell.register_magic_function(sasl, "cell")


@public
def sasl(line: str, cell: str) -> object:
    """%%sasl [run | check | compile | draw | trace | compare] [flags]

    The cell is the program, and the flags are the command line's: see `%%sasl --help`.
    """
    try:
        name, words = split_command(shlex.split(line))
    except ValueError as error:
        raise UsageError(f"cannot read the flags: {str(error).lower()}") from None
    if name == "repl":
        raise UsageError("the prompt needs a terminal")
    command, parser = command_named(name)
    parser.set_defaults(format=None)
    try:
        options = parser.read(words)
    except SystemExit:
        return None
    if getattr(options, "file", None) or getattr(options, "files", None) or options.text:
        raise UsageError("the cell is the program, so no other can be named")
    options.text = from_text("<cell>", cell)

    asked = (getattr(options, flag, None) for flag in ("output", "format", "chart"))
    if name in ("draw", "trace", "compare") and not any(asked):
        return _view(name, options)
    if name == "draw" and options.output in (None, "-"):
        raise UsageError("a picture in this format needs a file", help="add `-o FILE`")
    options.format = options.format or ("table" if name == "compare" else None)
    with redirect_stdout(cast(TextIO, _Capped(sys.stdout))):
        command.execute(options)
    return None


def _view(name: str, options: Namespace) -> object:
    """What the command would write, as an object that displays itself."""

    def flags(names: str) -> dict[str, Any]:
        return {each: getattr(options, each) for each in names.split()}

    chosen = flags("strategy engine abstraction " + " ".join(LimitOptions.__annotations__))
    program = Program(load(Namespace(file=None, **flags("text lang"))), {}, None)
    if name == "compare":
        return program.compare(sweep=options.sweep, **chosen)
    chosen |= flags("order max_nodes fold")
    if name == "draw":
        return program.draw(step=options.step, def_=options.names, **chosen)
    trace = program.trace(
        from_=options.first, to=options.last, **flags("only hide width"), **chosen
    )
    if trace.error:
        terminal.say(trace.error.report)
    return trace


class _Capped(io.TextIOBase):
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._room = MAX_PRINTED

    def write(self, text: str) -> int:
        is_full = self._room < 0
        self._room -= len(text)
        if is_full and text != "\n":
            headline = f"the output is over a cell's limit of {MAX_PRINTED:,} characters"
            raise LimitError(headline, help="the result may be endless")
        return self._stream.write(text)

    def flush(self) -> None:
        self._stream.flush()
