"""With a real Dask: on loopback, and among hosts that are network namespaces of the test's own."""

import asyncio
import json
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import ExitStack, closing, suppress

import distributed
import psutil
import pytest

from cutnode import Position
from cutnode.cluster.dask_pool import remote_pool
from cutnode.cluster.engine import Settings
from cutnode.cluster.jobs import Job
from cutnode.cluster.problem import Problem

COMMAND = [sys.executable, "-m", "cutnode.cluster", "solve"]
PATIENCE_SECONDS = 90
LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "dashboard": False}


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def saved_jobs(state):
    """Read past the manager's lock, so it may meet a write that is half done."""
    address = f"file:{state}/state.sqlite?mode=ro&immutable=1"
    with suppress(sqlite3.Error, ValueError), closing(sqlite3.connect(address, uri=True)) as file:
        return [json.loads(text) for [text] in file.execute("SELECT report FROM jobs")]
    return []


def servers_of(pid):
    found = []
    for child in psutil.Process(pid).children(recursive=True):
        with suppress(psutil.Error):
            found += [child] if child.name() == "cutnode-server" else []
    return found


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@pytest.fixture
def start(tmp_path):
    """start(*command) gives a process in a group of its own, which is killed after the test."""

    def end(process):
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)

    def start(*command, **pipes):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | pipes
        process = subprocess.Popen(
            list(map(str, command)), cwd=tmp_path, text=True, process_group=0, **pipes
        )
        stack.enter_context(process)
        stack.callback(end, process)
        return process

    with ExitStack() as stack:
        yield start


def test_a_local_cluster_stays_on_loopback_and_ctrl_c_prints_the_bounds(start, tmp_path):
    options = ["--state", tmp_path, "--workers", 2, "--job-time", "100ms"]
    manager = start(*COMMAND, "connect4:9x7", *options)
    wait_for(lambda: len({job["worker"] for job in saved_jobs(tmp_path)}) == 2)
    family = [psutil.Process(manager.pid), *psutil.Process(manager.pid).children(recursive=True)]
    listening = {c.laddr.ip for p in family for c in p.net_connections() if c.status == "LISTEN"}
    assert listening == {"127.0.0.1"}

    os.killpg(manager.pid, signal.SIGINT)  # As a terminal does.
    output, errors = manager.communicate(timeout=PATIENCE_SECONDS)
    assert manager.returncode == 130
    assert "Value      from -" in output
    assert "until stopped" in output
    assert "testing for 0 or more" in errors
    assert "Traceback" not in errors
    wait_for(lambda: all(map(has_ended, family)))

    jobs = saved_jobs(tmp_path)
    again = start(*COMMAND, "connect4:9x7", *options, "--time", "1ms", "--json")
    result = json.loads(again.communicate(timeout=PATIENCE_SECONDS)[0])
    assert (again.returncode, result["stop_reason"]) == (0, "STOP_REASON_TIME")
    assert int(result["stats"]["nodes"]) >= sum(job["nodes"] for job in jobs) > 0


def test_a_cancelled_job_stops_its_search_and_its_nodes_are_counted():
    problem = Problem(Position("connect4:9x7"), b"", None)

    others = set(servers_of(os.getpid()))  # Other tests share some.

    def busy_server():
        return [s for s in set(servers_of(os.getpid())) - others if s.cpu_times().user > 0.2]

    async def run():
        async with (
            distributed.Scheduler(port=0, **LOOPBACK) as scheduler,
            distributed.Worker(scheduler.address, nthreads=1, **LOOPBACK) as worker,
            remote_pool(Settings("connect4:9x7", ""), scheduler.address) as pool,
        ):
            endless = asyncio.create_task(pool.run(Job((), problem.key, 0, 1e6, 1), worker.address))
            [server] = await asyncio.to_thread(wait_for, busy_server)
            endless.cancel()
            # The worker has one thread, so this runs only once the other has stopped.
            report = await pool.run(Job((), problem.key, 0, 0, 1), worker.address)
            assert len(report.moves) == 9
            assert report.nodes + await pool.end_servers() > 200_000
            assert has_ended(server)

    asyncio.run(run())


def test_a_cancelled_job_takes_no_other_jobs_result_with_it():
    problem = Problem(Position("connect4"), b"", None)

    async def run():
        async with (
            distributed.Scheduler(port=0, **LOOPBACK) as scheduler,
            distributed.Worker(scheduler.address, nthreads=1, **LOOPBACK) as worker,
            remote_pool(Settings("connect4", "", table="1MiB"), scheduler.address) as pool,
        ):
            client, job = pool._client, Job((), problem.key, 0, 0, 1)
            client._gather_semaphore = asyncio.Semaphore(0)  # Holds both results in one fetch.
            first, second = (asyncio.create_task(pool.run(job, worker.address)) for _ in range(2))
            await asyncio.to_thread(wait_for, lambda: len(client._gather_keys or ()) == 2)
            first.cancel()
            await asyncio.wait([first])
            client._gather_semaphore.release()
            assert len((await second).moves) == 7
            await pool.end_servers()

    asyncio.run(run())


class Network:
    """Hosts 10.0.0.N on one bridge, which host 1 holds. Nothing leads out of it."""

    def __init__(self, start):
        self._start = start
        self._holders = {}
        self._hold(1, "unshare", "--user", "--map-root-user", "--net")
        self.ip(1, "link add switch up type bridge", "address add 10.0.0.1/24 dev switch")

    def add(self, host):
        self._hold(host, *self.on(1), "unshare", "--net")
        pid = self._holders[host].pid
        self.ip(1, f"link add port{host} up master switch type veth peer name wire netns {pid}")
        self.ip(host, f"address add 10.0.0.{host}/24 dev wire", "link set wire up")

    def cut(self, host):
        """Packets vanish, and neither end is told."""
        self.ip(1, f"link set port{host} nomaster")

    def on(self, host):
        pid = str(self._holders[host].pid)
        return ["nsenter", "--target", pid, "--user", "--net", "--preserve-credentials"]

    def ip(self, host, *commands):
        script = "\n".join(commands)
        subprocess.run([*self.on(host), "ip", "-batch", "-"], input=script, text=True, check=True)

    def _hold(self, host, *unshare):
        holder = self._start(*unshare, "sh", "-c", "echo made; exec cat", stdin=subprocess.PIPE)
        if holder.stdout.readline() != "made\n":
            raise OSError(holder.stderr.read().strip())
        self._holders[host] = holder
        self.ip(host, "link set lo up")


@pytest.fixture
def network(start, monkeypatch):
    monkeypatch.setenv("PATH", os.environ["PATH"] + ":/usr/sbin:/sbin")
    if missing := [name for name in ["unshare", "nsenter", "ip"] if not shutil.which(name)]:
        pytest.skip(f"network namespaces need the programs {', '.join(missing)}")
    try:
        made = Network(start)
        for host in range(2, 6):
            made.add(host)
    except (OSError, subprocess.CalledProcessError) as error:
        pytest.skip(f"network namespaces cannot be made here: {error}")
    return made


def test_the_answer_survives_each_kill_and_a_cut_link(network, start, tmp_path, monkeypatch):
    # Its leaves burn processor time, so on any machine it outlasts the faults.
    tree, value = "width=4,depth=10,seed=5,value=17,first_best=0.9,cost=2ms", 17
    scheduler_address, state = "tls://10.0.0.1:8786", tmp_path / "state"
    monkeypatch.setenv("DASK_DISTRIBUTED__COMM__TIMEOUTS__TCP", "11s")  # The least that it takes.
    monkeypatch.setenv("DASK_TEMPORARY_DIRECTORY", str(tmp_path))
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=cluster"
    made = start("openssl", *request.split(), "-keyout", "key.pem", "-out", "cert.pem")
    assert made.wait() == 0
    identity = ["--tls-cert", "cert.pem", "--tls-key", "key.pem"]

    def dask(host, program, *words):
        with (tmp_path / f"{program}-{host}.log").open("a") as log:
            command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *words]
            options = ["--host", f"10.0.0.{host}", "--no-dashboard", "--tls-ca-file", "cert.pem"]
            return start(*network.on(host), *command, *options, *identity, stdout=log, stderr=log)

    def start_worker(host):
        return dask(host, "worker", scheduler_address, "--nthreads", 1, "--no-nanny")

    def start_manager():
        options = ["--state", state, "--job-time", "100ms", "--guess", value, "--json"]
        cluster = ["--scheduler", scheduler_address, "--tls-ca", "cert.pem", *identity]
        return start(*network.on(2), *COMMAND, "generated", tree, *options, *cluster)

    def await_jobs_from(*hosts):
        done = len(wait_for(lambda: saved_jobs(state))) if state.exists() else 0

        def all_have_worked():
            assert manager.poll() is None, manager.communicate()
            workers = "".join(job["worker"] for job in saved_jobs(state)[done:])
            return all(workers.count(f"//10.0.0.{host}:") >= 2 for host in hosts)

        wait_for(all_have_worked)

    scheduler, worker, manager = dask(1, "scheduler"), start_worker(3), start_manager()
    await_jobs_from(3)

    [server] = servers_of(worker.pid)
    server.kill()
    await_jobs_from(3)

    jobs = wait_for(lambda: saved_jobs(state))[:-1]  # The last may not yet be committed.
    manager.kill()
    assert "died of signal 9" in manager.communicate()[1]
    manager = start_manager()
    await_jobs_from(3)

    scheduler.kill()
    assert "lost the scheduler" in manager.communicate(timeout=PATIENCE_SECONDS)[1]
    assert manager.returncode == 3
    worker.kill()
    scheduler, manager = dask(1, "scheduler"), start_manager()
    worker, _ = start_worker(3), start_worker(4)
    await_jobs_from(3, 4)

    [server] = servers_of(worker.pid)
    worker.kill()
    network.cut(4)
    wait_for(lambda: has_ended(server))
    assert manager.poll() is None
    start_worker(5)  # It joins a solve that has no worker left.

    output, errors = manager.communicate(timeout=PATIENCE_SECONDS)
    assert manager.returncode == 0, errors
    result = json.loads(output)
    assert (result["lower"], result["upper"]) == (value, value)
    assert saved_jobs(state)[: len(jobs)] == jobs
    assert "//10.0.0.5:" in saved_jobs(state)[-1]["worker"]
