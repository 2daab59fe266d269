"""client/examples and the code of the README and docs/libraries.md, run against real servers."""

import re
import shutil
import subprocess
import sys

import pytest

import harness
from service import calls

EXAMPLES = harness.ROOT / "client/examples"
BOT = [sys.executable, EXAMPLES / "bot.py"]
NODE = ["node", EXAMPLES / "node/hints.mjs"]
MANUAL = "".join((harness.ROOT / page).read_text() for page in ["README.md", "docs/libraries.md"])
# Each block of the manual, by something that it must print.
PRINTS = ["4 X wins", "X wins", "11\n3\n4\n5\n17\n", "at depth", "X wins", "'connect4'"]
BLOCKS = zip(PRINTS, re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL), strict=True)


def run(*command, stdin="", env=None, cwd=None):
    env = harness.environment({"PYTHONPATH": harness.ROOT / "client/python/src"} | (env or {}))
    return subprocess.run(command, input=stdin, env=env, cwd=cwd, capture_output=True, text=True)


@pytest.mark.parametrize(("prints", "code"), list(BLOCKS), ids=range(len(PRINTS)))
def test_the_manual(start_server, keys, tmp_path, prints, code):
    shutil.copytree(keys, tmp_path, dirs_exist_ok=True)
    if "Tls" in code:
        (tmp_path / "token.txt").write_text("sesame\n")
        server = start_server(
            *["--tls-cert", keys / "server.pem", "--tls-key", keys / "server.key"],
            *["--tls-client-ca", keys / "client.pem", "--token-file", tmp_path / "token.txt"],
        )
        code = code.replace("127.0.0.1:50051", server.address)
    else:
        assert "Client()" in code
    done = run(sys.executable, "-c", code, env={"CUTNODE_BIN": harness.BIN}, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert prints in done.stdout


def test_the_bot_hints_punishes_and_reviews(server):
    # X could win in column 1, but lets O win in column 2.
    flags = ["connect4", "121212", "--skill", "10", "--time", "0.05"]
    done = run(*BOT, server.address, *flags, stdin="hint\n9\n7\n")
    assert (done.returncode, done.stderr) == (0, "")
    for words in ["1: X wins", '"9"', "I play 2.", "O has won", "7. X played 7: blunder; 1 was"]:
        assert words in done.stdout


def test_the_bot_moves_first_and_names_bad_input(server):
    assert "I play" in run(*BOT, server.address, "--second", "--time", "0.05").stdout
    done = run(*BOT, server.address, "draughts")
    assert (done.returncode, done.stderr.count("\n"), "draughts" in done.stderr) == (1, 1, True)


def test_node_lists_the_moves(server):
    done = run(*NODE, server.address, "tree", "[[3,5],[2,9],[8,4]]")
    assert done.returncode == 0, done.stderr
    assert re.findall(r"(?m)^(\d)\t(\d)\t", done.stdout) == [("2", "4"), ("0", "3"), ("1", "2")]
    done = run(*NODE, server.address, "connect4", "4444444")
    assert (done.returncode, "column 4 is full" in done.stderr) == (2, True)


def test_node_uses_tls_and_a_token(start_server, keys, tmp_path):
    (tmp_path / "token").write_text("sesame\n")
    tls = ["--tls-cert", keys / "server.pem", "--tls-key", keys / "server.key"]
    address = f"unix:{tmp_path}/s"  # Node expects the name localhost of a socket.
    start_server(*tls, "--token-file", tmp_path / "token", "--listen", address)
    for token, status in [("sesame", 0), ("wrong", 3)]:
        env = {"CUTNODE_CLIENT_TLS_CA": keys / "server.pem", "CUTNODE_TOKEN": token}
        done = run(*NODE, address, "tree", "[1,2]", env=env)
        assert (done.returncode, "UNAUTHENTICATED" in done.stderr) == (status, bool(status))


def test_node_retries_an_overloaded_server(full_server):
    done = run(*NODE, full_server.address, "connect4:9x9")
    assert (done.returncode, "RESOURCE_EXHAUSTED" in done.stderr) == (3, True)
    assert len(calls.logged(full_server, "request", at_least=5)) >= 5
