"""Every method by the Connect protocol. gRPC and Python's protobuf are the oracles."""

import json
import re
import subprocess

import pytest
from google.protobuf import json_format
from google.protobuf.descriptor_pb2 import FieldDescriptorProto

import harness
from cutnode.v1 import service_pb2
from service import calls
from service.over_http import ENDLESS, SERVICE, STREAMS, TRIVIAL, curl, envelope

REPEATABLE = {"cold": True, "threads": 1}
GAME = {"game": "connect4:5x4", "text": "33224"}
TREE = {"nodes": [{"children": [1, 2]}, {"name": 'é"\\😀', "value": -3}, {"value": -(10**6)}]}
GENERATOR = {"model": "GENERATOR_MODEL_PRESCRIBED", "seed": str(2**64 - 1), "firstBest": 0.1}
REQUESTS = [
    ("Search", {"position": GAME, "options": REPEATABLE | {"allMoves": True}}),
    ("Search", {"position": {"tree": TREE}, "options": {"trace": True, "guess": 0}}),
    ("Search", {"position": {"generator": GENERATOR | {"depth": 4}}, "options": REPEATABLE}),
    ("Search", {"position": GAME, "options": REPEATABLE | {"window": {"low": -1, "high": 1}}}),
    ("WatchSearch", {"position": GAME, "options": REPEATABLE | {"timeLimit": "100.5s"}}),
    ("SearchBatch", {"positions": [GAME, {"game": "go"}, {}] * 50, "options": REPEATABLE}),
    ("Review", {"position": GAME, "options": REPEATABLE, "lastMove": 4}),
    ("Prove", {"position": GAME, "options": REPEATABLE}),
    ("DescribePosition", {"position": {"game": "chess", "moves": ["e4", "e5"]}}),
    ("DescribePosition", {"position": {"game": "connect4"}, "bookKeys": True}),
    ("ListGames", {}),
]


def comparable(messages):
    """Without the progress, the times and the costs, which depend on how fast the server runs."""
    kept = [json_format.MessageToDict(message) for message in messages]
    text = json.dumps([message for message in kept if "progress" not in message])
    return re.sub(r'"stats": {[^}]*}|"seconds": [^,}]+', "", text)


@pytest.mark.parametrize("codec", ["json", "proto"])
@pytest.mark.parametrize(("method", "fields"), REQUESTS, ids=[method for method, _ in REQUESTS])
def test_it_answers_as_over_grpc(front, method, fields, codec):
    request = json_format.ParseDict(fields, getattr(service_pb2, f"{method}Request")())
    response = getattr(service_pb2, f"{method}Response")
    expected = getattr(front.server.stub, method)(request)
    body = json.dumps(fields).encode() if codec == "json" else request.SerializeToString()
    if method in STREAMS:
        content_type = f"application/connect+{codec}"
        answer = front.post(method, content_type, envelope(body))
        messages, end = answer.stream
        assert end == {}
    else:
        content_type = f"application/{codec}"
        answer = front.post(method, content_type, body)
        messages, expected = [answer.body], [expected]
    assert (answer.status, answer.headers["content-type"]) == (200, content_type)
    if codec == "proto":
        parsed = [response.FromString(message) for message in messages]
    else:
        parsed = [json_format.Parse(message, response()) for message in messages]
        for text, message in zip(messages, parsed, strict=True):
            assert json.loads(text) == json_format.MessageToDict(message, True)
    assert comparable(parsed) == comparable(expected)


@pytest.mark.parametrize(
    "body",
    [
        b'\xef\xbb\xbf{"position": {"game": "connect4", "text": "44"}, "options": {"pvLimit": 2}}',
        b'{"options": {"pv_limit": "2", "window": null}, "position": '
        b'{"g\\u0061me": "connect4", "moves": ["3", "3"], "columns_from": 0, "tree": null}}\r\n',
        b'{"position": {"game": "connect4", "text": "4", "moves": ["4"]}, '
        b'"options": {"pvLimit": 0.2e1, "priority": 2, "onlyMoves": []}}',
    ],
)
def test_other_spellings(front, body):
    result = front.post("Search", "Application/JSON; charset=UTF-8", body).json["result"]
    assert (result["position"], len(result["pv"])) == ("44", 2)


@pytest.mark.parametrize(
    ("body", "says"),
    [
        ('{"position": {"txt": "44"}}', 'position: there is no field "txt"; Position has game,'),
        ('{"game": "connect4"}', "SearchRequest has position, options"),
        ('{"options": {"DepthLimit": 1}}', 'options: there is no field "DepthLimit"'),
        ('{"options": {"depthlimit": 1}}', 'options: there is no field "depthlimit"'),
        ('{"options": {"depthLimit": 1, "depth_limit": 2}}', "depthLimit: it is given twice"),
        ('{"options": {"skill": null, "skill": 3}}', "skill: it is given twice"),
        ('{"position": {}, "position": {}}', "position: it is given twice"),
        ('{"position": {"text": "[1]", "generator": {}}}', "only one of text, tree and"),
        ('{"position": {"text": 4453}}', "position.text: give text in quotes, not 4453"),
        ('{"position": {"moves": "44"}}', 'position.moves: give a list, not "44"'),
        (
            '{"position": {"moves": ["4", null]}}',
            "position.moves[1]: give text in quotes, not null",
        ),
        ('{"position": {"moves": [["4"]]}}', "position.moves[0]: give text in quotes, not a list"),
        ('{"position": [{}]}', "position: give an object, not a list"),
        ('{"position": {"tree": {"nodes": [{}, {"value": 1.5}]}}}', "tree.nodes[1].value: give a"),
        ('{"options": {"guess": 2147483648}}', "from -2147483648 to 2147483647"),
        ('{"options": {"skill": -1}}', "options.skill: give a whole number from 0"),
        ('{"options": {"skill": true}}', "options.skill: give a whole number from 0"),
        ('{"options": {"seed": 18446744073709551616}}', "options.seed: give a whole number"),
        ('{"options": {"seed": 9007199254740993.0}}', "options.seed: give a whole number"),
        ('{"options": {"cold": "false"}}', "options.cold: give true or false"),
        ('{"options": {"priority": "bulk"}}', "PRIORITY_BULK"),
        ('{"position": {}, "options": {"priority": 7}}', "knows no value 7"),
        ('{"options": {"timeLimit": "200ms"}}', 'timeLimit: give seconds in quotes, like "2s"'),
        ('{"options": {"timeLimit": 2}}', "timeLimit: give seconds"),
        ('{"options": {"timeLimit": {"seconds": 2}}}', "timeLimit: give seconds"),
        ('{"position": {}, "options": {"timeLimit": "-0.5s"}}', "negative"),
        ("{'position': {}}", "not valid JSON in UTF-8: see byte 2"),
        ('{"position": {}} {}', "see byte 18"),
        ('{"position": {"text": "\\ud800"}}', "not valid JSON"),
        ('{"position": {"text": "\udcff"}}', "not valid JSON in UTF-8"),
        ('{"position": {', "ends too soon"),
        ("[" * 100_000, "must be a JSON object, not a list"),
        ('{"position":' * 10_000, 'position: there is no field "position"'),
        ('{"\\u001b[2J": 1}', 'there is no field "\\x1b[2J"'),
    ],
    ids=lambda text: ascii(text[:30]),
)
def test_json_is_never_guessed_at(front, body, says):
    answer = front.call("Search", body.encode(errors="surrogateescape"))
    code, message = answer.error
    assert (answer.status, code) == (400, "invalid_argument")
    assert says in message


@pytest.mark.parametrize(
    ("body", "code", "says"),
    [
        (b"{}", "invalid_argument", "no envelope"),
        (b"", "invalid_argument", "no envelope"),
        (envelope(b"{}", flags=2), "invalid_argument", "no envelope"),
        (envelope(b"{}")[:-1], "invalid_argument", "says 2 bytes, but 1 follow"),
        (envelope(b"{}") * 2, "invalid_argument", "exactly one message"),
        (envelope(b"{}", flags=1), "unimplemented", "identity"),
        (envelope(b"{}"), "invalid_argument", "position: give exactly one"),
    ],
)
def test_a_stream_ends_with_its_error(front, body, code, says):
    answer = front.post("WatchSearch", "application/connect+json", body)
    assert (answer.stream[0], answer.error[0]) == ([], code)
    assert says in answer.error[1]


def test_json_that_is_read_in_many_turns(front):
    leaves = [{"name": f"é{number}", "value": number % 9973} for number in range(20_000)]
    tree = {"nodes": [{"children": list(range(1, 20_001))}, *leaves]}
    result = front.call("Search", {"position": {"tree": tree}}).json["result"]
    assert (result["value"], result["bestMove"] in ("é9972", "é19945")) == (9972, True)


def test_a_proof_that_meets_its_limit_gives_the_result_first(front):
    messages, end = front.call("Prove", {"position": GAME, "maxBytes": 10}).stream
    assert json.loads(messages[-1])["result"]["exact"]
    assert end["error"]["code"] == "failed_precondition"


@pytest.mark.parametrize(
    ("header", "status", "code"),
    [
        ("Content-Encoding: gzip", 501, "unimplemented"),
        ("Connect-Protocol-Version: 2", 400, "invalid_argument"),
        ("Connect-Timeout-Ms: 1s", 400, "invalid_argument"),
        ("Connect-Timeout-Ms: 12345678901", 400, "invalid_argument"),
        ("Connect-Timeout-Ms: 0", 504, "deadline_exceeded"),
    ],
)
def test_bad_headers(front, header, status, code):
    answer = front.call("Search", TRIVIAL, "-H", header)
    assert (answer.status, answer.error[0]) == (status, code)


def test_curls_own_content_type_is_told_the_right_one(front):
    unary = curl(front.url + SERVICE + "Search", "-d", "{}")
    stream = curl(front.url + SERVICE + "Review", "--json", "{}")
    assert (unary.status, stream.status) == (415, 415)
    assert "'Content-Type: application/json'" in unary.error[1]
    assert "'Content-Type: application/connect+json'" in stream.error[1]


def test_wrong_paths_and_methods(front):
    unknown = front.call("Solve", TRIVIAL)
    assert (unknown.status, unknown.error[0]) == (404, "unimplemented")
    assert "WatchSearch" in unknown.error[1]
    got = front.get(SERVICE + "ListGames")
    assert (got.status, got.headers["allow"]) == (405, "POST")


def test_a_deadline_stops_the_search_in_time(front):
    def stopped_by_time():  # A loaded machine may make any one answer late.
        answer = front.call("Search", ENDLESS, "-H", "Connect-Timeout-Ms: 300")
        return answer.status == 200 and answer.json["result"]["stopReason"] == "STOP_REASON_TIME"

    calls.eventually(stopped_by_time)
    assert front.solves("-H", "Connect-Timeout-Ms: 9999999999", "-H", "Connect-Protocol-Version: 1")


def example(front, page, pattern):
    """The code in that page, aimed at the test's server."""
    code = re.search(pattern, (harness.ROOT / page).read_text(), re.DOTALL)[1]
    assert re.findall(r"//([\d.]+:\d+)", code) == ["127.0.0.1:8080"]
    return code.replace("127.0.0.1:8080", front.address)


def output_of(*command):
    env = harness.environment({"no_proxy": "*"})
    return subprocess.run(command, env=env, check=True, capture_output=True, timeout=60).stdout


@pytest.mark.parametrize("page", ["README.md", "docs/http.md"])
def test_the_manuals_call(front, page):
    command = example(front, page, r"\n    (curl http.*?)\n\n")
    assert json.loads(output_of("bash", "-c", command))["result"]["value"] == -2


def test_the_manuals_stream(front):
    output = output_of("bash", "-c", example(front, "docs/http.md", r"\n    (request=.*?)\n\n"))
    assert b'{"result":' in output
    assert output.endswith(envelope(b"{}", flags=2))


def test_the_manuals_opponent_beats_a_naive_player(front):
    code = example(front, "docs/http.md", r"```js\n(.*?)```")
    assert code.count("\n") == 10
    game = """const moves = [];
        for (let move; (move = await reply(moves)); ) {
          moves.push(move);
          if (await reply(moves)) moves.push(moves.length < 7 ? "1" : "2");
        }
        console.log(moves.join(""));"""
    moves = output_of("node", "--input-type=module", "-e", code + game).decode().strip()
    end = front.call("DescribePosition", {"position": {"game": "connect4", "text": moves}}).json
    assert (end["gameOver"], len(end["winningLine"]) >= 4, len(moves) % 2) == (True, True, 1)


def test_the_api_has_only_kinds_of_field_that_the_server_has_json_for():
    """If this fails, teach the new kind to server/service/connect/json_*.cc."""

    def kinds(message):
        for field in message.fields:
            inner = field.message_type
            if inner and inner.file.package == "cutnode.v1" and not inner.GetOptions().map_entry:
                yield from kinds(inner)
            else:
                yield inner.name if inner else FieldDescriptorProto.Type.Name(field.type)[5:]

    read = {"STRING", "BOOL", "UINT32", "UINT64", "SINT32", "ENUM", "DOUBLE", "Duration"}
    for method in service_pb2.DESCRIPTOR.services_by_name["SearchService"].methods:
        assert set(kinds(method.input_type)) <= read
        assert all(kind.isupper() for kind in kinds(method.output_type))
