"""Dask as the pool of workers: it keeps the membership, moves a lost worker's job, and retries."""

import asyncio
import logging
import os
import signal
import threading
import time
import uuid
from collections import defaultdict
from collections.abc import AsyncIterator, Collection
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from dataclasses import replace
from multiprocessing import resource_tracker
from pathlib import Path
from typing import Any, NamedTuple

import dask.config
import distributed
from dask.system import CPU_COUNT
from distributed.system import MEMORY_LIMIT

from cutnode import Error, UnavailableError
from cutnode.cluster.engine import Engine, Settings
from cutnode.cluster.jobs import Job, Report
from cutnode.cluster.sharing import Entries, Offer
from cutnode.cluster.solve import JobError

_log = logging.getLogger(__package__)

_TOPIC = "cutnode"  # Of the events by which workers warn the manager.
_RETRIES = 1
_CANCEL_POLL_SECONDS = 0.02
_MEMBERSHIP_POLL_SECONDS = 0.5
_FAREWELL_SECONDS = 3
_USUAL_TABLE_BYTES = 1 << 30
_LOOPBACK = "127.0.0.1"
# What a local worker or its server prints would break up the progress on the terminal.
_SILENCE = "import os\nos.dup2(os.open(os.devnull, os.O_WRONLY), 2)"
# A local cluster shares its cores with the servers, so Dask's watching of itself is turned down.
_LOCAL_CONFIG = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "10s",
    "distributed.admin.system-monitor.gil.enabled": False,
}


class TlsFiles(NamedTuple):
    ca: Path
    cert: Path
    key: Path


class Costs(NamedTuple):
    nodes: int = 0
    seconds: float = 0


class DaskPool:
    def __init__(self, client: Any, settings: Settings) -> None:
        self._client = client
        self._settings = settings
        self._workers: Collection[str] = ()
        self._lost = False
        self._run = uuid.uuid4().hex
        self._counted: defaultdict[str, Costs] = defaultdict(Costs)

    def workers(self) -> Collection[str]:
        if self._lost or self._client.status != "running":
            raise self._loss()
        return self._workers

    def now(self) -> float:
        return time.monotonic()

    async def run(self, job: Job, worker: str) -> Report:
        if self._client.status != "running":
            raise self._loss()
        key = f"cutnode-{uuid.uuid4().hex}"
        future = self._client.submit(
            _run_on_worker,
            self._settings,
            job,
            self._run,
            key,
            key=key,
            workers=[worker],
            allow_other_workers=True,
            retries=_RETRIES,
        )
        # Dask fetches several results in one task, which must outlive this job's cancellation.
        fetch = asyncio.ensure_future(future)
        fetch.add_done_callback(lambda done: done.cancelled() or done.exception())  # Not to log it.
        try:
            answer: tuple[Report, Costs] | None = await asyncio.shield(fetch)
        except Exception as error:
            if isinstance(error, Error) and error.code == "FAILED_PRECONDITION":
                raise  # A faulty plugin is no better on another worker.
            raise JobError(str(error) or repr(error)) from error
        except asyncio.CancelledError:
            if (task := asyncio.current_task()) and task.cancelling():
                raise
            raise self._loss() from None
        finally:
            future.release()
        if not answer:  # Dask withdrew the task from its worker, and then gave it back.
            raise JobError("the job was cancelled")
        report, totals = answer
        nodes, seconds = self._uncounted(report.worker, totals)
        return replace(report, nodes=nodes, seconds=seconds)

    async def follow_membership(self) -> None:
        try:
            while True:
                self._workers = list(await self._client.nthreads())
                await asyncio.sleep(_MEMBERSHIP_POLL_SECONDS)
        except OSError:
            self._lost = True

    async def start_servers(self) -> None:
        """All at once. The first jobs come one by one, and each would wait for a table's set-up."""
        with suppress(OSError):
            await self._client.run(_start_server, self._settings, self._run, on_error="ignore")

    async def trade(self, offer: Offer) -> dict[str, Entries]:
        with suppress(OSError):
            found = await self._client.run(_trade, self._run, offer, on_error="ignore")
            return {worker: Entries(*entries) for worker, entries in found.items() if entries}
        return {}

    async def end_servers(self) -> int:
        """Returns the nodes that they had not yet reported."""
        if self._client.status == "running":
            with suppress(OSError):
                async with asyncio.timeout(_FAREWELL_SECONDS):
                    totals = await self._client.run(_end_server, self._run, on_error="ignore")
                return sum(self._uncounted(w, Costs(*costs)).nodes for w, costs in totals.items())
        return 0

    def _uncounted(self, worker: str, totals: Costs) -> Costs:
        old, self._counted[worker] = self._counted[worker], totals
        if totals.nodes < old.nodes:  # It is a new worker at an old one's address.
            return totals
        return Costs(totals.nodes - old.nodes, totals.seconds - old.seconds)

    def _loss(self) -> UnavailableError:
        return UnavailableError("lost the scheduler; when it is back, the same command goes on")


@asynccontextmanager
async def remote_pool(
    settings: Settings, scheduler: str, tls: TlsFiles | None = None
) -> AsyncIterator[DaskPool]:
    """The workers of a scheduler that runs already."""
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    async with AsyncExitStack() as stack:
        try:
            client = distributed.Client(
                scheduler, asynchronous=True, set_as_default=False, security=_security(tls)
            )
            stack.push_async_callback(_close_soon, client)
            await client
        except (OSError, RuntimeError, TypeError, ValueError) as error:
            cause = f" ({error.__cause__})" if str(error.__cause__ or "") else ""
            raise UnavailableError(f"cannot reach the scheduler: {error}{cause}") from error
        client.subscribe_topic(_TOPIC, lambda event: _log.warning("%s", event[1]))
        pool = DaskPool(client, settings)
        stack.callback(asyncio.create_task(pool.follow_membership()).cancel)
        stack.callback(asyncio.create_task(pool.start_servers()).cancel)
        yield pool


@asynccontextmanager
async def local_pool(settings: Settings, workers: int) -> AsyncIterator[DaskPool]:
    """A cluster on loopback, whose workers share this machine's cores and half its memory."""
    table_bytes = min(_USUAL_TABLE_BYTES, MEMORY_LIMIT // 2 // workers)
    settings = replace(
        settings,
        threads=settings.threads or max(CPU_COUNT // workers, 1),
        table=settings.table or os.environ.get("CUTNODE_TABLE") or str(table_bytes),
    )
    _keep_interrupts_from_children()
    async with AsyncExitStack() as stack:
        stack.enter_context(dask.config.set(_LOCAL_CONFIG))
        cluster = distributed.LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            memory_limit=0,
            host=_LOOPBACK,
            # Even with no dashboard a scheduler serves some pages, by default on port 8787.
            dashboard_address=f"{_LOOPBACK}:0",
            scheduler_kwargs={"dashboard": False},
            silence_logs=logging.CRITICAL,
            preload=[_SILENCE],
            asynchronous=True,
        )
        stack.push_async_callback(_close_soon, cluster)
        # Dask cannot close a cluster whose start was broken off, so Ctrl-C waits for it.
        start = asyncio.ensure_future(cluster)
        stack.push_async_callback(asyncio.wait, [start])
        await asyncio.shield(start)
        yield await stack.enter_async_context(remote_pool(settings, cluster.scheduler_address))


def _keep_interrupts_from_children() -> None:
    """Ctrl-C reaches the whole process group, but only the manager should act on it.

    Later threads and processes inherit the blocked signal. One idle thread is left to receive it.
    """
    resource_tracker.ensure_running()  # Its start would lift the block.
    threading.Thread(target=threading.Event().wait, daemon=True).start()
    signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})


def _security(tls: TlsFiles | None) -> Any:
    return tls and distributed.Security(
        tls_ca_file=str(tls.ca),
        tls_client_cert=str(tls.cert),
        tls_client_key=str(tls.key),
        require_encryption=True,
    )


async def _close_soon(resource: Any) -> None:
    with suppress(OSError):
        await asyncio.wait_for(resource.close(), _FAREWELL_SECONDS)


# The rest runs on the workers, in their event loops.

_engines: dict[str, Engine] = {}  # By the worker's address.
_runs: dict[str, str] = {}  # Likewise: the run that last used its engine.
# By that and the manager's run. They are sent as totals, since a cancellation may lose a report.
_costs: defaultdict[tuple[str, str], Costs] = defaultdict(Costs)
_ended: set[tuple[str, str]] = set()  # Likewise. A run's last job may arrive after its end.


async def _engine_of(worker: Any, settings: Settings, run: str) -> Engine | None:
    """None if the run has ended."""
    if (worker.address, run) in _ended:
        return None
    settings = replace(settings, threads=settings.threads or worker.state.nthreads)
    old = engine = _engines.get(worker.address)
    if not engine or engine.settings != settings:
        engine = _engines[worker.address] = Engine(settings, worker.address)
    _runs[worker.address] = run
    if old and old is not engine:
        await old.close()
    return None if (worker.address, run) in _ended else engine


async def _start_server(settings: Settings, run: str, dask_worker: distributed.Worker) -> None:
    if engine := await _engine_of(dask_worker, settings, run):
        with suppress(Error, OSError):  # The worker's first job reports it.
            await engine.start()


async def _run_on_worker(
    settings: Settings, job: Job, run: str, key: str
) -> tuple[Report, Costs] | None:
    """None if the task was cancelled."""
    worker = distributed.get_worker()
    if not (engine := await _engine_of(worker, settings, run)):
        return None
    work = asyncio.create_task(engine.run(job))
    try:
        # Dask cannot interrupt a task, but marks one that nobody waits for any more.
        while (task := worker.state.tasks.get(key)) and task.state != "cancelled":
            await asyncio.wait([work], timeout=_CANCEL_POLL_SECONDS)
            if work.done():
                if error := work.exception():  # Or else a retry would hide it from the user.
                    worker.log_event(_TOPIC, f"a job failed on {worker.address}: {error}")
                report = work.result()
                return report, _add_costs(worker.address, run, report.nodes, report.seconds)
    finally:
        work.cancel()
    return None


async def _trade(run: str, offer: Offer, dask_worker: distributed.Worker) -> Entries | None:
    """Another run's engine may have another game, to which the keys would mean something else."""
    logging.getLogger("distributed.worker").addFilter(_is_no_trade)
    engine = _engines.get(dask_worker.address)
    return await engine.trade(offer) if engine and _runs[dask_worker.address] == run else None


def _is_no_trade(record: logging.LogRecord) -> bool:
    """Dask would log each one."""
    return record.args != (_trade.__name__,)


async def _end_server(run: str, dask_worker: distributed.Worker) -> Costs:
    _ended.add((dask_worker.address, run))
    engine = _engines.pop(dask_worker.address, None)
    return _add_costs(dask_worker.address, run, await engine.finish() if engine else 0, 0)


def _add_costs(worker: str, run: str, nodes: int, seconds: float) -> Costs:
    old = _costs[worker, run]
    new = _costs[worker, run] = Costs(old.nodes + nodes, old.seconds + seconds)
    return new
