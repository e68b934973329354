"""The engines. Each is a module with `start(program, setup)`, imported when it is first used."""

from importlib import import_module
from typing import NamedTuple

from sasl_ski.frontend.program import Program
from sasl_ski.reducer.machine import Machine, Setup


class Engine(NamedTuple):
    name: str
    module: str
    summary: str
    # Whether `--abstraction` makes a difference to it.
    abstracts: bool = False
    # Whether it is compiled to C. Times compare fairly only between engines built alike.
    native: bool = False

    def start(self, program: Program, setup: Setup) -> Machine:
        """The program must have been lowered."""
        machine: Machine = import_module(f"sasl_ski.reducer.{self.module}").start(program, setup)
        return machine


ENGINES = {
    engine.name: engine
    for engine in (
        Engine("graph", "kernel", "the compiled combinator reducer", abstracts=True, native=True),
        Engine(
            "stepper",
            "stepper",
            "the same reducer, written to be read",
            abstracts=True,
            native=True,
        ),
        Engine("environment", "environment", "closures and environments", native=True),
        Engine("super", "supercombinators", "graph reduction of supercombinators", native=True),
        Engine("rewrite", "rewrite", "small-step substitution on the lambda term"),
    )
}
DEFAULT_ENGINE = "graph"
# The orders in which `rewrite` can pick its next redex.
ORDERS = ("normal", "applicative", "name", "value")
