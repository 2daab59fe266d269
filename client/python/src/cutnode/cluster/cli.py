"""cutnode-cluster: opens the state, runs the solve until it ends or is stopped, and reports."""

import argparse
import asyncio
import importlib.util
import logging
import os
import signal
import sys
import time
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import replace

from cutnode import Error, InvalidInputError, Position, SearchResult, StopReason
from cutnode.cluster import arguments, display
from cutnode.cluster.engine import Settings
from cutnode.cluster.jobs import Report, gamma_for
from cutnode.cluster.manager import Manager
from cutnode.cluster.problem import Problem
from cutnode.cluster.sharing import share_tables
from cutnode.cluster.solve import JobError, Pool, solve
from cutnode.cluster.state import State, StateError
from cutnode.cluster.tree import ContradictionError, Tree
from cutnode.messages import SearchStats

_log = logging.getLogger(__package__)

_CONTRADICTION, _BAD_INPUT, _UNAVAILABLE, _INTERRUPTED = 1, 2, 3, 130
_PROGRESS_SECONDS = 0.25


def main(words: Sequence[str] | None = None) -> int:
    args = arguments.parse(sys.argv[1:] if words is None else words)
    progress = display.Progress()
    _log.addHandler(progress)
    os.environ.pop("CUTNODE_PLUGIN", None)  # The state must know of any plugin.
    try:
        if not importlib.util.find_spec("distributed"):
            raise InvalidInputError("Dask is missing; install cutnode with the extra [cluster]")
        return _answer(args, progress)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except ContradictionError as error:
        _log.error(
            "CONTRADICTION: %s. A machine, a book or the plugin is faulty, so no value in %s can "
            "be trusted",
            error,
            args.state,
        )
        return _CONTRADICTION
    except (Error, JobError, StateError, OSError) as error:
        _log.error("%s", error)
        bad = isinstance(error.__cause__ if isinstance(error, JobError) else error, ValueError)
        return _BAD_INPUT if bad or isinstance(error, StateError | OSError) else _UNAVAILABLE
    finally:
        _log.removeHandler(progress)


def _answer(args: argparse.Namespace, progress: display.Progress) -> int:
    started = time.monotonic()
    plugin = args.plugin.read_bytes() if args.plugin else b""
    moves = " ".join(args.moves).replace(",", " ").split()
    problem = Problem(Position(args.game, " ".join(args.position), moves), plugin, args.window)
    for warning in problem.description.warnings:
        _log.warning("warning: %s", warning)
    if problem.description.game_over:
        if args.book_out:
            raise InvalidInputError("--book-out: the game is over, and needs no book")
        _print(args, problem, problem.glance(), jobs=0)
        return 0
    with closing(State(args.state, problem.subject, problem.guess)) as state:
        run = _Run(args, problem, state, progress, started)
        return run.to_its_end()


def _print(args: argparse.Namespace, problem: Problem, result: SearchResult, jobs: int) -> None:
    if args.json:
        print(display.result_json(result), flush=True)
    else:
        print(display.result_text(problem.description, result, jobs), flush=True)


class _Run:
    """One run of the command, of the many that a solve may take."""

    def __init__(
        self,
        args: argparse.Namespace,
        problem: Problem,
        state: State,
        progress: display.Progress,
        started: float,
    ) -> None:
        self._args = args
        self._problem = problem
        self._state = state
        self._progress = progress
        self._started = started
        self._earlier_seconds = state.seconds
        self._interrupted = False
        self._ending = False
        self._tree = Tree(problem.key)
        guess = state.guess if args.guess is None else problem.for_mover(args.guess)
        self._manager = Manager(self._tree, problem.window, guess, args.job_time, args.book_plies)
        for report in state.reports():
            self._manager.learn(report)

    def to_its_end(self) -> int:
        args, problem = self._args, self._problem
        if args.book_out:
            problem.book(self._tree).check_can_replace(args.book_out)
        if self._manager.goals_left:
            asyncio.run(self._solve_until_stopped())
        result = problem.result(self._tree, self._manager.root, args.pv_limit, args.no_book)
        if result.stop_reason not in {StopReason.SOLVED, StopReason.WINDOW}:
            reason = StopReason.UNSPECIFIED if self._interrupted else StopReason.TIME
            result = replace(result, stop_reason=reason)
        stats = SearchStats(nodes=self._state.nodes, seconds=self._state.seconds)
        _print(args, problem, replace(result, stats=stats), self._tree.jobs)
        if args.book_out:
            book = problem.book(self._tree)
            book.check_can_replace(args.book_out)  # A file may have come there meanwhile.
            book.write(args.book_out)
        if self._manager.goals_left:
            _log.warning("the work so far is in %s; the same command goes on", args.state)
        return _INTERRUPTED if self._interrupted else 0

    async def _solve_until_stopped(self) -> None:
        work = asyncio.create_task(self._solve())

        def stop(interrupted: bool) -> None:
            self._interrupted |= interrupted
            # That would break off the clearing up, and hide any error that led to it.
            if not work.cancelling() and not self._ending:
                work.cancel()

        loop = asyncio.get_running_loop()
        for number in (signal.SIGINT, signal.SIGTERM):
            loop.add_signal_handler(number, stop, True)
        if self._args.time:
            loop.call_later(self._started + self._args.time - time.monotonic(), stop, False)
        try:
            with suppress(asyncio.CancelledError):
                await work
        finally:
            self._progress.clear()

    async def _solve(self) -> None:
        from cutnode.cluster import dask_pool  # Dask takes most of a second to load.

        args, subject = self._args, self._problem.subject
        settings = Settings(
            subject.game,
            subject.position,
            self._problem.plugin,
            args.threads,
            args.table,
            args.no_book,
        )
        if args.scheduler:
            tls = args.tls_ca and dask_pool.TlsFiles(args.tls_ca, args.tls_cert, args.tls_key)
            opened = dask_pool.remote_pool(settings, args.scheduler, tls)
        else:
            opened = dask_pool.local_pool(settings, args.workers or 1)
        async with opened as pool:
            watcher = asyncio.create_task(self._show_progress(pool))
            sharing = asyncio.create_task(share_tables(pool, self._manager.hurried_seconds))
            try:
                await solve(self._manager, pool, self._save)
            finally:
                self._ending = True
                watcher.cancel()
                sharing.cancel()
                # It fails if the scheduler is lost, and is slow to end if that is frozen.
                await asyncio.wait([asyncio.gather(sharing, return_exceptions=True)], timeout=1)
                self._state.nodes += await pool.end_servers()
                self._save([])

    def _save(self, reports: Sequence[Report]) -> None:
        self._state.seconds = self._seconds()
        self._state.save(reports)
        self._progress.count(reports)

    def _seconds(self) -> float:
        return self._earlier_seconds + time.monotonic() - self._started

    async def _show_progress(self, pool: Pool) -> None:
        root = self._manager.root
        while True:
            known = f"value {self._problem.as_reported(root.bounds)}"
            if not root.settled:
                gamma = gamma_for(self._problem.speaks_for_mover, root.gamma)
                known += f", testing for {gamma} or more"
            elif self._manager.goals_left:
                known += f", solving ply {self._manager.goal_ply} for the book"
            cost = display.cost_text(self._tree.jobs, self._state.nodes, self._seconds())
            with suppress(Error):  # The solve itself will tell that the cluster is lost.
                since = {worker: held.since for worker, held in self._manager.running.items()}
                self._progress.show(known, cost, {w: since.get(w) for w in pool.workers()})
            await asyncio.sleep(_PROGRESS_SECONDS)
