"""./run bench http: a trivial call over HTTP, against the same over gRPC.

One client, nghttp2's h2load, makes both kinds of call, one at a time on one connection.
"""

import argparse
import json
import re
import statistics
import tempfile
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path

from bench import BenchError, programs
from bench.matches import run_study

PATH = "/cutnode.v1.SearchService/Search"
SERVER_FLAGS = ["--table=64MiB", "--metrics-listen=127.0.0.1:0", "--http-listen=127.0.0.1:0"]
REQUEST = json.dumps({"position": {"game": "connect4", "text": "121212"}})
BINARY = b"\x0a\x12" + b"\x0a\x08connect4" + b"\x12\x06121212"  # The same: tags, lengths and text.


@dataclass(frozen=True)
class Protocol:
    name: str
    content_type: str
    body: bytes


GRPC = Protocol("gRPC", "application/grpc", len(BINARY).to_bytes(5) + BINARY)
PROTOCOLS = [
    GRPC,
    Protocol("HTTP, JSON", "application/json", REQUEST.encode()),
    Protocol("HTTP, protobuf", "application/proto", BINARY),
]


def answered(server: programs.Server) -> int:
    """The server's own count of searches that ended well. h2load cannot read gRPC's status."""
    page = HTTPConnection(server.other_addresses["metrics"], timeout=10)
    page.request("GET", "/metrics")
    count = re.search(r'requests_total{code="OK".* (\S+)', page.getresponse().read().decode())
    page.close()
    return int(float(count[1])) if count else 0


def measure(server: programs.Server, protocol: Protocol, calls: int) -> tuple[float, float]:
    """The median time of a call, and the server's processor time for each, in microseconds."""
    if protocol is GRPC:
        target = ["--header=te: trailers", f"http://{server.address}{PATH}"]
    else:
        target = ["--h1", f"http://{server.other_addresses['http']}{PATH}"]
    with tempfile.TemporaryDirectory() as folder:
        body, log = Path(folder, "body"), Path(folder, "log")
        body.write_bytes(protocol.body)
        flags = [f"--requests={calls}", f"--data={body}", f"--log-file={log}"]
        answered_before, cpu_before = answered(server), server.cpu_seconds()
        done = programs.run(
            ["h2load", *flags, f"--header=content-type: {protocol.content_type}", *target],
            timeout=60,
        )
        cpu_seconds = server.cpu_seconds() - cpu_before
        # The last call is counted a moment after its answer.
        if answered(server) - answered_before < calls - 1:
            raise BenchError(f"{protocol.name}: calls failed:\n{done.stdout}{done.stderr}")
        times = [int(line.split()[2]) for line in log.read_text().splitlines()]
    return statistics.median(times), cpu_seconds / calls * 1e6


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="./run bench http",
        description=__doc__,
        epilog="Exits with 1 if a call fails, or HTTP costs more than gRPC by either measure.",
    )
    parser.add_argument("--calls", type=int, default=2000, help="a run (default: %(default)s)")
    parser.add_argument("--rounds", type=int, default=5, help="(default: %(default)s)")
    options = parser.parse_args(arguments)
    if min(options.calls, options.rounds) < 1:
        parser.error("--calls and --rounds must be at least 1")
    runs: dict[Protocol, list[tuple[float, float]]] = {protocol: [] for protocol in PROTOCOLS}
    with programs.serving(programs.BIN, SERVER_FLAGS) as server:
        for _ in range(options.rounds):
            for protocol in PROTOCOLS:
                runs[protocol].append(measure(server, protocol, options.calls))
    costs = {p: [statistics.median(each) for each in zip(*runs[p], strict=True)] for p in runs}
    print("| over | a call | against gRPC | the server's CPU | against gRPC |")
    print("| --- | --: | --: | --: | --: |")
    holds = True
    for protocol in PROTOCOLS:
        pairs = list(zip(costs[protocol], costs[GRPC], strict=True))
        cells = " | ".join(f"{cost:.0f} µs | {cost / by_grpc:.2f}" for cost, by_grpc in pairs)
        print(f"| {protocol.name} | {cells} |")
        holds &= all(cost <= by_grpc for cost, by_grpc in pairs)
    return int(not holds)


if __name__ == "__main__":
    run_study(main)
