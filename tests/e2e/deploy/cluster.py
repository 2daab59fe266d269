"""Real servers behind real HAProxy, which runs deploy/haproxy.cfg as it stands."""

import os
import re
import shutil
import socket
import socketserver
import struct
import subprocess
import threading
from contextlib import contextmanager

import harness
from service.calls import eventually

HAPROXY = shutil.which("haproxy", path=f"{os.environ['PATH']}:/usr/sbin") or "haproxy"
# As in Compose, the replicas have one port on different addresses.
HOSTS = ["127.0.0.2", "127.0.0.3"]


class NameServer(socketserver.BaseRequestHandler):
    """Stands in for Docker's DNS: every name has the addresses in the server's `hosts`."""

    def handle(self):
        query, port = self.request
        question = query[12 : query.index(0, 12) + 5]
        hosts = list(self.server.hosts) if question[-4:-2] == b"\0\1" else []
        header = query[:2] + struct.pack("!5H", 0x8180, 1, len(hosts), 0, 0)
        records = [struct.pack("!3HIH4s", 0xC00C, 1, 1, 600, 4, socket.inet_aton(h)) for h in hosts]
        port.sendto(header + question + b"".join(records), self.client_address)


@contextmanager
def name_server(hosts):
    """Gives its address. The list `hosts` may change meanwhile."""
    with socketserver.UDPServer(("127.0.0.1", 0), NameServer) as server:
        server.hosts = hosts
        threading.Thread(target=server.serve_forever, args=(0.02,)).start()
        try:
            yield "{}:{}".format(*server.server_address)
        finally:
            server.shutdown()


class Proxy:
    def __init__(self, address, log):
        self.address = address
        self._log = log

    @property
    def log(self):
        return self._log.read_text()

    def await_replicas(self, count):
        """Waits until exactly `count` replicas have passed their latest health check."""

        def healthy():
            latest = dict(re.findall(r"Health check for server (\S+) (\w+)", self.log))
            return list(latest.values()).count("succeeded")

        eventually(lambda: healthy() == count)


@contextmanager
def proxy(replica_port, log, hosts=HOSTS):
    with (
        name_server(hosts) as dns,
        socket.create_server(("127.0.0.1", 0)) as port,
        log.open("w") as out,
    ):
        process = subprocess.Popen(
            [HAPROXY, "-db", "-f", harness.ROOT / "deploy/haproxy.cfg"],
            env={
                "PROXY_LISTEN": f"fd@{port.fileno()}",
                "PROXY_REPLICAS": f"cutnode:{replica_port}",
                "PROXY_DNS": dns,
            },
            pass_fds=[port.fileno()],
            stdin=subprocess.DEVNULL,
            stdout=out,
        )
        try:
            yield Proxy("{}:{}".format(*port.getsockname()), log)
        finally:
            process.kill()
            process.wait()
