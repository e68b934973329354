"""A program as one file of C."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from sasl_ski.combinators.lifting import lift_program
from sasl_ski.frontend.core.errors import UsageError
from sasl_ski.frontend.core.printer import Printer
from sasl_ski.frontend.core.program import Program
from sasl_ski.reducer.native import c_text, strictness
from sasl_ski.reducer.native.calls import callees_first
from sasl_ski.reducer.native.expressions import Function
from sasl_ski.reducer.native.generation import Generator
from sasl_ski.reducer.native.inlining import inline
from sasl_ski.reducer.native.places import Place, Reporting, table, tables
from sasl_ski.reducer.native.sharing import keep_sharing
from sasl_ski.reducer.native.small import SmallGenerator, is_on_integers
from sasl_ski.reducer.native.statements import Writer, keep_macro
from sasl_ski.reducer.native.translation import translate
from sasl_ski.reducer.native.unit import Unit

_HEADERS = ("words.h", "code.h", "program.h")
_SYSTEM = (
    *("system.h", "memory.c", "collector.c", "evaluation.c", "integers.c", "arithmetic.c"),
    *("comparison.c", "strings.c", "output.c", "errors.c", "printing.c", "serving.c", "main.c"),
)
COMMAND = "cc -O2 -ffp-contract=off -o program program.c -lgmp -lm -pthread"


class Emitted(NamedTuple):
    # The program's own part, which follows `headers` and is linked with `system`.
    text: str
    places: Sequence[Place]

    def whole(self, name: str) -> str:
        opening = c_text.comment(
            f"{name}, compiled by sasl-ski. Save this as program.c, and build it with",
            "",
            f"    {COMMAND}",
            "",
            "It has three parts, each under a line of `=`: the words and macros that compiled code",
            "is made of, the program itself, and the run-time system.",
        )
        parts = {"Words and macros": headers(), "The program": self.text}
        parts["The run-time system"] = system()
        return "\n\n".join((opening, *(_titled(*each) for each in parts.items())))


def _titled(title: str, text: str) -> str:
    return f"/* {f'==== {title} '.ljust(c_text.WIDTH - 6, '=')} */\n\n{text.strip()}"


@cache
def _joined(names: Sequence[str]) -> str:
    folder = Path(__file__).with_name("runtime")
    texts = ((folder / name).read_text("utf-8") for name in names)
    return re.sub(r'#include ".*"\n\n', "", "\n".join(texts))


def headers() -> str:
    return _joined(_HEADERS)


def system() -> str:
    return _joined(_SYSTEM)


def emit(
    program: Program,
    printer: Printer,
    reporting: Reporting | None = None,
) -> Emitted:
    """The program must have been lowered. With no `reporting`, it leaves errors to sasl-ski."""
    if program.normal_form == "combinators":
        help = "leave out `--normal-form combinators`, or use another engine"
        raise UsageError("compiled C has no combinators to print a normal form in", help=help)
    queries = translate(lift_program(program), program.symbolic, printer.show_constant)
    keep_sharing(queries)
    inline(queries)
    functions = callees_first(queries)
    for function in functions:
        strictness.analyse(function)
        function.is_on_integers = is_on_integers(function)

    unit = Unit(functions)
    rules = [unit.rule(query) for query in queries]
    made = []
    while unit.pending:
        made.append(Generator(unit.pending.pop(), unit, program.strategy == "strict"))
    made.sort(key=lambda each: (each.routine.owner.rank, each.routine.is_entry))
    writer = Writer(_unfinished(made))
    small: dict[Function, str] = {}
    while unit.small_pending:
        function = unit.small_pending.pop()
        small[function] = _small_definition(SmallGenerator(function, unit), writer)
    definitions = [small[function] for function in functions if function in small]
    definitions += (_definition(each, writer) for each in made)

    applied_list = unit.places.of(program.applied_list) if program.applied_list else 0
    sections = [
        "\n".join(keep_macro(count) for count in sorted(writer.keep_counts) if count),
        *(_thunk_maker(size) for size in sorted(unit.thunk_sizes)),
        *(_partial_maker(size) for size in sorted(unit.partial_sizes)),
        "\n".join(f"{_signature(each, named=False)};" for each in made),
        "\n".join(
            f"static const Rule {name} UNUSED = {rule};" for name, rule in unit.rules.items()
        ),
        "\n".join(unit.literals.definitions()),
        "\n".join(
            f"static const Word {name}[] UNUSED = {{{words}}};"
            for words, name in unit.closures.items()
        ),
        *definitions,
        printer.text.strip(),
        table("Constant constants", [_constant(each, unit) for each in unit.constants]),
        f"const Place applied_list = {applied_list};",
        *tables(unit.places, rules, reporting),
    ]
    return Emitted("\n\n".join(filter(None, sections)) + "\n", unit.places.all)


def _unfinished(made: Sequence[Generator]) -> set[Function]:
    """The functions that may return a thunk or a postponed call, or that end by calling one."""
    called = [each for each in made if not each.routine.is_entry]
    callers = defaultdict(list)
    for each in called:
        for callee in each.tail_callees:
            callers[callee].append(each.routine.owner)
    found: set[Function] = set()
    pending = [each.routine.owner for each in called if each.is_unfinished]
    while pending:
        if (function := pending.pop()) not in found:
            found.add(function)
            pending += callers[function]
    return found


def _signature(made: Generator, named: bool = True) -> str:
    name = made.routine.name
    if made.routine.is_entry:
        return f"static Word {name}(ENTRY)" if named else f"static Entry {name}"
    return f"static Word {name}({', '.join(('STACK', *(f'Word {each}' for each in made.params)))})"


def _definition(made: Generator, writer: Writer) -> str:
    routine = made.routine
    lines, needed = writer.body(made.block.statements, list(made.block.variables))
    if routine.is_entry:
        sources = [*(f"others[{at}]" for at in range(len(made.params) - 1)), "last"]
        loads = [
            f"{name} = {at}"
            for name, at in zip(made.params, sources, strict=False)
            if name in needed
        ]
        opening = [f"    Word {', '.join(loads)};"] * bool(loads)
    else:
        opening = [f"    (void){name};" for name in made.params if name not in needed]
    opening += ["again:;"] * made.block.loops
    equations = routine.owner.equations or [f"A part of {routine.owner.name}."]
    heading = (
        [c_text.comment(*dict.fromkeys(equations))] if routine.body is routine.owner.body else []
    )
    return "\n".join((*heading, _signature(made) + " {", *opening, *lines, "}"))


def _small_definition(made: SmallGenerator, writer: Writer) -> str:
    lines, needed = writer.body(made.block.statements, list(made.block.variables))
    params = ", ".join(f"Word {each}{' UNUSED' * (each not in needed)}" for each in made.params)
    heading = c_text.comment(f"{made.function.name}, while all its integers fit a word")
    signature = f"static Word {made.unit.small(made.function)}({params or 'void'}) {{"
    return "\n".join((heading, signature, *["again:;"] * made.block.loops, *lines, "}"))


def _constant(function: Function, unit: Unit) -> str:
    uses = -1 if function in unit.lasting else unit.uses[function]
    return f"{{&{unit.rule(function)}, {uses}, NONE}}"


def _thunk_maker(size: int) -> str:
    fields = [f"v{index}" for index in range(size)]
    return _maker(f"thunk{size}", "", fields, [fields[-1], *fields[:-1]], "THUNK_TAG")


def _partial_maker(size: int) -> str:
    fields = [f"v{index}" for index in range(size)]
    return _maker(
        f"partial{size}", "int missing, ", fields, ["INT(missing)", *fields], "OBJECT_TAG"
    )


def _maker(name: str, more: str, fields: Sequence[str], words: Sequence[str], tag: str) -> str:
    stores = [f"cells[{at}] = {word}" for at, word in enumerate(("(Word)rule", *words))]
    params = ", ".join(f"Word {field}" for field in fields)
    return (
        f"INLINE Word {name}(const Rule *rule, {more}{params}) {{\n"
        f"    Word *cells = allocate({len(stores)});\n"
        f"{c_text.listed(stores)};\n"
        f"    return (Word)cells + {tag};\n}}"
    )
