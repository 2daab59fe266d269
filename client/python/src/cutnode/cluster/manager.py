"""Decides which worker searches which leaf. It does no input or output, and reads no clock."""

from collections import defaultdict, deque
from collections.abc import Collection
from dataclasses import dataclass, replace

from cutnode.cluster.jobs import Job, Report, Window
from cutnode.cluster.mtd import Goal
from cutnode.cluster.tree import Node, Tree
from cutnode.cluster.young_brothers import Probe, open_leaves

# While there is too little sure work for all workers, a job gets only this part of its time.
HURRIED_SHARE = 1 / 8
# A brother goes ahead of its eldest only if it is this much nearer the root than one that need not.
# Workers share only some entries, and repeat less of each other's work the sooner their ways part.
WAIT_PLIES = 2


@dataclass(frozen=True, eq=False)
class Assignment:
    node: Node
    job: Job
    since: float


class Manager:
    """Solves the tree's root, and then every position up to `plies` moves from it.

    `plan` changes `running`. The caller starts the jobs that appear there, and cancels those that
    vanish. When one ends, it calls `release`, and `learn` if there is a report.
    """

    def __init__(
        self, tree: Tree, window: Window, guess: int, job_seconds: float, plies: int = 0
    ) -> None:
        self.tree = tree
        self.root = Goal(tree.root, window, guess)
        self.running: dict[str, Assignment] = {}
        self.hurried_seconds = job_seconds * HURRIED_SHARE
        self._job_seconds = job_seconds
        self._plies = plies
        self._goals = [self.root]
        self._later_goals: deque[Goal] = deque()
        self._seen_goals: set[tuple[Node, Window]] = set()
        self._warm: defaultdict[str, set[Node]] = defaultdict(set)  # Where each has worked.
        self._places = 1  # How many goals are pursued at once.

    @property
    def goals_left(self) -> int:
        return len(self._goals) + len(self._later_goals)

    @property
    def goal_ply(self) -> int:
        return self._goals[0].node.ply

    def learn(self, report: Report) -> None:
        self.tree.learn(report)
        self._advance_goals()

    def release(self, worker: str) -> None:
        del self.running[worker]

    def plan(self, workers: Collection[str], now: float) -> None:
        self._places = max(len(workers), 1)
        self._advance_goals()
        leaves = open_leaves(self._goals)
        # A cut-off, or another job's expansion of the node, has made the others useless.
        self.running = {
            worker: held
            for worker, held in self.running.items()
            if leaves.pop((held.node, held.job.gamma), None)
        }
        for worker in workers:
            if worker not in self.running and leaves:
                probe = self._choose(worker, leaves.values())
                self._assign(worker, leaves.pop((probe.node, probe.gamma)), now)
        if len(workers) > 1 and all(probe.doubts for probe in leaves.values()):
            self._hurry(now)

    def _choose(self, worker: str, probes: Collection[Probe]) -> Probe:
        """The surest work; of that, what the worker's table knows best; and then the largest."""
        warm = self._warm[worker]

        def rank(probe: Probe) -> tuple[int, int, int, tuple[int, ...]]:
            warmth = max((node.ply for node in probe.line if node in warm), default=0)
            return probe.doubts, -warmth, probe.node.ply + WAIT_PLIES * probe.early, probe.turns

        return min(probes, key=rank)

    def _assign(self, worker: str, probe: Probe, now: float) -> None:
        self._warm[worker].update(probe.line)
        node = probe.node
        is_goal = len(probe.line) == 1  # It needs its moves, so it is expanded at once.
        seconds = 0 if is_goal else self._job_seconds
        job = Job(node.path, node.key, probe.gamma, seconds, self.hurried_seconds)
        self.running[worker] = Assignment(node, job, now)

    def _hurry(self, now: float) -> None:
        """Has the longer jobs expanded. What they have searched stays in their workers' tables."""
        for worker, held in self.running.items():
            if held.job.seconds and now - held.since >= self.hurried_seconds:
                self.running[worker] = Assignment(held.node, replace(held.job, seconds=0), now)

    def _advance_goals(self) -> None:
        goals, self._goals = deque(self._goals), []
        while goals or (self._later_goals and len(self._goals) < self._places):
            goal = (goals or self._later_goals).popleft()
            goal.advance()
            if not goal.settled:
                self._goals.append(goal)
            elif goal.node.ply < self._plies:
                self._add_children(goal)

    def _add_children(self, goal: Goal) -> None:
        value = min(max(goal.guess, goal.bounds.lower), goal.bounds.upper)
        for _, child, same_side in goal.node.edges:
            window = goal.window.seen_by(same_side)
            if child.key and (child, window) not in self._seen_goals:
                self._seen_goals.add((child, window))
                self._later_goals.append(Goal(child, window, value if same_side else -value))
