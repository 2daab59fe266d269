"""A plugin that loops, crashes, or shares a name with the C library."""

import subprocess

import pytest

import harness
from cutnode.v1.position_pb2 import Position
from service import calls
from service.calls import TRIVIAL, Code, search

# Passes the check at start-up, which tries only the default variant.
LOOPING = Position(game="heap:hang")


@pytest.mark.slow
def test_a_stuck_thread_shows_in_health_and_does_not_hold_up_the_exit(start_server, heap):
    server = start_server("--plugin", heap, *calls.METRICS)
    watching = server.channel.unary_stream("/grpc.health.v1.Health/Watch")(b"", timeout=60)
    assert next(watching) == calls.SERVING
    stuck = search(LOOPING, seconds=0.01)
    error = calls.refusal(Code.FAILED_PRECONDITION, server.stub.Search, stuck, timeout=60)
    assert "endless loop" in error.details()
    assert next(watching) == calls.health(server.channel) == calls.NOT_SERVING
    assert calls.metrics(server)["cutnode_stuck_calls"] == 1
    assert server.stub.Search(search(TRIVIAL)).result.exact
    server.process.terminate()
    assert server.process.wait(20) == 1
    assert "stuck thread" in calls.logged(server, "stopped")[0]["message"]


def test_a_private_server_that_dies_is_explained(cutnode, heap):
    run = cutnode("solve", "heap:crash", "--plugin", heap)
    assert run.returncode == 3
    assert "SIGABRT" in run.stderr
    assert str(heap) in run.stderr


def test_a_plugins_own_function_comes_before_the_c_librarys(cutnode, build_heap, tmp_path):
    if b"libasan" in subprocess.check_output(["ldd", harness.BIN / "cutnode-server"]):
        pytest.skip("a sanitizer must see every call")
    source = tmp_path / "step.c"
    source.write_text(
        "int step(void) { return 7; }\n"
        "__attribute__((constructor)) static void check(void) {\n"
        "  if (step() != 7) __builtin_trap();\n"
        "}\n"
    )
    assert cutnode("solve", "heap", "--plugin", build_heap(source), "--json").json[0]["exact"]


def test_a_plugin_can_use_the_standard_streams_of_cxx(cutnode, build_heap, tmp_path):
    source = tmp_path / "talk.cc"
    source.write_text('#include <iostream>\nstatic bool said = bool(std::cerr << "hello" << 1);\n')
    subprocess.run(["c++", "-fPIC", "-c", source, "-o", tmp_path / "talk.o"], check=True)
    library = build_heap(tmp_path / "talk.o", "-Wl,--no-as-needed", "-lstdc++")
    assert "hello1" in cutnode("solve", "heap", "--plugin", library).stderr
    assert "hello1" in harness.run_program("cutnode-verify", "--plugin", library, "-").stderr
