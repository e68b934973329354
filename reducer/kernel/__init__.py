"""The compiled graph reducer. These modules are Python that Cython turns into C."""

from sasl_ski.combinators.code import CompiledProgram
from sasl_ski.combinators.compiler import compile_program
from sasl_ski.frontend.program import Program
from sasl_ski.reducer.machine import Machine, Setup
from sasl_ski.reducer.native import is_compiled


def start(program: Program, setup: Setup) -> Machine:
    return load(compile_program(program, setup.abstraction), setup)


def load(code: CompiledProgram, setup: Setup) -> Machine:
    """The code on the kernel or, where that could not be built, on the stepper."""
    if not is_compiled():
        from sasl_ski.reducer.stepper.machine import Stepper

        return Stepper(code, setup.monitor)
    from sasl_ski.reducer.kernel.machine import Kernel

    return Kernel(code, setup)
