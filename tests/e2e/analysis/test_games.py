"""What Othello and chess add to an analysis: passes, margins, mates and their own files."""

import re

import pytest

# Black to move has no move, and White then has only h8.
MUST_PASS = "O" + "X" * 62 + "- X"
SCHOLARS_MATE = """[Event "A lesson"]

1. e4 e5 2. Bc4 Nc6 3. Qh5 {threatens mate}
Nf6 4. Qxf7# 1-0
"""
MATE_IN_TWO = "7k/8/5K2/8/8/8/8/R7 w - - 0 1"


@pytest.fixture
def run(cutnode, server):
    return lambda *args, **settings: cutnode(*args, "--server", server.address, **settings)


@pytest.mark.slow
def test_every_move_of_the_first_ffo_problems_has_its_listed_score(run, suites):
    path = suites / "othello/fforum-1-19.obf"
    checked = run("solve", "othello", "--file", path, "--all-moves", "--check", "--json")
    assert (checked.returncode, "19 right, 0 wrong" in checked.stderr) == (0, True)
    for line, result in zip(path.read_text().splitlines(), checked.json, strict=True):
        listed = {move.lower(): int(score) for move, score in re.findall(r"(\w\d):([-+]\d+)", line)}
        assert {move["move"]: move["value"] for move in result["moves"]} == listed


def test_a_wrong_score_of_any_move_fails_the_check(run):
    board = "XO-" + "X" * 58 + "-OX X"  # c1 and f8 each turn one disc.
    (result,) = run("solve", "othello", board, "--all-moves", "--json").json
    best, other = result["moves"]
    line = f"{board}; {best['move']}:{best['value']:+}; {other['move']}:{other['value'] - 2:+};"
    assert run("solve", "othello", line, "--check", "--only", best["move"]).returncode == 0
    for flags in ["--all-moves"], ["--only", other["move"]]:
        checked = run("solve", "othello", line, "--check", *flags)
        assert (checked.returncode, "wrong: " in checked.stderr) == (1, True)


def test_a_pass_is_scored_like_any_move(run):
    (result,) = run("solve", "othello", MUST_PASS, "--all-moves", "--json").json
    (move,) = result["moves"]
    assert (move["pv"], move["value"]) == (["pass", "h8"], 56 - 8)
    assert move["outcome"]["summary"] == "Black wins by 48 discs."


def test_a_ggf_game_of_several_lines_is_reviewed(run):
    ggf = "(;GM[Othello]PB[Jos\xe9]\r\nB[F5//1.2]W[d6]\r\nB[c3];)\r\n".encode("latin-1")
    moves = run("review", "othello", "--file", "-", "--depth", 4, "--json", stdin=ggf).json
    assert [(move["side"], move["played"]["move"]) for move in moves] == [
        ("Black", "f5"),
        ("White", "d6"),
        ("Black", "c3"),
    ]


def test_a_review_of_a_pgn_game_finds_the_move_that_allows_mate(run):
    moves = run("review", "chess", "--file", "-", "--depth", 6, "--json", stdin=SCHOLARS_MATE).json
    assert [move["mark"] for move in moves[5:]] == ["MARK_BLUNDER", "MARK_UNSPECIFIED"]
    assert moves[5]["played"]["outcome"]["summary"] == "White wins in 1 move (2 plies)."


def test_a_review_goes_on_past_a_draw_that_nobody_claimed(run):
    game = "e4 e5 Bc4 Nc6 " + "Qh5 Nf6 Qh3 Ng8 " * 2 + "Qh5 "
    *_, blunder, mate = run("review", "chess", game + "Nf6 Qxf7", "--depth", 3, "--json").json
    assert (blunder["mark"], mate["played"]["mate"]) == ("MARK_BLUNDER", 1)
    claimed = run("review", "chess", game, "--depth", 3, "--json").json[-1]["played"]
    assert (claimed["value"], claimed["exact"]) == (0, True)


def test_each_move_has_its_own_distance_to_mate(run):
    flags = ["--only", "Kg6 Kf7 Ra7", "--all-moves", "--depth", 6, "--json"]
    (result,) = run("solve", "chess", MATE_IN_TWO, *flags).json
    distances = {move["move"]: move["mate"] for move in result["moves"]}
    assert (result["mate"], distances["f6g6"], distances["f6f7"]) == (2, 2, 2)
    assert distances["a1a7"] != 2
    assert re.search(r"\n1\. Kg6 +#2 ", run("solve", "chess", MATE_IN_TWO, *flags[:-1]).stdout)


@pytest.mark.parametrize("game", ["othello", "chess"])
def test_a_level_repeats_whatever_the_table_holds(run, game):
    def search():
        (result,) = run("solve", game, "--skill", 7, "--seed", 3, "--all-moves", "--json").json
        return result["best_move"], result["moves"], result["stats"]["nodes"]

    first = search()
    run("solve", game, "--depth", 7)
    assert search() == first
