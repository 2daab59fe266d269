"""One binary serves any x86-64: the programs run on an emulated CPU without the vector path."""

import platform
import signal
import subprocess

import pytest

from cutnode.v1 import service_pb2

pytestmark = [
    pytest.mark.emulated,
    pytest.mark.skipif(platform.machine() != "x86_64", reason="the programs are not for x86-64"),
]

# The first x86-64 generation: no SSSE3, POPCNT, AVX or BMI.
OLD_CPU = ["qemu-x86_64", "-cpu", "Opteron_G1"]


@pytest.mark.parametrize(
    "instruction", ["vpaddq %ymm0, %ymm0, %ymm0", "pext %rax, %rax, %rax", "popcnt %rax, %rax"]
)
def test_the_old_cpu_lacks_newer_instructions(tmp_path, instruction):
    source = f'int main() {{ __asm__("{instruction}"); }}'
    subprocess.run(["gcc", "-xc", "-o", tmp_path / "new", "-"], input=source, text=True, check=True)
    done = subprocess.run(["prlimit", "--core=0", *OLD_CPU, "./new"], cwd=tmp_path)
    assert done.returncode == -signal.SIGILL


def test_the_old_cpu_does_the_main_job(cutnode, start_server):
    server = start_server("--threads", 2, launcher=OLD_CPU)
    run = cutnode(
        *("solve", "connect4", "44535243", "--json", "--server", server.address), launcher=OLD_CPU
    )
    (native,) = cutnode("solve", "connect4", "44535243", "--json").json
    (emulated,) = run.json
    assert (emulated["exact"], emulated["value"]) == (True, native["value"])


def test_every_game_is_searched_node_for_node_as_on_this_cpu(start_server):
    servers = [start_server("--threads", 1, launcher=launcher) for launcher in (OLD_CPU, ())]
    games = servers[0].stub.ListGames(service_pb2.ListGamesRequest()).games
    positions = [{"game": game.name, "text": game.example} for game in games]
    positions += [{"game": f"connect4:{size}"} for size in ("5x4", "7x6", "8x7", "10x10")]

    cold = {"cold": True}  # Only then are node counts meant to repeat.
    for position in positions:
        for limit in {"node_limit": 200_000}, {"depth_limit": 4}:
            request = service_pb2.SearchRequest(position=position, options=limit | cold)
            emulated, native = (server.stub.Search(request).result for server in servers)
            for result in emulated, native:
                result.stats.ClearField("seconds")
                for probe in result.probes:
                    probe.ClearField("seconds")
            assert emulated == native
