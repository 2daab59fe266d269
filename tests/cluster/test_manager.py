"""The manager against minimax, on random games whose jobs end in any order, fail or repeat."""

import asyncio
import itertools
import random
from functools import cache

import pytest

from cutnode.cluster.book import Book
from cutnode.cluster.jobs import WIDEST, Bounds, Move, Report, Window
from cutnode.cluster.manager import Manager
from cutnode.cluster.solve import JobError, solve
from cutnode.cluster.tree import ContradictionError, Tree

SECONDS = 8


class Game:
    """A random graph with transpositions, also between plies, and with sides that move twice.

    Like a board, each position has a mirror image: the same key, but other names for its moves.
    """

    def __init__(self, seed):
        dice = random.Random(seed)
        span = dice.choice([1, 3, 50, WIDEST - 1])
        size = dice.randint(1, 60)
        self.outcomes = {size + n: dice.randint(-span, span) for n in range(size + 1)}
        self.moves = {
            n: [
                (
                    dice.randint(n + 1, min(n + 12, 2 * size)),
                    dice.random() < 0.2,
                    dice.random() < 0.3,
                )
                for _ in range(dice.randint(1, 5))
            ]
            for n in range(size)
        }
        self.span = span
        self.value = cache(self._value)

    def _value(self, n):
        if n in self.outcomes:
            return self.outcomes[n]
        return max(self.worth(child, same) for child, same, _ in self.moves[n])

    def worth(self, child, same_side):
        return self.value(child) if same_side else -self.value(child)

    def key(self, n):
        return b"" if n in self.outcomes else bytes([n])

    def named_moves(self, n, mirrored):
        return {str(i): move for i, move in enumerate(self.moves[n][:: -1 if mirrored else 1])}

    def follow(self, path):
        n, mirrored = 0, False
        for name in path:
            n, _, flips = self.named_moves(n, mirrored)[name]
            mirrored ^= flips
        return n, mirrored

    def do(self, job, dice):
        """As an honest worker would, whose bounds are as loose as it likes."""
        n, mirrored = self.follow(job.path)
        assert self.key(n) == job.key

        def around(value):
            slack = [0, 1, dice.randint(0, self.span), 2 * WIDEST]
            return Bounds() & Bounds(value - dice.choice(slack), value + dice.choice(slack))

        if job.seconds and dice.random() < 0.4:
            passes = self.value(n) >= job.gamma
            answer = Bounds(lower=job.gamma) if passes else Bounds(upper=job.gamma - 1)
            return Report(len(job.path), job.key, job.gamma, around(self.value(n)) & answer)
        moves = []
        for name, (child, same, _) in self.named_moves(n, mirrored).items():
            worth = self.worth(child, same)
            bounds = around(worth) if dice.random() < 0.2 else Bounds()
            if child in self.outcomes:
                bounds = Bounds(worth, worth)
            moves.append(Move(name, self.key(child), same, bounds))
        dice.shuffle(moves)
        return Report(len(job.path), job.key, job.gamma, Bounds(), tuple(moves))


def check_answer(game, manager, window):
    value, bounds = game.value(0), manager.root.bounds
    if window.low < value < window.high:
        assert bounds == (value, value)
    else:
        assert bounds.lower >= window.high if value >= window.high else bounds.upper <= window.low
    for node in manager.tree.nodes.values():
        assert node.bounds.lower <= game.value(game.follow(node.path)[0]) <= node.bounds.upper
    best = max(manager.tree.root.edges, key=lambda edge: edge.bounds.lower)
    assert game.worth(*game.named_moves(0, False)[best.move][:2]) >= bounds.lower


@pytest.mark.parametrize("first_seed", range(0, 400, 200))
def test_it_agrees_with_minimax_whatever_befalls_the_jobs(first_seed):
    for seed in range(first_seed, first_seed + 200):
        game, dice = Game(seed), random.Random(-seed)
        low = game.value(0) + dice.randint(-3, 2)
        window = dice.choice(
            [Window(), Window(), Window(-1, 1), Window(low, low + dice.randint(1, 3))]
        )
        settings = (window, dice.randint(-game.span, game.span), SECONDS, dice.choice([0, 0, 1, 3]))
        manager, saved, issued = Manager(Tree(game.key(0)), *settings), [], []
        for now in range(5000):
            workers = dice.sample("abcdefgh", dice.randint(1, 8))
            manager.plan(workers, now / 4)
            if not manager.goals_left:
                break
            assert manager.running, seed
            worker = dice.choice(sorted(manager.running))
            issued.append(job := manager.running[worker].job)
            fate = dice.random()
            if fate < 0.02:  # The manager is killed, and starts again from the saved reports.
                before, manager = manager, Manager(Tree(game.key(0)), *settings)
                for report in saved:
                    manager.learn(report)
                assert (manager.root.bounds, manager.root.gamma) == (
                    before.root.bounds,
                    before.root.gamma,
                )
                continue
            if fate < 0.2:  # An old job is answered again, or after it was cancelled.
                job = dice.choice(issued)
            else:
                manager.release(worker)
            if fate < 0.85:  # Or else it failed.
                saved.append(game.do(job, dice))
                manager.learn(saved[-1])
        assert not manager.goals_left, seed
        check_answer(game, manager, window)
        check_book(game, Book.of("game", "", manager.tree), window, settings[-1])


def lower_by_moves(game, book, n):
    return max(
        book.entries[game.key(child)].seen_by(same).lower
        if game.key(child)
        else game.worth(child, same)
        for child, same, _ in game.moves[n]
    )


def check_book(game, book, window, plies):
    for [n], bounds in book.entries.items():
        assert bounds.lower <= game.value(n) <= bounds.upper
    level = {(0, window)}
    for ply in range(max(plies, book.plies) + 1):
        for n, seen in level:
            entry = book.entries[game.key(n)]
            assert seen.settles(entry) or ply > plies
            if ply <= plies and entry.upper > seen.low:  # The book must also show the move.
                assert lower_by_moves(game, book, n) >= min(entry.lower, seen.high)
            assert entry.exact or ply > book.plies or book.plies == 0
        level = {
            (child, seen.seen_by(same))
            for n, seen in level
            for child, same, _ in game.moves[n]
            if game.key(child)
        }


def expansion(path, keys, gamma=0):
    """Of a game in which a position's key is its path, unless `keys` leads elsewhere."""
    moves = tuple(Move(key[-1], key.encode(), False, Bounds()) for key in keys.split())
    return Report(len(path), path.encode() or b"root", gamma, Bounds(), moves, "w")


def answer(path, bounds, worker="w"):
    return Report(len(path), path.encode(), 0, bounds, worker=worker)


def manager_after(*reports, window=(-1, 0), guess=0):
    """The test is "value >= 0"."""
    manager = Manager(Tree(b"root"), Window(*window), guess, SECONDS)
    for report in reports:
        manager.learn(report)
    return manager


def planned(manager, workers, now=0):
    manager.plan(workers, now)
    return {worker: "".join(held.job.path) for worker, held in manager.running.items()}


def test_brothers_at_an_all_node_go_before_those_at_a_cut_node():
    manager = manager_after(expansion("", "a b"), expansion("a", "ax ay az"))
    assert planned(manager, "1234") == {"1": "ax", "2": "ay", "3": "az", "4": "b"}


def test_a_cut_node_becomes_an_all_node_after_two_failures():
    tree = [expansion("", "a b c d"), expansion("c", "cx cy"), answer("a", Bounds(lower=1))]
    tree += [answer("b", Bounds(lower=1))]
    # Now c is a Cut node, so cy is unlikely to be needed, and d is sure to be.
    assert planned(manager_after(*tree), "12") == {"1": "d", "2": "cx"}


def test_failures_further_down_correct_the_prediction():
    tree = [expansion("", "a b"), expansion("a", "ax ay"), expansion("ax", "ax1 ax2 ax3")]
    assert planned(manager_after(*tree), "12") == {"1": "ax1", "2": "ay"}
    # If ax is an All node, a is a Cut node and needs no other move, but the root needs all.
    tree += [answer("ax1", Bounds(lower=1)), answer("ax2", Bounds(lower=1))]
    assert set(planned(manager_after(*tree), "12").values()) == {"ax3", "b"}


def test_young_brothers_wait_for_the_eldest():
    tree = [expansion("", "a"), expansion("a", "ax ay"), expansion("ax", "ax1")]
    tree += [expansion("ax1", "ax1p ax1q ax1r"), expansion("ay", "ay1")]
    tree += [answer("ax1p", Bounds(lower=0))]
    assert planned(manager_after(*tree), "12") == {"1": "ax1q", "2": "ax1r"}


def test_a_cut_off_cancels_the_brothers_and_only_them():
    manager = manager_after(expansion("", "a b"), expansion("a", "ax ay az"))
    planned(manager, "1234")
    manager.release("2")
    manager.learn(answer("ay", Bounds(upper=-1)))
    assert planned(manager, "1234") == {"4": "b"}


def test_a_transposition_is_searched_once_and_serves_both_parents():
    manager = manager_after(expansion("", "a b"), expansion("a", "ax"), expansion("b", "ax"))
    assert planned(manager, "12") == {"1": "ax"}
    manager.learn(answer("ax", Bounds(-5, -5)))
    assert manager.root.bounds == (-5, -5)


def test_a_subtree_stays_with_the_worker_that_is_warm_for_it():
    manager = manager_after(expansion("", "b c"), guess=-1, window=(-2, 0))
    manager.root.gamma = 0  # Above the guess, so the root is an All node.
    assert planned(manager, "12") == {"1": "b", "2": "c"}
    for worker, path in [("1", "b"), ("2", "c")]:
        manager.release(worker)
        manager.learn(expansion(path, f"{path}x"))
    assert planned(manager, "21") == {"1": "bx", "2": "cx"}


def test_a_long_job_is_expanded_early_only_if_another_worker_needs_work():
    manager = manager_after(expansion("", "a"))
    for workers, now, seconds in [("1", 0, SECONDS), ("1", 7, SECONDS), ("12", 7, 0)]:
        manager.plan(workers, now)
        assert manager.running["1"].job.seconds == seconds


def test_jobs_that_contradict_each_other_are_named():
    tree = [expansion("", "a b"), answer("a", Bounds(lower=3), "left")]
    with pytest.raises(
        ContradictionError, match=r"after a is at least 3 .* job 2 \(on left\), but"
    ):
        manager_after(*tree, answer("a", Bounds(upper=2), "right"))
    with pytest.raises(ContradictionError, match=r"job 2 .* at most 2 by job 4 \(on right\)"):
        manager_after(*tree, expansion("a", "ax"), answer("ax", Bounds(lower=-2), "right"))
    with pytest.raises(ContradictionError, match="other moves in the root"):
        manager_after(*tree, expansion("", "a b c"))


class FakePool:
    def __init__(self, game, broken):
        self.game, self.broken, self.dice = game, broken, random.Random(1)
        self.under_way = self.failures = 0

    def workers(self):
        return "abc"

    def now(self):
        return 0

    async def run(self, job, worker):
        self.under_way += 1
        try:
            for _ in range(self.dice.randint(0, 20)):
                await asyncio.sleep(0)
            if worker in self.broken:
                self.failures += 1
                raise JobError("no server")
            return self.game.do(job, self.dice)
        finally:
            self.under_way -= 1


@pytest.mark.parametrize("broken", ["", "a", "ab"])
def test_a_solve_saves_each_report_first_and_does_without_broken_workers(broken):
    for seed in range(20):
        game, saved = Game(seed), []
        manager, pool = Manager(Tree(game.key(0)), Window(), 0, SECONDS), FakePool(game, broken)

        def save(reports, manager=manager, saved=saved):
            assert manager.tree.jobs == len(saved)
            saved.extend(reports)

        asyncio.run(solve(manager, pool, save))
        check_answer(game, manager, Window())
        assert (manager.tree.jobs, pool.under_way) == (len(saved), 0)
        assert pool.failures <= 3 * len(broken)


def test_a_solve_gives_up_when_every_worker_is_broken():
    game = Game(0)
    manager = Manager(Tree(game.key(0)), Window(), 0, SECONDS)
    with pytest.raises(JobError, match=r"every worker.*no server"):
        asyncio.run(solve(manager, FakePool(game, "abc"), print))


def test_a_solve_gives_up_when_the_last_sound_worker_leaves():
    game = Game(0)
    pool = FakePool(game, "a")
    # b stays idle while a fails, and is gone just after a has been given up.
    looks_after = itertools.count()
    pool.workers = lambda: "ab" if pool.failures < 3 or next(looks_after) == 0 else "a"
    with pytest.raises(JobError, match="every worker that is left"):
        asyncio.run(solve(Manager(Tree(game.key(0)), Window(), 0, SECONDS), pool, print))
