"""`sasl-ski draw`."""

import os
import sys
from argparse import Namespace

from sasl_ski.cli.arguments import Parser, natural
from sasl_ski.cli.loading import load
from sasl_ski.cli.pictures import add_camera_arguments, add_machine_arguments, note_cut, running
from sasl_ski.frontend.errors import UsageError
from sasl_ski.output import check_output, write_output
from sasl_ski.tracing import DRAWING_NODES, camera_for, program_picture, step_picture

EXAMPLES = """
  sasl-ski draw examples/factorial.sasl -o factorial.svg
  sasl-ski draw examples/factorial.sasl --step 8 -o step8.pdf
  sasl-ski draw examples/quicksort.sasl --def sort --fold -o sort.png"""
_FORMATS = ("svg", "png", "pdf", "dot", "graphml")


def add_arguments(parser: Parser) -> None:
    parser.add_program()
    parser.add_argument(
        "-o", "--output", metavar="OUT", help="the file to write (default: standard output)"
    )
    parser.add_argument(
        "--format",
        choices=_FORMATS,
        metavar="NAME",
        help=f"{', '.join(_FORMATS)} (default: OUT's ending, or svg if it has none)",
    )
    parser.add_argument(
        "--def",
        dest="names",
        action="append",
        default=[],
        metavar="NAME",
        help="draw this definition rather than the queries; may be repeated",
    )
    parser.add_argument("--step", type=natural, metavar="N", help="draw the graph after N steps")
    add_camera_arguments(parser, DRAWING_NODES)
    add_machine_arguments(parser)


def execute(options: Namespace) -> int:
    at_step = options.step is not None
    if at_step and options.names:
        raise UsageError("give --def or --step, not both: a definition is drawn before any step")
    path = None if options.output == "-" else options.output
    format = options.format or _format_of(path or "")
    prepared = load(options)
    if path is not None:
        check_output(path, [options.file])
    elif sys.stdout.isatty() and options.format not in ("svg", "dot", "graphml"):
        raise UsageError("the picture needs a file", help="add `-o graph.svg`, for example")

    camera = camera_for(prepared, options.max_nodes, options.fold, at_step)
    with running(prepared, options) as (subject, _):
        if at_step:
            picture = step_picture(subject, camera, options.step)
        else:
            picture = program_picture(subject, camera, options.names)

    from sasl_ski.viz.formats import render

    if path is None:
        sys.stdout.buffer.write(render(picture, format))
    else:
        write_output(path, render(picture, format), [options.file])
    note_cut(picture)
    return 0


def _format_of(path: str) -> str:
    ending = os.path.splitext(path)[1].lower()[1:] or "svg"
    ending = "dot" if ending == "gv" else ending
    if ending not in _FORMATS:
        help = f"end its name in {', '.join(f'.{each}' for each in _FORMATS)}"
        if ending == "html":
            help = f"`sasl-ski trace -o {path}` makes the viewer"
        raise UsageError(f"cannot tell what kind of picture {path} is to be", help=help)
    return ending
