"""Table entries that go from one real server to another."""

import asyncio

import pytest

import harness
from cutnode import Position
from cutnode.cluster.engine import Engine, Settings
from cutnode.cluster.jobs import Job
from cutnode.cluster.problem import Problem
from cutnode.cluster.sharing import Offer


def one_after_the_other(position, gamma, plugin=b"", build=None):
    """The reports of two servers on one job. The second is first offered the other's entries."""
    problem = Problem(position, plugin, (-1, 1))
    settings = Settings(problem.subject.game, problem.subject.position, threads=1, plugin=plugin)
    job = Job((), problem.key, gamma, seconds=60, survey_seconds=60)

    async def run():
        first, second = Engine(settings, "first"), Engine(settings, "second")
        try:
            await second.start()
            report = await first.run(job)
            if entries := await first.trade(Offer({}, wanted=10_000)):
                entries = entries._replace(build=build or entries.build)
                await second.trade(Offer({"first": entries}, wanted=0))
            return report, await second.run(job)
        finally:
            await first.close()
            await second.close()

    return asyncio.run(run())


@pytest.mark.parametrize(
    ("position", "gamma", "passes"),
    [
        (Position("connect4:6x5"), 1, False),  # A draw.
        (Position("generated", "model=prescribed,width=6,depth=10,value=17"), 17, True),
    ],
    ids=["connect4", "generated"],
)
def test_a_server_need_not_search_what_another_has(position, gamma, passes):
    first, second = one_after_the_other(position, gamma)
    for report in first, second:
        assert report.bounds.lower >= gamma if passes else report.bounds.upper < gamma
    assert second.nodes < first.nodes / 10


def test_the_entries_of_another_build_are_not_used():
    first, second = one_after_the_other(Position("connect4:6x5"), 1, build=b"another")
    assert second.nodes == first.nodes


def test_a_plugins_entries_are_not_shared(plugins):
    first, second = one_after_the_other(Position("mnk:4,4,4"), 1, (plugins / "mnk.so").read_bytes())
    assert second.nodes == first.nodes > 256


def test_a_server_refuses_to_share_over_what_is_no_socket():
    run = harness.run_program("cutnode-server", "--share-table", "--listen=127.0.0.1:0", stdin="")
    assert run.returncode == 2
    assert "--share-table: standard input is not a socket" in run.stderr
