"""A graph as one finite line of text.

A node that is met twice is written `#1=(...)` the first time and `#1` after that, which shows
sharing and cycles alike. A definition is written as its name, unless the redex is inside it.
"""

from collections import Counter, deque
from collections.abc import Sequence

from sasl_ski.reducer.stepper.graph import Node, Tag, follow
from sasl_ski.viz.graph_state import GraphState, children
from sasl_ski.viz.steps import ELLIPSIS, MarkedText

# How far from the top to look for the part of a result that is being evaluated.
_NODES_SEARCHED = 40
_MOST_OPERANDS = 3
_START, _END = object(), object()


def show_graph(state: GraphState, top: Node, width: int, trail: Sequence[Node] = ()) -> MarkedText:
    """Shows the trail down to the redex, then what is nearest the redex, as far as it fits."""
    top = start = follow(top)
    if trail and state.redex:
        trail = _within(state, [*_way(top, trail[0]), *trail], state.redex.root, width)
        start = trail[0]
        is_whole = start is top
    else:
        is_whole = True
        # A function is better known by its name, and data by its contents.
        trail = [top] if top.tag is Tag.PAIR or not state.name(top) else []
    opened = _opened(state, trail, width)
    text, begin, end = _write(state, start, opened)
    if is_whole:
        return MarkedText(text, begin, end)
    return MarkedText(f"{ELLIPSIS} {text} {ELLIPSIS}", begin + 2, end + 2)


def _way(top: Node, goal: Node) -> list[Node]:
    """The nodes above the goal, if it is near the top."""
    ways: dict[Node, list[Node]] = {top: []}
    pending = deque([top])
    while pending and goal not in ways and len(ways) < _NODES_SEARCHED:
        node = pending.popleft()
        for child in map(follow, children(node)):
            if child not in ways:
                ways[child] = [*ways[node], node]
                pending.append(child)
    return ways.get(goal, [])


def _within(state: GraphState, trail: list[Node], redex: Node, width: int) -> list[Node]:
    """Drops the outer end of a trail that would crowd out the redex."""
    start = at = trail.index(redex)
    used = 0
    while at > 0 and trail[at] in map(follow, children(trail[at - 1])):
        at -= 1
        function = follow(trail[at].left)
        beside = function.tag is Tag.APPLY and function is not trail[at + 1]
        used += _cost(state, trail[at]) + 2 + (_cost(state, function) if beside else 0)
        if used > width * 3 // 5:
            break
        start = at
    return trail[start:]


def _opened(state: GraphState, trail: Sequence[Node], width: int) -> set[Node]:
    opened = {node for node in trail if node.tag is not Tag.ATOM}
    # What is waiting for the redex is of no use without its head.
    beside = []
    for node in reversed(trail):
        for _ in range(_MOST_OPERANDS if node.tag is Tag.APPLY else 0):
            node = follow(node.left)
            if node.tag is not Tag.APPLY or node in opened or state.name(node):
                break
            opened.add(node)
            beside.append(node)
    room = width - sum(_cost(state, node) for node in opened)
    nearest = (*reversed(trail), *beside)
    pending = deque(follow(child) for node in nearest for child in children(node))
    while pending:
        # An application is opened with all of its spine, since `… x` says nothing.
        node, spine, cost = pending.popleft(), {}, 2
        while not (node in opened or node in spine or node.tag is Tag.ATOM or state.name(node)):
            spine[node] = follow(node.right)
            cost += _cost(state, node)
            node = follow(node.left)
            if cost > room:
                break
        if spine and cost <= room:
            room -= cost
            opened.update(spine)
            pending += reversed(spine.values())
    return opened


def _cost(state: GraphState, node: Node) -> int:
    """Roughly the characters that opening a node adds, in place of its own ellipsis."""
    parts = (_closed(state, follow(child)) for child in children(node))
    return sum(map(len, parts)) + 2 * (node.tag is Tag.PAIR)


def _closed(state: GraphState, node: Node) -> str:
    if node.tag is Tag.ATOM:
        is_head = state.redex and state.redex.head is node.atom
        return (not is_head and node.name) or state.atom_text(node)
    return state.name(node) or ELLIPSIS


def _write(state: GraphState, top: Node, opened: set[Node]) -> MarkedText:
    uses = Counter(follow(child) for node in opened for child in children(node))
    uses[top] += 1
    on_trail = set(state.trail)
    labels: dict[Node, str] = {}
    text, bounds = "", [0, 0]
    # Each node comes with the tags that need no brackets in its place.
    pending: list[tuple[Node, tuple[Tag, ...]] | object] = [(top, (Tag.APPLY, Tag.PAIR))]
    while pending:
        item = pending.pop()
        if not isinstance(item, tuple):
            if isinstance(item, str):
                text += item
            else:
                bounds[item is _END] = len(text)
            continue
        node, bare = item
        if node in labels or node not in opened:
            word = labels.get(node) or _closed(state, node)
            is_negative = word[0:1] == "-" and word[1:2].isdigit()
            text += f"({word})" if is_negative and not bare else word
            continue
        labels[node] = state.name(node) or ""
        if uses[node] > 1 and not labels[node]:
            labels[node] = f"#{sum(label[:1] == '#' for label in labels.values()) + 1}"
            text += f"{labels[node]}="
            bare = ()
        left, right = follow(node.left), follow(node.right)
        parts: list[object] = [(left, (Tag.APPLY,)), " ", (right, ())]
        if node.tag is Tag.PAIR:
            parts[1:] = " : ", (right, (Tag.APPLY, Tag.PAIR))
        if state.redex and node is state.redex.root and node in on_trail:
            parts = [_START, *parts, _END]
        pending += reversed(parts if node.tag in bare else ["(", *parts, ")"])
    return MarkedText(text, *bounds)
