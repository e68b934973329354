"""`sasl-ski check`."""

from argparse import Namespace

from sasl_ski.cli.arguments import Parser
from sasl_ski.cli.loading import load

EXAMPLES = """
  sasl-ski check examples/quicksort.sasl"""


def add_arguments(parser: Parser) -> None:
    parser.add_program()
    parser.add_strategy()


def execute(options: Namespace) -> int:
    for name, shown in load(options).parsed.types:
        print(f"{name} :: {shown}")
    return 0
