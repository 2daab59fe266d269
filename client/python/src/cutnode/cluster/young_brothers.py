"""Young Brothers Wait with Cut/All prediction: which leaves a test may need, and how surely.

At a Cut node one child is expected to pass the test, and at an All node none. A brother that
should wait is still listed, as speculative work for a worker that has nothing better to do.
"""

from collections.abc import Iterable, Iterator
from itertools import count, takewhile
from typing import NamedTuple

from cutnode.cluster.jobs import gamma_for
from cutnode.cluster.mtd import Goal
from cutnode.cluster.tree import Node

# A Cut node becomes an All node once this many of its moves have failed, as in the server.
PROMISING_MOVES = 2


class Probe(NamedTuple):
    """A test of whether a node's value is at least gamma, and the way to it from a goal."""

    doubts: int
    """The open elder brothers at Cut nodes. It is needed only if they all fail."""
    early: int
    """The All nodes whose eldest has not returned. It is needed unless one of those cuts off."""
    turns: tuple[int, ...]
    """Which child is taken at each step. Probes sort by it as a serial search would meet them."""
    line: tuple[Node, ...]
    gamma: int
    cut: bool

    @property
    def node(self) -> Node:
        return self.line[-1]


class _Child(NamedTuple):
    node: Node
    same_side: bool
    gamma: int

    def has_returned(self) -> bool:
        return self.node.bounds.decides(self.gamma)


def open_leaves(goals: Iterable[Goal]) -> dict[tuple[Node, int], Probe]:
    """By node and gamma, each leaf whose answer could still matter. All other work is useless."""
    leaves: dict[tuple[Node, int], Probe] = {}
    level = [
        Probe(0, 0, (turn,), (goal.node,), goal.gamma, cut=goal.gamma <= goal.guess)
        for turn, goal in enumerate(goals)
    ]
    while level:
        below: dict[tuple[Node, int], Probe] = {}
        for probe in level:
            if not probe.node.edges:
                _keep_surest(leaves, probe)
            for child in _open_children(probe):
                _keep_surest(below, child)
        level = list(below.values())
    return leaves


def _keep_surest(probes: dict[tuple[Node, int], Probe], new: Probe) -> None:
    old = probes.get(key := (new.node, new.gamma))
    if not old or (new.doubts, new.early, new.turns) < (old.doubts, old.early, old.turns):
        probes[key] = new


def _open_children(parent: Probe) -> Iterator[Probe]:
    seen = _seen_to_cut(parent.node, parent.gamma)
    cut = parent.cut if seen is None else seen
    open_elders = 0
    for turn, child in enumerate(_children(parent.node, parent.gamma)):
        if child.has_returned():
            continue
        cuts_off = cut and open_elders < PROMISING_MOVES
        yield Probe(
            doubts=parent.doubts + (min(open_elders, PROMISING_MOVES) if cut else 0),
            early=parent.early + (not cut and 0 < open_elders == turn),
            turns=(*parent.turns, turn),
            line=(*parent.line, child.node),
            gamma=child.gamma,
            cut=cuts_off == child.same_side,
        )
        open_elders += 1


def _seen_to_cut(node: Node, gamma: int) -> bool | None:
    """Whether the work so far shows a Cut node or an All node. None if it shows nothing yet.

    A node whose promising moves have failed is an All node. That makes its parent a Cut node, and
    so on upwards, which corrects a wrong guess long before the root's own moves have failed.
    """
    seen, same_side = None, True
    for depth in count():
        children = _children(node, gamma)
        failed = len(list(takewhile(_Child.has_returned, children)))
        if failed >= PROMISING_MOVES:
            seen = not same_side
        # A node's own failures count for less than those of the child that is under way.
        if failed == len(children) or (seen is not None and depth > 0):
            break
        node, keeps_side, gamma = children[failed]
        same_side = same_side == keeps_side
    return seen


def _children(node: Node, gamma: int) -> list[_Child]:
    """Mirror images are one child, however many moves lead to it."""
    distinct = dict.fromkeys((edge.child, edge.same_side) for edge in node.edges)
    return [_Child(child, same_side, gamma_for(same_side, gamma)) for child, same_side in distinct]
