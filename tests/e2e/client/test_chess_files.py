"""Chess files as other programs write them, against python-chess's reading."""

import random

import chess
import chess.pgn
import pytest

COMMENTS = ["a # b", "schön; 1-0", "[%clk 0:01:00] (sic", 'a "quote', "long " * 30]


def annotated_game(seed):
    chance = random.Random(seed)
    game = chess.pgn.Game({"Event": f"Game [{seed}]", "White": "Müller, Jörg", "Result": "*"})
    if seed % 3 == 0:
        game.setup("r3k2r/pppq1ppp/8/8/8/8/PPPQ1PPP/R3K2R b KQkq - 4 12")
    node = game
    for _ in range(40):
        moves = list(node.board().legal_moves)
        if not moves:
            break
        main = node.add_variation(chance.choice(moves))
        if chance.random() < 0.2:
            node.add_variation(chance.choice(moves), comment=chance.choice(COMMENTS), nags=[2])
        node = main
    return game


def legal_moves(cutnode, server, path):
    run = cutnode("show", "chess", "--file", path, "--json", "--server", server.address)
    assert run.returncode == 0, run.stderr
    return [set(position["legal_moves"]) for position in run.json]


def moves_of(boards):
    return [{move.uci() for move in board.legal_moves} for board in boards]


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8-sig", "\n"), ("latin-1", "\r\n"), ("utf-16", "\r\n")]
)
def test_each_game_of_a_pgn_file_is_one_position(cutnode, server, tmp_path, encoding, newline):
    games = [annotated_game(seed) for seed in range(6)]
    text = "\n\n".join(game.accept(chess.pgn.StringExporter(columns=60)) for game in games)
    (tmp_path / "games.pgn").write_text(text, encoding=encoding, newline=newline)
    expected = moves_of(game.end().board() for game in games)
    assert legal_moves(cutnode, server, tmp_path / "games.pgn") == expected


def test_a_bad_game_is_reported_by_its_first_line(cutnode, server):
    text = '[Event "A"]\n\n1. e4 e5\n2. Ke3 *\n\n[Event "B"]\n\n1. f3 e5\n2. g4 *\n'
    flags = ["--file", "-", "--depth", 2, "--json", "--server", server.address]
    run = cutnode("solve", "chess", *flags, stdin=text)
    bad, good = run.json
    assert (run.returncode, bad["line"], good["best_move"]) == (2, 1, "d8h4")
    assert "Ke3" in bad["error"]["message"]


@pytest.mark.parametrize("name", ["bratko-kopec", "mates-in-1-to-4", "wacnew", "standard"])
@pytest.mark.slow
def test_the_public_suites_are_read_as_they_are(cutnode, server, suites, name):
    path = suites / f"chess/{name}.epd"
    lines = [line.split() for line in path.read_text().splitlines() if line.strip()]
    expected = moves_of(chess.Board(" ".join(fields[:4])) for fields in lines)
    assert legal_moves(cutnode, server, path) == expected
