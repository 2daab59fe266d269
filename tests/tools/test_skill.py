"""./run bench skill, on a few games of the lowest levels."""

import re

import pytest

import stubs  # noqa: F401

# isort: split
from bench import BenchError, skill


def test_the_stronger_player_wins_each_match_and_the_games_repeat(capsys):
    arguments = ["--pairs", "8", "--levels", "1", "3"]
    assert skill.main(arguments) == 0
    table = capsys.readouterr().out
    rows = re.findall(r"^\| (.+) \| (\d+) \| (\d+) \| (\d+) \| \d+% \|$", table, re.MULTILINE)
    assert [row[0] for row in rows] == ["Beginner against 1", "3 against 2"]
    assert [sum(map(int, row[1:])) for row in rows] == [16, 16]
    skill.main(arguments)
    assert capsys.readouterr().out == table


def test_a_match_that_is_not_won_fails(monkeypatch):
    monkeypatch.setattr(skill, "at_level", lambda engine, *_: skill.beginner(engine))
    assert skill.main(["connect4:4x4", "--pairs", "1", "--levels", "2"]) == 1


def test_a_game_needs_a_winner():
    with pytest.raises(BenchError, match="generated has no winner"):
        skill.main(["generated", "--pairs", "1", "--levels", "2"])
