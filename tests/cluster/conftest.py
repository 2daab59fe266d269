import stubs  # noqa: F401

# isort: split
import os
import subprocess
from contextlib import asynccontextmanager
from dataclasses import replace

import pytest

import harness
from cutnode.cluster import cli, dask_pool, engine


@pytest.fixture(autouse=True)
def programs(monkeypatch):
    """Has the servers under test started, with none of the developer's settings."""
    for name in [name for name in os.environ if name.startswith(("CUTNODE_", "DASK_"))]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("CUTNODE_BIN", str(harness.BIN))
    monkeypatch.setenv("CUTNODE_TABLE", "16MiB")
    monkeypatch.setenv("PYTHONPATH", str(harness.ROOT / "client/python/src"))


@pytest.fixture(scope="session")
def plugins(tmp_path_factory):
    """A folder with the two examples."""
    folder = tmp_path_factory.mktemp("plugins")
    for name in ["kalah", "mnk"]:
        source = harness.ROOT / f"plugin/examples/{name}.c"
        command = ["cc", "-shared", "-fPIC", "-I", harness.ROOT / "plugin", source]
        subprocess.run([*command, "-o", folder / f"{name}.so"], check=True)
    return folder


@pytest.fixture
def solve(monkeypatch, capsys, tmp_path):
    """solve(*words) runs the command in this process, and gives a harness.Run.

    It has three real servers, but no Dask. Jobs in the first `solve.plies` never finish.
    """

    class Pool:
        def __init__(self, settings):
            settings = replace(settings, threads=1)
            self.engines = {name: engine.Engine(settings, name) for name in "abc"}

        def workers(self):
            return list(self.engines)

        def now(self):
            return 0

        async def run(self, job, worker):
            seconds = job.seconds if len(job.path) >= run.plies else 0
            return await self.engines[worker].run(replace(job, seconds=seconds))

        async def trade(self, offer):
            found = {name: await each.trade(offer) for name, each in self.engines.items()}
            return {name: entries for name, entries in found.items() if entries}

        async def end_servers(self):
            return sum([await each.finish() for each in self.engines.values()])

    @asynccontextmanager
    async def local_pool(settings, workers):
        yield Pool(settings)

    def run(*words, state=tmp_path / "state"):
        try:
            status = cli.main(["solve", *map(str, words), "--state", str(state)])
        except SystemExit as end:
            status = end.code
        return harness.Run(words, status, *capsys.readouterr())

    run.plies = 2
    monkeypatch.setattr(dask_pool, "local_pool", local_pool)
    monkeypatch.setattr(engine, "survey_nodes", lambda seconds: 1)
    return run
