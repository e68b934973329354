"""Which function mentions which."""

from collections import Counter
from collections.abc import Sequence

from sasl_ski.frontend.core.trampoline import Recursive, run
from sasl_ski.reducer.native.expressions import Call, Function, Mention, Partial, Shared, walk


def callees_first(queries: Sequence[Function]) -> list[Function]:
    """All that the queries reach. It sets `rank`, `mentions`, `is_recursive`, `runs_once`."""
    ordered: list[Function] = []
    mentions: dict[Function, list[Mention]] = {}
    unfinished: set[Function] = set()

    def visit(function: Function) -> Recursive[None]:
        mentions[function] = [each for each in walk(function.body) if isinstance(each, Mention)]
        mentions[function] += [Partial(function.stage)] if function.stage else []
        function.is_recursive = False
        unfinished.add(function)
        for callee in (each.function for each in mentions[function]):
            if callee not in mentions:
                yield visit(callee)
            callee.is_recursive |= callee in unfinished
        unfinished.remove(function)
        function.rank = len(ordered)
        ordered.append(function)

    for query in queries:
        run(visit(query))

    counts = Counter(each.function for found in mentions.values() for each in found)
    once = {*queries}
    once |= {each.function for found in mentions.values() for each in found if type(each) is Shared}
    for function in reversed(ordered):
        function.mentions, function.runs_once = counts[function], function in once
        if function.runs_once:
            called = (each.function for each in mentions[function] if isinstance(each, Call))
            once.update(callee for callee in called if counts[callee] == 1)
    return ordered
