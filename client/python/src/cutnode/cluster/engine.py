"""Does jobs on a private cutnode-server, whose table stays warm from one to the next."""

import asyncio
import re
import socket
import tempfile
import time
import urllib.request
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from cutnode import AsyncClient, Description, Error, Player, Position, UnavailableError
from cutnode._exchanges import ask
from cutnode._private_server import PrivateServer, find_server
from cutnode._wire import decode, encode_position
from cutnode.cluster.jobs import WIDEST, Bounds, Job, Move, Report, gamma_for
from cutnode.cluster.sharing import Entries, Offer, TableLink

_PATIENCE_SECONDS = 60  # For a call that should be over at once.
_TRADE_SECONDS = 1  # The other workers wait for this one's entries.
_NO_PROXY = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@dataclass(frozen=True)
class Settings:
    """What all jobs of a solve share."""

    game: str
    root: str
    plugin: bytes = field(default=b"", repr=False)
    """The library itself, so that every worker plays by the same rules."""
    threads: int | None = None
    table: str | None = None
    no_book: bool = False


@contextmanager
def plugin_files(plugin: bytes) -> Iterator[list[Path]]:
    """The library as a file, if there is one, for as long as a server needs to start."""
    with tempfile.TemporaryDirectory(prefix="cutnode-") as folder:
        path = Path(folder, "plugin.so")
        path.write_bytes(plugin)
        yield [path] if plugin else []


async def describe_with_keys(client: AsyncClient, position: Position) -> Description:
    attempts = client._begin(_PATIENCE_SECONDS)
    request = {"position": encode_position(position), "book_keys": True}
    return decode(Description, await ask(attempts, "DescribePosition", **request))


def survey_nodes(seconds: float) -> int:
    """For the search that orders an expanded node's moves, and finds those that are decided.

    No later job reuses its work, so it gets only about a hundredth of what its time would allow.
    """
    return max(int(40_000 * seconds), 2_000)


def speaks_for_mover(position: Description) -> bool:
    """Whether results are for the side to move. Those of a tree are always for Max."""
    assert position.book_keys
    return not position.book_keys.results_for_max or position.player == Player.MAX


class Engine:
    """Does one job at a time. Its server starts with the first, and again after a failure."""

    def __init__(
        self,
        settings: Settings,
        name: str,
        sleep: Callable[[float], Awaitable[None]] = asyncio.sleep,
    ) -> None:
        self.settings = settings
        self.server: PrivateServer | None = None
        self._name = name
        self._sleep = sleep
        self._client: AsyncClient
        self._metrics_address: str
        self._link: TableLink | None = None
        self._turn = asyncio.Lock()
        self._starting: asyncio.Task[None] | None = None
        self._reported_nodes = 0
        self._unreported_seconds = 0.0

    async def start(self) -> None:
        # A large table takes long to set up, so a cancelled job leaves the start to the next.
        self._starting = self._starting or asyncio.create_task(self._start())
        await asyncio.shield(self._starting)

    async def run(self, job: Job) -> Report:
        """Cancelling this stops the search."""
        async with self._turn:
            try:
                await self.start()
                with self._busy():
                    report = await self._do(job)
                nodes = await self._take_nodes()
            except (Error, OSError) as error:
                end = self.server and self.server.how_it_ended(patience=0.1)
                await self.close()
                if not end:
                    raise
                raise UnavailableError(end) from error
            seconds, self._unreported_seconds = self._unreported_seconds, 0
            return replace(report, worker=self._name, nodes=nodes, seconds=seconds)

    async def trade(self, offer: Offer) -> Entries | None:
        """None if there is nothing to trade with. It may run beside a job."""
        # A plugin that breaks its contract could spread false entries before that is noticed.
        if not self.server or not self._link or self.settings.plugin:
            return None
        return await self._link.trade(offer, _TRADE_SECONDS)

    async def finish(self) -> int:
        """Ends the server once its job has stopped, and returns the nodes that no report holds."""
        async with self._turn:
            try:
                return await self._take_nodes()
            finally:
                await self.close()

    async def _take_nodes(self) -> int:
        """Those since it was last asked. Only the server's metrics count a cancelled search's."""
        if not self.server:
            return 0
        total = await asyncio.to_thread(_nodes_total, self._metrics_address)
        nodes, self._reported_nodes = total - self._reported_nodes, total
        return nodes

    async def close(self) -> None:
        if self._starting:
            await asyncio.gather(self._starting, return_exceptions=True)
        server, self.server, self._starting = self.server, None, None
        link, self._link = self._link, None
        if link:
            await link.close()
        if server:
            await self._client.close()
            await asyncio.to_thread(server.close)

    async def _start(self) -> None:
        self._metrics_address = _free_address()
        self._link = link = await asyncio.to_thread(TableLink, self._name, find_server())
        with plugin_files(self.settings.plugin) as plugins, link.servers_end:
            self.server = await asyncio.to_thread(
                PrivateServer,
                threads=self.settings.threads,
                table=self.settings.table,
                plugins=plugins,
                flags=[f"--metrics-listen={self._metrics_address}", "--share-table"],
                stdin=link.servers_end.fileno(),
            )
        self._client = AsyncClient(self.server.address, retries=0)
        self._reported_nodes = 0

    @contextmanager
    def _busy(self) -> Iterator[None]:
        start = time.monotonic()
        try:
            yield
        finally:
            self._unreported_seconds += time.monotonic() - start

    async def _do(self, job: Job) -> Report:
        position = Position(self.settings.game, self.settings.root, job.path)
        described = await describe_with_keys(self._client, position)
        if not described.book_keys or described.book_keys.key != job.key:
            raise Error(f"its server has other rules: {' '.join(job.path)} leads elsewhere")
        same_side = speaks_for_mover(described)
        # A window has 32 bits. A test beyond them is answered by the nearest one within.
        gamma = min(max(gamma_for(same_side, job.gamma), 1 - WIDEST), WIDEST - 1)
        window = (gamma - 1, gamma)
        report = Report(len(job.path), job.key, job.gamma, Bounds())
        bounds = await self._test(position, window, job.seconds) if job.seconds else None
        if bounds and bounds.seen_by(same_side).decides(job.gamma):
            return replace(report, bounds=bounds.seen_by(same_side))
        return replace(
            report, moves=await self._survey(position, described, window, job.survey_seconds)
        )

    async def _test(
        self, position: Position, window: tuple[int, int], seconds: float
    ) -> Bounds | None:
        """None if time ran out. A server that knew of the limit would spend part on an estimate."""
        search = asyncio.create_task(
            self._client.search(position, window=window, pv_limit=1, no_book=self.settings.no_book)
        )
        alarm = asyncio.ensure_future(self._sleep(seconds))
        try:
            await asyncio.wait([search, alarm], return_when=asyncio.FIRST_COMPLETED)
            return Bounds(search.result().lower, search.result().upper) if search.done() else None
        finally:
            search.cancel()
            alarm.cancel()
            await asyncio.gather(search, return_exceptions=True)

    async def _survey(
        self, position: Position, described: Description, window: tuple[int, int], seconds: float
    ) -> tuple[Move, ...]:
        assert described.book_keys
        successors = {successor.move: successor for successor in described.book_keys.successors}
        result = await self._client.search(
            position,
            window=window,
            all_moves=True,
            pv_limit=1,
            no_book=self.settings.no_book,
            node_limit=survey_nodes(seconds),
            time_limit=seconds,
            timeout=seconds + _PATIENCE_SECONDS,
        )
        if sorted(score.move for score in result.moves) != sorted(successors):
            raise Error("its server did not score every move")
        # The server's own order leads to positions that its table holds, and that other
        # branches reach. So only a difference of a whole point in the estimates overrides it.
        turns = await self._servers_order(position)
        for_mover = speaks_for_mover(described)
        scores = sorted(result.moves, key=lambda score: turns.get(score.move, len(turns)))
        scores.sort(key=lambda score: score.value, reverse=for_mover)
        moves = []
        for score in scores:
            after = successors[score.move]
            bounds = Bounds(score.lower, score.upper).seen_by(for_mover)
            if after.outcome is not None:
                bounds = Bounds(after.outcome, after.outcome).seen_by(after.same_side)
            moves.append(Move(score.move, after.key, after.same_side, bounds))
        return tuple(moves)

    async def _servers_order(self, position: Position) -> dict[str, int]:
        """Each move's turn in a search, which the trace of a search to depth 1 shows."""
        result = await self._client.search(
            position,
            algorithm="minimax",
            depth_limit=1,
            trace=True,
            timeout=_PATIENCE_SECONDS,
        )
        children = result.trace.nodes[1:] if result.trace else ()
        return {child.move: turn for turn, child in enumerate(children)}


def _free_address() -> str:
    """If another program takes it first, the job fails and is tried again."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return f"127.0.0.1:{listener.getsockname()[1]}"


def _nodes_total(address: str) -> int:
    with _NO_PROXY.open(f"http://{address}/metrics", timeout=_PATIENCE_SECONDS) as page:
        [total] = re.findall(rb"^cutnode_nodes_total (\S+)", page.read(), re.MULTILINE)
    return int(float(total))
