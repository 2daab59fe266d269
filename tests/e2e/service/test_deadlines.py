"""An answer arrives before the deadline, however the client writes that, and under a CPU quota."""

import os
from contextlib import suppress
from pathlib import Path

import pytest

from cutnode.v1 import search_pb2
from service import calls
from service.calls import ENDLESS, TRIVIAL, batch, search


@pytest.mark.slow
def test_after_a_slightly_longer_deadline_on_the_same_channel(start_server):
    """gRPC sends the earlier one again, since it is within 3%."""
    server = start_server("--threads", 1)
    server.stub.Search(search(TRIVIAL), timeout=12.3)
    assert server.stub.Search(search(ENDLESS), timeout=12).result.best_move in calls.ENDLESS_MOVES


def test_a_batch_in_the_queue_is_answered_in_time(start_server):
    server = start_server("--max-searches", 1, *calls.METRICS)
    holder = server.stub.Search.future(search(ENDLESS))
    calls.await_load(server, running=1, queued=0)
    answers = server.stub.SearchBatch(batch([ENDLESS] * 5), timeout=1.5)
    assert [a.result.stop_reason for a in answers] == [search_pb2.STOP_REASON_TIME] * 5
    assert not holder.done()


@pytest.fixture
def half_a_core():
    """A new control group below this process's own, with a quota of 50 ms in every 100."""
    groups = dict(line.split(":", 2)[1:] for line in Path("/proc/self/cgroup").read_text().split())
    v1 = next((path for names, path in groups.items() if "cpu" in names.split(",")), None)
    parent = f"/sys/fs/cgroup/cpu{v1}" if v1 else f"/sys/fs/cgroup{groups.get('', '')}"
    group = Path(parent, f"cutnode-test-{os.getpid()}")
    try:
        group.mkdir()
        (group / ("cpu.cfs_quota_us" if v1 else "cpu.max")).write_text("50000")
    except OSError:
        with suppress(OSError):
            group.rmdir()
        pytest.skip("this user cannot set a CPU quota")
    yield group
    group.rmdir()


@pytest.mark.slow
def test_searches_stay_under_a_cpu_quota_so_that_the_server_is_not_frozen(
    half_a_core, start_server
):
    def periods():
        stat = dict(map(str.split, (half_a_core / "cpu.stat").read_text().splitlines()))
        return int(stat["nr_periods"]), int(stat["nr_throttled"])

    join = ["sh", "-c", 'echo $$ > "$0/cgroup.procs" && exec "$@"', half_a_core]
    server = start_server(*calls.METRICS, launcher=join)
    running = [server.stub.Search.future(search(ENDLESS, seconds=3)) for _ in range(4)]
    before = periods()
    assert all(call.result().result.depth > 5 for call in running)
    passed, throttled = (now - then for now, then in zip(periods(), before, strict=True))
    assert throttled < passed / 4
