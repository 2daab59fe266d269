"""cutnode play, on a pseudo-terminal and on pipes."""

import os
import pty
import re
import select
import subprocess
from contextlib import ExitStack

import pytest

import harness


class Terminal:
    def __init__(self, args):
        self._master, slave = pty.openpty()
        # Its own session makes the terminal the client's, so that Ctrl-C reaches it.
        self.process = subprocess.Popen(
            ["setsid", "--ctty", "--wait", harness.BIN / "cutnode", "play", *map(str, args)],
            env=harness.environment(),
            **dict.fromkeys(["stdin", "stdout", "stderr"], slave),
        )
        os.close(slave)

    def read_until(self, pattern):
        text = ""
        while not re.search(pattern, text):
            assert select.select([self._master], [], [], harness.PATIENCE_SECONDS)[0], text
            text += os.read(self._master, 4096).decode().replace("\r", "")
        return text

    def type(self, keys, until=r"\w> $"):
        os.write(self._master, keys.encode())
        return self.read_until(until)

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self._master)


@pytest.fixture
def terminal(server):
    """terminal(*args) starts a game, and has read its `greeting` up to the first prompt."""
    with ExitStack() as stack:

        def start(*args):
            started = Terminal([*args, "--server", server.address])
            stack.callback(started.close)
            started.greeting = started.read_until(r"\w> $")
            return started

        yield start


def board(text):
    return re.findall(r"^[.XO](?: [.XO])+$", text, re.MULTILINE)


def test_following_the_hints_wins_a_won_game(terminal):
    game = terminal("connect4", "4455", "--depth", 6)
    assert "You play X against skill 10" in game.greeting
    for _ in range(2):
        hint = re.search(r"\n(\d) +18 .*X wins in", game.type("hint\n"))
        text = game.type(f"{hint[1]}\n", until=r"X> $|Played .*\n")
    assert "X has won.\n" in text
    assert game.process.wait(harness.PATIENCE_SECONDS) == 0


def test_undo_takes_back_a_move_and_its_reply(terminal):
    game = terminal("connect4", "--as", "o", "--skill", 3, "--seed", 5)
    assert "no move to take back" in game.type("undo\n")
    first = game.type("d\n")
    assert len(re.findall("[XO]", "".join(board(first)))) == 3
    assert board(game.type(" UNDO \n")) == board(game.greeting)
    assert board(game.type("4\n")) == board(first)


def test_a_slip_costs_only_its_line(terminal):
    game = terminal("connect4:4x4", "1111", "--skill", 1)
    assert "\ncolumn 1 is full; play one of 2, 3, 4\nX> " in game.type("1\n")
    assert "columns count from 1" in game.type("0\n")
    assert re.search(r"Moves +2 3 4\n", game.type("moves\n"))
    assert "O plays" in game.type("2\n")


@pytest.mark.parametrize(("keys", "status"), [("quit\n", 0), ("\x04", 0), ("\x03", 130)])
def test_leaving_prints_the_moves(terminal, keys, status):
    game = terminal("connect4", "--skill", 2)
    game.type("4\n")
    game.type(keys, until=r"\nPlayed +4 \d\n")
    assert game.process.wait(harness.PATIENCE_SECONDS) == status


def test_a_side_may_move_twice_and_enter_plays_an_only_move(cutnode):
    tree = '[{"name": "hint", "player": "max", "children": [[7, 2]]}, 0]'
    run = cutnode("play", "tree", tree, stdin="hint\n\n")
    assert run.returncode == 0
    assert re.search(r"Min plays 1\.\n.*Max has got 2\.\nPlayed +hint 0 1\n", run.stdout, re.DOTALL)


def test_an_unknown_side_is_refused(cutnode):
    run = cutnode("play", "connect4", "--as", "red")
    assert (run.returncode, "use X or O" in run.stderr) == (2, True)
