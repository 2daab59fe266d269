"""The tools that train the evaluations, on far fewer games than the built-in weights had."""

import re
import subprocess
from pathlib import Path

import pytest

TOOLS = Path(__file__).parents[2] / "build" / "tools"

pytestmark = pytest.mark.slow


def run(tool, *arguments, stdin=None):
    command = [TOOLS / tool, *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, text=True, check=True)


def test_othello_weights_depend_on_the_seed_alone(tmp_path):
    def train(seed):
        out = tmp_path / "weights.bin"
        run("train-othello", "--out", out, "--games", 300, "--seed", seed, "--positions", 0)
        return out.read_bytes()

    assert train(1) == train(1) != train(2)


def test_othello_training_explains_much_of_the_score_of_unseen_positions(tmp_path):
    report = run("train-othello", "--out", tmp_path / "w", "--games", 3000, "--positions", 10)
    rows = [list(map(float, line.split("|")[1:-1])) for line in report.stdout.splitlines()[2:]]
    assert [row[0] for row in rows] == [10, 13, 16, 19]
    assert sum(row[3] for row in rows) < 0.75 * sum(row[1] for row in rows)


def train_chess(seed, folder, rounds=2, games=4):
    report = run(
        "train-chess", "anew", seed, folder, "--rounds", rounds, "--games", games, "--nodes", 50
    )
    return [(folder / name).read_bytes() for name in ["weights.cc", "network.bin"]], report.stderr


def test_chess_weights_depend_on_the_seed_alone_even_if_training_is_resumed(tmp_path):
    whole, _ = train_chess(1, tmp_path / "whole")
    half, _ = train_chess(1, tmp_path / "resumed", rounds=1)
    games = {path: path.stat().st_ino for path in (tmp_path / "resumed").glob("*.txt")}
    assert half != train_chess(1, tmp_path / "resumed")[0] == whole
    assert games
    assert all(path.stat().st_ino == inode for path, inode in games.items())
    other, _ = train_chess(2, tmp_path / "whole")
    assert other[0] != whole[0]
    assert other[1] != whole[1]


def test_the_chess_network_learns_what_the_terms_cannot(tmp_path):
    train_chess(1, tmp_path, games=20)
    *_, taught, tested = sorted(tmp_path.glob("*.txt"))
    # Targets that depend on nothing but the count of the pawns.
    fens = [line.split(" ", 1)[1] for line in taught.read_text().splitlines()]
    lines = "".join(f"{0.3 + fen.lower().count('p') / 40} {fen}\n" for fen in fens)
    taught.write_text(lines * 20)
    tested.write_text(lines)
    _, report = train_chess(1, tmp_path, games=20)
    with_network, without = map(float, re.findall(r"0\.\d+", report.splitlines()[-1]))
    assert with_network < without / 2


def test_the_chess_fit_follows_its_targets():
    games = run("train-chess", "play", 1, 12, 500).stdout
    assert games == run("train-chess", "play", 1, 12, 500).stdout
    # If every position is called level, the fit must shrink the evaluation.
    level = re.sub(r"(?m)^\S+", "0.5", games)
    fit = run("train-chess", "fit", 2, stdin=level * 10)
    before, *_, after = map(float, re.findall(r"is ([\d.]+)", fit.stderr))
    assert after < before / 2
    assert "kWeights = {" in fit.stdout


def test_a_perfect_order_in_more_of_othellos_tiers_saves_more():
    report = run("train-othello", "--positions", 0, "--ceiling", 1).stdout
    own, low, high, both = (int(line.split("|")[2]) for line in report.splitlines()[2:])
    assert both < min(low, high) <= max(low, high) < own
