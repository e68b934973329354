"""`sasl-ski trace`."""

import os
import sys
from argparse import Namespace

from sasl_ski.cli import terminal
from sasl_ski.cli.arguments import Parser, natural, positive
from sasl_ski.cli.loading import load
from sasl_ski.cli.pictures import add_camera_arguments, add_machine_arguments, running
from sasl_ski.cli.progress_bar import progress_bar
from sasl_ski.frontend.errors import UsageError
from sasl_ski.output import check_output, make_directory, write_output
from sasl_ski.pipeline import Prepared
from sasl_ski.tracing import (
    DEFAULT_WIDTH,
    FRAME_NODES,
    PICTURED_STEPS,
    TEXT_STEPS,
    Ending,
    Selection,
    Trace,
    camera_for,
    follow,
    no_pictures,
    record,
    viewer_html,
)
from sasl_ski.viz.steps import Step
from sasl_ski.viz.trace_text import MARGIN, show_step

EXAMPLES = """
  sasl-ski trace examples/factorial.sasl --to 43
  sasl-ski trace examples/twice.sasl --hide STRICT,I
  sasl-ski trace examples/factorial.sasl -o steps.html
  sasl-ski trace examples/factorial.sasl --to 12 -o frames/

Step N is the term after N steps, with the rule that comes next and its redex marked «so»."""
_WIDTHS = range(20, 100_001)


def add_arguments(parser: Parser) -> None:
    parser.add_program()
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        help="OUT.html: a viewer; DIR/: an SVG for each step; OUT.txt: the text",
    )
    parser.add_argument(
        "--from", dest="first", type=natural, default=0, metavar="N", help="start at step N"
    )
    parser.add_argument(
        "--to",
        dest="last",
        type=natural,
        metavar="N",
        help=f"end at step N (default: {TEXT_STEPS:,} steps on, or {PICTURED_STEPS} with pictures)",
    )
    for flag, help in (("--only", "show only these rules"), ("--hide", "leave these rules out")):
        parser.add_argument(
            flag, type=_rules, action="extend", default=[], metavar="RULE,...", help=help
        )
    parser.add_argument(
        "--width", type=positive, metavar="N", help="elide terms to about N characters"
    )
    add_camera_arguments(parser, FRAME_NODES)
    add_machine_arguments(parser)


def execute(options: Namespace) -> int:
    if options.last is not None and options.last < options.first:
        raise UsageError(f"--to {options.last} is before --from {options.first}")
    path = None if options.output == "-" else options.output
    is_directory = path is not None and (path.endswith(("/", os.sep)) or os.path.isdir(path))
    suffix = os.path.splitext(path or "")[1].lower()
    is_text = not is_directory and suffix not in (".html", ".htm")
    if is_text and suffix != ".txt" and path is not None and not path.startswith("/dev/"):
        help = "end its name in .html for the viewer, in / for a directory of frames, or in .txt"
        raise UsageError(f"cannot tell what kind of trace {path} is to be", help=help)
    prepared = load(options)
    if path is not None and not is_directory:
        check_output(path, [options.file])

    selection = _selection(options, is_text, path is None and sys.stdout.isatty())
    if path is None:
        ending = _print(prepared, selection, options)
    else:
        camera = None if is_text else camera_for(prepared, options.max_nodes, options.fold, True)
        with running(prepared, options) as (subject, _):
            trace = record(subject, selection, camera)
        ending = trace.ending
        if not trace.steps:
            raise ending.error or ending.nothing_from(options.first)
        if is_text:
            lines = (show_step(step, selection.width) + "\n" for step in trace.steps)
            write_output(path, "".join(lines), [options.file])
        elif not is_directory:
            with progress_bar("laying out steps", len(trace.steps)) as advance:
                page = viewer_html(subject, trace, advance)
            write_output(path, page, [options.file])
        elif any(step.picture for step in trace.steps):
            _write_frames(path, trace, options.file)
        else:
            raise no_pictures(subject)
    _explain(ending, options)
    return 0


def _rules(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _selection(options: Namespace, is_text: bool, on_terminal: bool) -> Selection:
    last, width = options.last, options.width or DEFAULT_WIDTH
    if last is None and options.max_steps is None:
        last = options.first + (TEXT_STEPS if is_text else PICTURED_STEPS)
    if on_terminal and not options.width and (columns := os.get_terminal_size().columns):
        width = columns - MARGIN - 4
    width = min(max(width, _WIDTHS[0]), _WIDTHS[-1])
    return Selection(options.first, last, frozenset(options.only), frozenset(options.hide), width)


def _print(prepared: Prepared, selection: Selection, options: Namespace) -> Ending:
    """Each step is printed as it is taken, so that nothing is lost to a limit or to Ctrl-C."""
    colour = sys.stdout.isatty() and terminal.is_coloured()
    with running(prepared, options) as (subject, status):

        def show(step: Step) -> None:
            status.write(show_step(step, selection.width, colour))
            status.end_line()

        ending = follow(subject, selection, show)
    sys.stdout.flush()
    if ending.steps < selection.first and not ending.error:
        raise ending.nothing_from(selection.first)
    return ending


def _write_frames(folder: str, trace: Trace, source: str | None) -> None:
    from sasl_ski.viz.formats import to_svg

    make_directory(folder)
    digits = max(4, len(str(trace.steps[-1].number)))
    written = set()
    with progress_bar("drawing frames", len(trace.steps)) as advance:
        for step, after in zip(trace.steps, [*trace.steps[1:], None], strict=True):
            # A query's result has the same number as the next query's first step.
            clash = f"-query{step.query}" if after and after.number == step.number else ""
            written.add(name := f"step-{step.number:0{digits}}{clash}.svg")
            if step.picture:
                svg = to_svg(step.picture._replace(title=step.title))
                write_output(os.path.join(folder, name), svg, [source])
            advance()
    older = [name for name in set(os.listdir(folder)) - written if name.startswith("step-")]
    if older:
        terminal.note(f"{folder} also holds frames of another trace, such as {min(older)}")


def _explain(ending: Ending, options: Namespace) -> None:
    if ending.error:
        raise ending.error
    if ending.endless or (ending.cut_short and options.last is None):
        terminal.note(ending.remark)
