"""The commands that look at an expression. Most are the command line's, with its flags."""

import os
import re
import sys
import tempfile
from argparse import Namespace
from collections.abc import Callable, Collection

from sasl_ski.cli import terminal
from sasl_ski.cli.arguments import SWITCHES, command_named
from sasl_ski.cli.prompt import settings
from sasl_ski.cli.prompt.definitions import names_in
from sasl_ski.cli.prompt.session import Assembled, Session
from sasl_ski.frontend.errors import RunError, SaslError, UsageError
from sasl_ski.frontend.lowering import lower
from sasl_ski.frontend.program import STRATEGIES
from sasl_ski.frontend.source import Span
from sasl_ski.pipeline import Prepared

_FLAG = re.compile(r"(--[a-z][\w-]*(?:=\S*)?|-[oh])(?:\s+|\Z)")
_VALUE = re.compile(r"""(?:"([^"]*)"|'([^']*)'|(\S*))\s*""")


def show_type(session: Session, rest: Span) -> None:
    dialogue, definitions = session.language.dialogue, session.definitions
    if dialogue.naming is None:
        raise UsageError(f"the language `{session.language.name}` has no types to show")
    if not rest.text.strip():
        types = dict(_everything(session).prepared.parsed.types)
    else:
        query = _expression(session, rest, "type")
        session.query(query)
        mentions, name = names_in(query, dialogue.lexicon), "it"
        while name in mentions or name in definitions.names:
            name += "'"
        named = session.program([*definitions.needed(mentions), dialogue.naming(name, query)])
        types = {" ".join(query.text.split()): dict(named.prepared.parsed.types)[name]}
    for subject, shown in types.items():
        print(f"{subject} :: {shown}")


def show_code(session: Session, rest: Span) -> None:
    options, rest = _flags(session, "compile", rest)
    if not rest.text.strip():
        assembled = _everything(session)
    else:
        assembled = session.query(_expression(session, rest, "code"))
    # Of a name, only its definition says anything.
    if not rest.text.strip() or rest.text.strip() in session.definitions.names:
        prepared = assembled.prepared
        prepared = prepared._replace(parsed=prepared.parsed._replace(queries=()))
        assembled = assembled._replace(prepared=prepared)
    _execute("compile", options, assembled)


def as_on_the_command_line(name: str, ignored: Collection[str] = ()) -> Callable[..., None]:
    def obey(session: Session, rest: Span) -> None:
        options, rest = _flags(session, name, rest, ignored)
        assembled = session.query(_expression(session, rest, name))
        to_scratch = (
            name == "draw" and sys.stdout.isatty() and not (options.output or options.format)
        )
        if to_scratch:
            options.output = os.path.join(tempfile.mkdtemp(prefix="sasl-ski-"), "graph.svg")
        _execute(name, options, assembled)
        if to_scratch:
            terminal.note(f"the picture is file://{options.output}", "`-o FILE` names another")

    return obey


def _flags(
    session: Session, name: str, rest: Span, ignored: Collection[str] = ()
) -> tuple[Namespace, Span]:
    """The options from the settings and the leading flags, and what follows those."""
    text, at, words = rest.source.text, rest.start, []
    while flag := _FLAG.match(text, at):
        words.append(flag[1])
        at = flag.end()
        if flag[1] not in SWITCHES and "=" not in flag[1] and (value := _VALUE.match(text, at)):
            words.append(os.path.expanduser("".join(value.groups(""))))
            at = value.end()
    _, parser = command_named(name)
    taken = vars(parser.read([])).keys() - {"lang", *ignored}
    if any(word.startswith("--engine") for word in words):
        taken -= {"order"}
    options = parser.read([*settings.as_flags(session.options, taken), *words])
    if options.lang or getattr(options, "file", None) or getattr(options, "files", None):
        raise UsageError(f"`:{name}` works on the prompt's own definitions, in their language")
    # No output may be written over the loaded file.
    options.file, options.lang = session.file, session.language.name
    return options, rest._replace(start=at)


def _execute(name: str, options: Namespace, assembled: Assembled) -> None:
    language, parsed, _ = assembled.prepared
    # `compare` has a list of strategies, and lowers the program for each itself.
    strategy = options.strategy if options.strategy in STRATEGIES else language.strategy
    with assembled.placing():
        options.prepared = Prepared(language, parsed, lower(parsed, strategy))
        if command_named(name)[0].execute(options):
            raise RunError("the comparison met a fault")


def _everything(session: Session) -> Assembled:
    return session.program([each.definition for each in session.definitions.held])


def _expression(session: Session, rest: Span, command: str) -> Span:
    # The command is blanked out for the parser, and the expression keeps its columns.
    text = rest.source.text
    blanked = rest.source._replace(text=re.sub(r"[^\n]", " ", text[: rest.start]) + rest.text)
    try:
        items = session.language.dialogue.split(blanked, False)
    except SaslError as error:
        error.span = error.span and error.span._replace(source=rest.source)
        raise
    if len(items) != 1 or not isinstance(items[0], Span):
        raise UsageError(f"`:{command}` needs one expression, after any flags")
    return items[0]._replace(source=rest.source)
