"""Runs the manager's jobs on a pool of workers, and saves each report before it is used."""

import asyncio
import logging
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from typing import Protocol

from cutnode.cluster.jobs import Job, Report
from cutnode.cluster.manager import Assignment, Manager

_log = logging.getLogger(__package__)

# A worker whose jobs fail this many times in a row gets no more.
MAX_FAILURES = 3
_LONGEST_WAIT = 0.25  # New workers are noticed this soon.


class JobError(Exception):
    """A job failed, and may do better another time or on another worker."""


class Pool(Protocol):
    def workers(self) -> Collection[str]:
        """Those that are there now."""

    def now(self) -> float:
        """In the seconds that jobs are bounded by."""

    async def run(self, job: Job, worker: str) -> Report:
        """Cancelling this stops the job. Any exception but JobError ends the solve."""


async def solve(manager: Manager, pool: Pool, save: Callable[[Sequence[Report]], None]) -> None:
    """Returns when the manager has no goal left. However it ends, it leaves no job running."""
    tasks: dict[Assignment, asyncio.Task[Report]] = {}
    failures: Counter[str] = Counter()
    try:
        while manager.goals_left:
            usable = [worker for worker in pool.workers() if failures[worker] < MAX_FAILURES]
            if pool.workers() and not usable and not manager.running:
                raise JobError("jobs fail on every worker that is left")
            manager.plan(usable, pool.now())
            for useless in tasks.keys() - manager.running.values():
                tasks.pop(useless).cancel()
            for worker, held in manager.running.items():
                if held not in tasks:
                    tasks[held] = asyncio.create_task(pool.run(held.job, worker))
            await _await_any(tasks.values(), min(manager.hurried_seconds / 2, _LONGEST_WAIT))

            ended = {
                w: tasks.pop(held) for w, held in manager.running.items() if tasks[held].done()
            }
            reports = [task.result() for task in ended.values() if not task.exception()]
            if reports:
                save(reports)
            for report in reports:
                manager.learn(report)
            for worker, task in ended.items():
                manager.release(worker)
                if error := task.exception():
                    _count_failure(error, worker, failures, pool.workers())
                else:
                    del failures[worker]
    finally:
        for task in tasks.values():
            task.cancel()
        await asyncio.gather(*tasks.values(), return_exceptions=True)


async def _await_any(tasks: Collection[asyncio.Task[Report]], seconds: float) -> None:
    if tasks:
        await asyncio.wait(tasks, timeout=seconds, return_when=asyncio.FIRST_COMPLETED)
    else:
        await asyncio.sleep(seconds)


def _count_failure(
    error: BaseException, worker: str, failures: Counter[str], workers: Collection[str]
) -> None:
    if not isinstance(error, JobError):
        raise error
    failures[worker] += 1
    if failures[worker] < MAX_FAILURES:
        return
    if workers and all(failures[other] >= MAX_FAILURES for other in workers):
        raise JobError(f"jobs fail on every worker; on {worker}: {error}") from error.__cause__
    _log.warning("%s gets no more jobs, since they keep failing: %s", worker, error)
