"""A cluster in slow motion: any number of real one-thread servers, on a few cores.

The servers run at once, and the kernel shares the cores evenly among them. The manager is the real
one, but its clock is that of a cluster with a core for each server: it advances by the processor
time that the servers use, divided by how many of them are busy. Dask is left out.
"""

import asyncio
import time
from collections.abc import Sequence
from dataclasses import dataclass

from cutnode.cluster.engine import Engine, Settings
from cutnode.cluster.jobs import Bounds, Job, Report, Window
from cutnode.cluster.manager import Manager
from cutnode.cluster.sharing import Entries, Offer, share_tables
from cutnode.cluster.solve import solve
from cutnode.cluster.tree import Tree


class SlowMotionPool:
    def __init__(self, settings: Settings, workers: int) -> None:
        names = [f"worker {number}" for number in range(workers)]
        self.engines = {name: Engine(settings, name, self.sleep) for name in names}
        self.processor_seconds = 0.0
        self._now = 0.0
        self._busy = 0
        self._read_at = 0.0

    def workers(self) -> Sequence[str]:
        return list(self.engines)

    def now(self) -> float:
        servers = [engine.server for engine in self.engines.values() if engine.server]
        # Linux's name for the processor clock of another process, as in clock_getcpuclockid(3).
        total = sum(time.clock_gettime(~server.pid << 3 | 2) for server in servers)
        if self._busy:
            self._now += (total - self._read_at) / self._busy
            self.processor_seconds += total - self._read_at
        self._read_at = total
        return self._now

    async def run(self, job: Job, worker: str) -> Report:
        self.now()
        self._busy += 1
        try:
            return await self.engines[worker].run(job)
        finally:
            self.now()
            self._busy -= 1

    async def trade(self, offer: Offer) -> dict[str, Entries]:
        found = await asyncio.gather(*(engine.trade(offer) for engine in self.engines.values()))
        return {name: each for name, each in zip(self.engines, found, strict=True) if each}

    async def sleep(self, seconds: float) -> None:
        end = self._now + seconds
        while (left := end - self.now()) > 0:
            await asyncio.sleep(max(left, seconds / 16))


@dataclass(frozen=True)
class Measurement:
    bounds: Bounds
    jobs: int
    nodes: int
    busy_workers: float
    """On average."""


async def measure(
    settings: Settings, key: bytes, window: Window, workers: int, job_seconds: float
) -> Measurement:
    manager = Manager(Tree(key), window, 0, job_seconds)
    pool = SlowMotionPool(settings, workers)
    reports: list[Report] = []
    sharing = asyncio.create_task(share_tables(pool, manager.hurried_seconds, pool.sleep))
    try:
        for engine in pool.engines.values():
            await engine.start()
        await solve(manager, pool, reports.extend)
        busy_workers = pool.processor_seconds / pool.now()
    finally:
        sharing.cancel()
        unreported = sum([await engine.finish() for engine in pool.engines.values()])
    nodes = unreported + sum(report.nodes for report in reports)
    return Measurement(manager.root.bounds, len(reports), nodes, busy_workers)
