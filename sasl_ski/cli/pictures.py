"""What `draw`, `trace` and `--svg` share: their flags, and what those flags make."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from sasl_ski.cli import terminal
from sasl_ski.cli.arguments import Parser, limits_of, positive
from sasl_ski.cli.progress import StatusLine, deadline
from sasl_ski.output import check_output, write_output
from sasl_ski.pipeline import Prepared
from sasl_ski.tracing import DRAWING_NODES, Subject, camera_for, program_picture
from sasl_ski.viz.picture import Picture


def add_machine_arguments(parser: Parser) -> None:
    parser.add_strategy()
    parser.add_engine()
    parser.add_abstraction()
    parser.add_limits()


def add_camera_arguments(parser: Parser, max_nodes: int) -> None:
    parser.add_argument(
        "--max-nodes",
        type=positive,
        default=max_nodes,
        metavar="N",
        help=f"fold the far parts of a larger graph into stubs (default: {max_nodes})",
    )
    parser.add_argument(
        "--fold",
        action="store_true",
        default=None,
        help="draw definitions as their names (at a step, functions are so by default)",
    )
    parser.add_argument(
        "--unfold", dest="fold", action="store_false", help="draw every definition's code"
    )


@contextmanager
def running(prepared: Prepared, options: Namespace) -> Iterator[tuple[Subject, StatusLine]]:
    """The program on its machine, under the limits, with a line of progress if it is slow."""
    status, limits = StatusLine(), limits_of(options)
    machine = options.engine, options.abstraction, options.order
    try:
        with deadline(limits):
            yield Subject(prepared, *machine, limits, status.update), status
    finally:
        status.clear()


def draw_before_run(prepared: Prepared, options: Namespace) -> None:
    """The picture is written first, so that a run that fails or never ends still has one."""
    from sasl_ski.viz.formats import to_svg

    prepared.require_query()
    check_output(options.svg, [options.file])
    with running(prepared, options) as (subject, _):
        picture = program_picture(subject, camera_for(prepared, DRAWING_NODES))
    write_output(options.svg, to_svg(picture), [options.file])
    note_cut(picture, "sasl-ski draw --max-nodes N")


def note_cut(picture: Picture, flag: str = "--max-nodes N") -> None:
    if picture.is_cut:
        terminal.note(f"the far parts of the graph are folded into stubs; `{flag}` draws more")
