"""A step as a line of text."""

from sasl_ski.viz.steps import Step, printable, shorten

_NUMBER_WIDTH = 4
_RULE_WIDTH = 7
# The columns before the term.
MARGIN = _NUMBER_WIDTH + _RULE_WIDTH + 4
_DIM, _BOLD, _REDEX = "2", "1", "1;38;5;166"


def show_step(step: Step, width: int, colour: bool = False) -> str:
    """The number, the rule and the term. A machine's other panels follow, a line each."""

    def paint(text: str, style: str) -> str:
        return f"\x1b[{style}m{text}\x1b[0m" if colour and text else text

    before, redex, after = map(_one_line, step.scene.term.parts)
    term = before + paint(redex and f"«{redex}»", _REDEX) + after
    rule = _one_line(step.rule or ("error" if step.failed else "result"))
    if not (step.rule or step.failed):
        term = paint(shorten(_one_line(step.printed), width), _BOLD)
    number = paint(f"{step.number:>{_NUMBER_WIDTH}}", _DIM)
    lines = [f"{number}  {paint(rule.ljust(_RULE_WIDTH), _BOLD)}  {term}"]
    for heading, text in step.scene.panels if step.rule or step.failed else ():
        joined = shorten(_one_line(text.replace("\n", "; ")), width)
        lines.append(f"{' ' * MARGIN}{paint(heading + ':', _DIM)} {joined}".rstrip())
    return "\n".join(lines)


def _one_line(text: str) -> str:
    return printable(text).replace("\n", " ")
