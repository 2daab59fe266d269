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
    def __init__(self, args, env):
        self._master, slave = pty.openpty()
        # Its own session makes the terminal the client's, so that Ctrl-C reaches it.
        self.process = subprocess.Popen(
            ["setsid", "--ctty", "--wait", harness.BIN / "cutnode", "play", *map(str, args)],
            env=harness.environment({"TERM": "xterm", "NO_COLOR": 1} | env),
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
    """terminal(*args, **env) starts a game, and has read its `greeting` up to the first prompt."""
    with ExitStack() as stack:

        def start(*args, **env):
            started = Terminal([*args, "--server", server.address], env)
            stack.callback(started.close)
            started.greeting = started.read_until(r"\w> $")
            return started

        yield start


def board(text):
    return re.findall(r"^(?:[ (\[][.XO][ )\]]?){4,}$", text, re.MULTILINE)


def test_following_the_hints_wins_a_won_game(terminal):
    game = terminal("connect4", "4455", "--depth", 6)
    assert "You play X against skill 10" in game.greeting
    for _ in range(2):
        hint = re.search(r"\n(\d) +18 .*X wins in", game.type("hint\n"))
        text = game.type(f"{hint[1]}\n", until=r"(X|over)> $")
    assert "X has won.\n" in text
    assert board(text)[-1].count("[X]") == 4
    assert "(O)" in game.type("undo\n")
    assert "X has won.\n" in game.type(f"{hint[1]}\n")
    assert re.search(r"\n +7 +X ", game.type("review\n"))
    game.type("\n", until=r"Played .*\n")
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


def test_a_line_can_be_edited_and_brought_back(terminal):
    game = terminal("connect4", "--skill", 1)
    assert "Moves " in game.type("ovex\x7fs\x01m\n", until=r"\nX> $")
    assert "Moves " in game.type("\x1b[A\n", until=r"\nX> $")


def test_colour_is_for_a_terminal_that_allows_it(terminal, cutnode, server):
    assert re.search(r"\x1b\[[\d;]*31m X ", terminal("connect4", "44", NO_COLOR=None).greeting)
    assert not re.search(r"\x1b\[[\d;]*m", terminal("connect4", "44").greeting)
    assert "\x1b" not in cutnode("play", "connect4", "44", "--server", server.address).stdout


def test_othello_shows_where_to_play(cutnode, server):
    run = cutnode("play", "othello", "f5", "--server", server.address)
    rows = re.findall(r"^\d (.{23})", run.stdout, re.MULTILINE)
    shown = [
        f"{'abcdefgh'[x]}{y + 1}" for y in range(8) for x in range(8) if rows[y][3 * x + 1] == "*"
    ]
    assert (shown, rows[4][15:18]) == (["f4", "d6", "f6"], "(X)")


def test_a_square_is_no_answer_where_a_pass_is_due(cutnode, server):
    flags = ["--skill", 1, "--server", server.address]
    run = cutnode("play", "othello", "d3c3b3b2f5a3a1c1", *flags, stdin="e3\nPA\n")
    assert re.search(r"must pass.*White plays.*Played +PA \w\d", run.stdout, re.DOTALL)


def test_black_sees_the_board_from_its_own_side(cutnode, server):
    run = cutnode("play", "chess", "Nf3", "--server", server.address, stdin="moves\n")
    assert "\n1  R (.) B  K  Q  B  N  R\n" in run.stdout
    assert "\n   h  g  f  e  d  c  b  a\n" in run.stdout
    assert " Nf6 " in run.stdout


def test_a_game_may_start_from_a_board(cutnode, server):
    start = "/".join(["......."] * 4 + ["OOO....", "XXX...."])
    assert (
        "[X][X][X][X]"
        in cutnode("play", "connect4", start, "--server", server.address, stdin="4\n").stdout
    )


def test_a_side_may_move_twice_and_enter_plays_an_only_move(cutnode):
    tree = '[{"name": "hint", "player": "max", "children": [[7, 2]]}, 0]'
    run = cutnode("play", "tree", tree, stdin="hint\n\n")
    assert run.returncode == 0
    assert re.search(r"Min plays 1\.\n.*Max has got 2\.\nPlayed +hint 0 1\n", run.stdout, re.DOTALL)


def test_an_unknown_side_is_refused(cutnode):
    run = cutnode("play", "connect4", "--as", "red")
    assert (run.returncode, "use X or O" in run.stderr) == (2, True)
