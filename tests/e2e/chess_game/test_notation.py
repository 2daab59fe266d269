"""What chess players read, against python-chess's SAN and its reader of PGN."""

import re
from xml.etree import ElementTree

import chess
import chess.engine
import chess.pgn
import pytest

BLACK_MATES = "7r/8/8/8/8/2k5/7p/K7 b - - 0 31"
QUEEN_HANGS = "4k3/4p3/4n3/8/3Q4/8/4P3/4K3 b - - 0 12"
LESSON = r"""[White "Müller, \"Max\""]
[Event "A lesson"]
[TimeControl "60"]

1. e4 e5 2. Bc4 Nc6 3. Qh5 Nf6 4. Qxf7#
"""


@pytest.fixture
def run(cutnode, server):
    def run(command, *args, **settings):
        return cutnode(command, "chess", *args, "--server", server.address, **settings)

    return run


def moves_of(found):
    return [chess.Move.from_uci(name) for name in found["pv"]]


def test_json_keeps_its_values_and_gains_san(run):
    (result,) = run("solve", QUEEN_HANGS, "--all-moves", "--depth", 4, "--json").json
    assert (result["best_move"], result["value"] > 200) == ("e6d4", True)
    assert (result["move_number"], result["player"]) == (12, "PLAYER_MIN")
    for found in [result, *result["moves"]]:
        board = chess.Board(QUEEN_HANGS)
        assert found["pv_san"] == [board.san_and_push(move) for move in moves_of(found)]


def test_text_has_numbered_san_and_pawns_for_white(run):
    flags = [QUEEN_HANGS, "--depth", 4, "--cold", "--threads", 1]
    (result,) = run("solve", *flags, "--json").json
    text = run("solve", *flags).stdout
    line = chess.Board(QUEEN_HANGS).variation_san(moves_of(result))
    assert f"\nValue      {-result['value'] / 100:+.2f} at depth 4\n" in text
    assert f"\nBest yet   12... Nxd4\nLine       {line}\n" in text
    assert "327" not in text.partition("Searched")[0].replace(line, "")


def test_mates_count_from_whites_side(run):
    assert "\nValue      #-2\n" in run("solve", BLACK_MATES).stdout
    text = run("solve", BLACK_MATES, "--only", "h1=Q+", "--all-moves", "--depth", 5).stdout
    assert re.search(r"\n31\.\.\. h1=Q\+ +#-2 ", text)
    assert "if Black must play h1=Q+" in text
    assert ": value #-2, best 31... " in run("solve", "--file", "-", stdin=BLACK_MATES).stdout


def test_show_and_check_speak_san(run):
    (listed,) = re.findall(r"Moves +(.*)", run("show", QUEEN_HANGS).stdout)
    board = chess.Board(QUEEN_HANGS)
    assert set(listed.split()) == {board.san(move) for move in board.legal_moves}
    assert "\nResult     0-1" in run("show", "f3 e5 g4 Qh4").stdout
    wrong = run("solve", QUEEN_HANGS.replace("0 12", "bm Kf7;"), "--depth", 2, "--check")
    assert "the best move given is Kf7, and the move found is Nxd4" in wrong.stderr


def test_a_game_that_was_played_is_a_scoresheet_that_can_be_taken_up(run):
    typed = "hint\ng1f3\nundo\nNc3\n"
    text = run("play", "--moves", "e2e4,e7e5", "--depth", 2, stdin=typed).stdout
    assert re.search(r"\n2\. \w+ +[-+]?\d\.\d\d  ", text)
    reply = re.findall(r"Black plays 2\.\.\. (\S+)\.", text)[-1]
    assert f"Played     1.e4 e5 2.Nc3 {reply}\n" in text
    (shown,) = run("show", "--moves", f"1.e4 e5 2.Nc3 {reply}", "--json").json
    assert shown["move_number"] == 3


def test_a_review_reads_as_a_scoresheet(run, tmp_path):
    plot = tmp_path / "game.svg"
    text = run("review", "--file", "-", "--depth", 5, "--plot", plot, stdin=LESSON).stdout
    assert re.search(r"\n3\.\.\. +Black +Nf6\?\? +#1  \S+ +[-+]?\d\.\d\d +blunder", text)
    white, black = map(int, re.search(r"Accuracy +White (\d+)%, Black (\d+)%", text).groups())
    assert black < 75 < white  # One of Black's three moves gives all away.
    labels = {node.text for node in ElementTree.parse(plot).iterfind(".//{*}text")}
    assert {"3... Nf6??", "+1", "1-0", "0-1"} <= labels


def test_the_annotated_games_are_read_back(run, tmp_path):
    games = f'{LESSON}\n[FEN "{QUEEN_HANGS}"]\n\n12... Kf7 13. Qd7 1/2\n'
    path = tmp_path / "annotated.pgn"
    reviews = run("review", "--file", "-", "--depth", 5, "--pgn", path, "--json", stdin=games).json
    with path.open(encoding="utf-8") as file:
        lesson, ending = iter(lambda: chess.pgn.read_game(file), None)
    assert lesson.errors == ending.errors == []
    assert '\n[White "Müller, \\"Max\\""]\n' in path.read_text(encoding="utf-8")
    assert [lesson.headers[tag] for tag in ["Event", "TimeControl", "Result"]] == [
        "A lesson",
        "60",
        "1-0",
    ]
    assert (ending.board().fen(), ending.headers["Result"]) == (QUEEN_HANGS, "1/2-1/2")
    mean = sum(move["accuracy"] for move in reviews[0:7:2]) / 4
    assert float(lesson.headers["WhiteAccuracy"]) == pytest.approx(mean, abs=0.06)

    nags = {"MARK_BLUNDER": {4}, "MARK_MISTAKE": {2}, "MARK_INACCURACY": {6}}
    for node, review in zip([*lesson.mainline(), *ending.mainline()], reviews, strict=True):
        played = review["played"]
        assert (node.uci(), node.nags) == (played["move"], nags.get(review["mark"], set()))
        if not played["mate"]:
            assert node.eval().pov(not node.turn()).score() == played["value"]
        for better in node.parent.variations[1:]:
            assert [better.move, *better.mainline_moves()] == moves_of(review["result"])
        assert len(node.parent.variations) == 1 + bool(node.nags)
    *_, blunder, mate = lesson.mainline()
    assert (blunder.nags, blunder.eval().white(), mate.eval()) == ({4}, chess.engine.Mate(1), None)


def test_pgn_is_refused_for_another_game(cutnode, tmp_path):
    run = cutnode("review", "connect4", "44", "--pgn", tmp_path / "game.pgn")
    assert (run.returncode, "it is for chess" in run.stderr) == (2, True)
