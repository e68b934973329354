"""Finding the definition to blame when a value turns out to need itself."""

from collections.abc import Sequence

from sasl_ski.frontend.errors import SelfDependency
from sasl_ski.frontend.groups import groups
from sasl_ski.frontend.operators import Op
from sasl_ski.frontend.program import Program, Strategy
from sasl_ski.frontend.terms import Binding, Global, Lam, Let, Prim, Term, spine, subterms


def blame(error: SelfDependency, program: Program, query: Term, strategy: Strategy) -> None:
    """Points the error at a recursive constant that the query can reach.

    A machine only finds that some node is already under evaluation. Working out the name here,
    from the program, gives the same message on every engine.
    """
    reached = _reached(program, query)
    suspects = _recursive_constants(reached)
    for term in (query, *(binding.term for binding in reached)):
        for inner in subterms(term):
            if isinstance(inner, Let):
                suspects += _recursive_constants(inner.bindings)
    suspects = [binding for binding in suspects if binding.span is not None]
    if not suspects:
        return
    if strategy == "lazy":
        suspects.sort(key=_is_list)
    first, *others = suspects
    error.span = first.span
    if not others:
        error.headline = f"the value of `{first.name}` depends on itself"
    else:
        names = ", ".join(f"`{binding.name}`" for binding in suspects[:8])
        error.notes += (f"defined by recursion, with no parameters: {names}",)
    if strategy == "strict" and _is_list(first):
        error.help = "a list can contain itself under `--strategy lazy`"


def _reached(program: Program, query: Term) -> list[Binding]:
    named = {binding.name: binding for binding in program.definitions}
    pending = [term.name for term in subterms(query) if isinstance(term, Global)]
    reached = set()
    while pending:
        name = pending.pop()
        if name in named and name not in reached:
            reached.add(name)
            pending += named[name].uses
    return [binding for binding in program.definitions if binding.name in reached]


def _recursive_constants(bindings: Sequence[Binding]) -> list[Binding]:
    return [
        binding
        for group in groups(bindings)
        if group.recursive
        for binding in group.bindings
        if not isinstance(binding.term, Lam)
    ]


def _is_list(binding: Binding) -> bool:
    head, _ = spine(binding.term)
    return isinstance(head, Prim) and head.op is Op.CONS
