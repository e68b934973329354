"""`sasl-ski compile`."""

from argparse import Namespace

from sasl_ski.cli.arguments import Parser
from sasl_ski.cli.loading import load
from sasl_ski.listings import LISTINGS

EXAMPLES = """
  sasl-ski compile examples/factorial.sasl
  sasl-ski compile examples/factorial.sasl --emit lambda
  sasl-ski compile examples/quicksort.sasl --emit supercombinators
  sasl-ski compile examples/factorial.sasl --abstraction ski --strategy lazy"""


def add_arguments(parser: Parser) -> None:
    parser.add_program()
    parser.add_argument(
        "--emit", choices=LISTINGS, default="combinators", help="default: combinators"
    )
    parser.add_strategy()
    parser.add_abstraction()


def execute(options: Namespace) -> int:
    for line in LISTINGS[options.emit](load(options), options.abstraction):
        print(line)
    return 0
