"""The HTTP front, called by @connectrpc/connect-web from a page of another origin."""

import json
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from importlib.resources import files
from pathlib import Path

import pytest
from grpc_tools import protoc

import harness
from service.calls import await_load, metrics
from web.board import HTTP, url_of

MODULES = harness.ROOT / "tools/js/node_modules"
PACKAGES = ["@bufbuild/protobuf", "@connectrpc/connect", "@connectrpc/connect-web"]

WIN = {"game": "connect4", "source": {"case": "text", "value": "32164625"}}
FULL_COLUMN = {"game": "connect4", "source": {"case": "text", "value": "4444444"}}
ENDLESS = {"game": "connect4:9x9"}


def import_map():
    """Where the browser finds the packages' modules, which spares a bundler."""
    imports = {}
    for package in PACKAGES:
        exports = json.loads((MODULES / package / "package.json").read_text())["exports"]
        for name, targets in exports.items():
            target = targets["import"]
            file = target if isinstance(target, str) else target["default"]
            imports[package + name[1:]] = f"/modules/{package}/{file}"
    return json.dumps({"imports": imports})


def write_descriptors(file):
    folders = [harness.ROOT / "proto", files("grpc_tools") / "_proto"]
    flags = [f"--proto_path={folder}" for folder in folders]
    flags += ["--include_imports", f"--descriptor_set_out={file}"]
    assert protoc.main(["protoc", *flags, "cutnode/v1/service.proto"]) == 0


class Files(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def origin_serving(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Files, directory=folder)) as server:
        server.socket.listen(64)  # The browser asks for many modules at once.
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    (folder / "modules").symlink_to(MODULES)
    (folder / "client.js").symlink_to(Path(__file__).with_name("outside_client.js"))
    (folder / "index.html").write_text(f'<script type="importmap">{import_map()}</script>')
    write_descriptors(folder / "api.binpb")
    with origin_serving(folder) as origin:
        yield origin


@pytest.fixture(scope="module")
def outsider(context, site):
    page = context.new_page()
    page.goto(site)
    page.evaluate("async () => void Object.assign(window, await import('/client.js'))")
    yield page
    page.close()


@pytest.fixture(scope="module")
def friend(site):
    started = harness.Server("--threads", 1, *HTTP, "--cors-origin", site)
    yield started
    started.stop()


@pytest.fixture
def call(outsider, friend):
    def make(method, request, server=friend, **options):
        script = "([url, method, ...rest]) => outcomeOf(connect(url)[method](...rest))"
        return outsider.evaluate(script, [url_of(server), method, request, options])

    return make


def test_a_unary_call(call):
    [answer] = call("search", {"position": WIN})["messages"]
    assert (answer["result"]["value"], answer["result"]["bestMove"]) == (11, "3")


def test_a_stream(call):
    outcome = call("watchSearch", {"position": WIN, "options": {"cold": True}})
    *progress, last = (message["event"] for message in outcome["messages"])
    assert {event["case"] for event in progress} == {"progress"}
    assert (last["case"], last["value"]["value"], outcome.get("code")) == ("result", 11, None)


@pytest.mark.parametrize("method", ["search", "watchSearch"])
def test_an_error_has_its_code_and_message(call, method):
    outcome = call(method, {"position": FULL_COLUMN})
    assert outcome["code"] == "InvalidArgument"
    assert "column 4 is full" in outcome["error"]


def test_an_error_may_follow_messages(call):
    outcome = call("prove", {"position": WIN, "maxBytes": 100})
    assert outcome["messages"][-1]["event"]["case"] == "result"
    assert outcome["code"] == "FailedPrecondition"


@pytest.mark.parametrize("method", ["search", "watchSearch"])
def test_cancelling_frees_the_search(outsider, friend, method):
    start = """([url, method, position]) => {
        window.controller = new AbortController();
        window.outcome = outcomeOf(connect(url)[method]({position}, {signal: controller.signal}));
    }"""
    outsider.evaluate(start, [url_of(friend), method, ENDLESS])
    await_load(friend, running=1, queued=0)
    assert outsider.evaluate("() => (controller.abort(), outcome)")["code"] == "Canceled"
    await_load(friend, running=0, queued=0)


def test_a_token_and_a_deadline_pass_the_preflight(call, site, start_server, tmp_path):
    (tmp_path / "tokens").write_text("open-sesame\n")
    server = start_server(*HTTP, "--cors-origin", site, "--token-file", tmp_path / "tokens")
    assert call("search", {"position": WIN}, server)["code"] == "Unauthenticated"
    headers = {"Authorization": "Bearer open-sesame"}
    outcome = call("search", {"position": WIN}, server, headers=headers, timeoutMs=60_000)
    assert outcome["messages"][0]["result"]["value"] == 11


@pytest.mark.parametrize("flags", [[], ["--cors-origin", "http://127.0.0.1:1"]])
def test_an_origin_that_is_not_named_is_refused(call, start_server, flags):
    server = start_server(*HTTP, *flags)
    for method in ["search", "watchSearch"]:
        outcome = call(method, {"position": WIN}, server)
        assert (outcome["messages"], outcome["error"]) == ([], "Failed to fetch")
    assert metrics(server)["cutnode_nodes_total"] == 0
