"""The top of the game tree, with transpositions merged, and the bounds that jobs have proven."""

from dataclasses import dataclass, field
from typing import NamedTuple

from cutnode.cluster.jobs import Bounds, Move, Report, gamma_for


class ContradictionError(Exception):
    """Two jobs cannot both be right."""


class Edge(NamedTuple):
    move: str
    child: "Node"
    same_side: bool

    @property
    def bounds(self) -> Bounds:
        """For the side that moves."""
        return self.child.bounds.seen_by(self.same_side)


@dataclass(eq=False, slots=True)
class Node:
    key: bytes
    """Empty for a finished game."""
    path: tuple[str, ...]
    """The first way here that was found. Others may lead to a mirror image, so the names of this
    node's moves hold only after this one."""
    bounds: Bounds = field(default_factory=Bounds)
    edges: list[Edge] = field(default_factory=list)
    """In the order of search. A leaf has none."""
    parents: list[tuple["Node", Edge]] = field(default_factory=list)
    sources: tuple[int, int] = (0, 0)
    """The numbers of the jobs that last moved the lower bound and the upper."""

    @property
    def ply(self) -> int:
        return len(self.path)

    def bounds_by_moves(self) -> Bounds:
        """Minimax over the children. This lower bound has a move that attains it."""
        if not self.edges:
            return Bounds()
        lowers, uppers = zip(*(edge.bounds for edge in self.edges), strict=True)
        return Bounds(max(lowers), max(uppers))


class Tree:
    """Grows by reports, which may come in any order and more than once.

    Positions are merged if they have the same key at the same ply. The key alone could make a
    cycle, since a plugin may give one key to any positions of equal value.
    """

    def __init__(self, root_key: bytes) -> None:
        self.root = Node(root_key, ())
        self.jobs = 0
        self.nodes = {(0, root_key): self.root}
        self._workers: list[str] = []  # Of each job.

    def learn(self, report: Report) -> None:
        self.jobs += 1
        self._workers.append(report.worker)
        node = self.nodes[report.ply, report.key]
        if report.moves:
            self._expand(node, report.moves, report.gamma)
        self._narrow(node, report.bounds & node.bounds_by_moves(), report.gamma)

    def _expand(self, node: Node, moves: tuple[Move, ...], gamma: int) -> None:
        known = {edge.move: edge for edge in node.edges}
        listed = {move.name: (move.key, move.same_side) for move in moves}
        if not known:
            # All edges come first: minimax over some of the moves would give a false upper bound.
            known = {move.name: self._link(node, move) for move in moves}
        if listed != {name: (edge.child.key, edge.same_side) for name, edge in known.items()}:
            raise ContradictionError(
                f"{self._name(self.jobs)} lists other moves in {_place(node)} than an earlier job"
            )
        for move in moves:
            bounds = move.bounds.seen_by(move.same_side)
            self._narrow(known[move.name].child, bounds, gamma_for(move.same_side, gamma))

    def _link(self, node: Node, move: Move) -> Edge:
        child = Node(move.key, (*node.path, move.name))
        if move.key:
            child = self.nodes.setdefault((child.ply, move.key), child)
        edge = Edge(move.name, child, move.same_side)
        node.edges.append(edge)
        child.parents.append((node, edge))
        return edge

    def _narrow(self, start: Node, proven: Bounds, start_gamma: int) -> None:
        """Takes in the bounds, and backs them up through every parent."""
        pending = [(start, proven, start_gamma)]
        while pending:
            node, news, gamma = pending.pop()
            old, new = node.bounds, node.bounds & news
            if new.empty:
                earlier = node.sources[new.lower > old.upper]
                raise ContradictionError(
                    f"{_place(node)} is {old} for the side to move by {self._name(earlier)}, "
                    f"but {news} by {self._name(self.jobs)}"
                )
            if new == old:
                continue
            node.bounds = new
            node.sources = (
                self.jobs if new.lower > old.lower else node.sources[0],
                self.jobs if new.upper < old.upper else node.sources[1],
            )
            for parent, edge in node.parents:
                parents_gamma = gamma_for(edge.same_side, gamma)
                if edge.bounds.lower >= parents_gamma > parent.bounds.lower:
                    # As with a table's move, later tests try first what made the cut-off.
                    parent.edges.remove(edge)
                    parent.edges.insert(0, edge)
                pending.append((parent, parent.bounds_by_moves(), parents_gamma))

    def _name(self, job: int) -> str:
        return f"job {job} (on {self._workers[job - 1]})"


def _place(node: Node) -> str:
    return f"the position after {' '.join(node.path)}" if node.path else "the root"
