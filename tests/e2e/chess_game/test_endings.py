"""Endings, against the Syzygy tablebases as python-chess reads them."""

import random
import shutil

import chess
import chess.syzygy
import pytest

import harness
from cutnode.v1 import service_pb2

QUEEN_AGAINST_ROOK = "8/8/8/3kr3/8/8/8/Q2K4 w"


@pytest.fixture(scope="module")
def folder(suites):
    return suites / "chess/syzygy"


@pytest.fixture(scope="module")
def oracle(folder):
    with chess.syzygy.open_tablebase(folder) as tables:
        yield tables


@pytest.fixture(scope="module")
def with_files(folder):
    started = harness.Server("--threads", 2, "--syzygy", folder)
    yield started
    started.stop()


def random_board(pieces, dice):
    while True:
        board = chess.Board(None)
        for square, letter in zip(dice.sample(chess.SQUARES, len(pieces)), pieces, strict=True):
            board.set_piece_at(square, chess.Piece.from_symbol(letter))
        board.turn = dice.random() < 0.5
        if board.is_valid() and not board.is_game_over():
            return board.mirror() if dice.random() < 0.5 else board


def search(server, board, **options):
    position = {"game": "chess", "text": board.fen()}
    request = service_pb2.SearchRequest(
        position=position, options={"depth_limit": 1, "node_limit": 300} | options
    )
    return server.stub.Search(request).result


def sign(number):
    return (number > 0) - (number < 0)


@pytest.mark.parametrize(("pieces", "count"), [("KPk", 400), ("KQk", 30), ("KRk", 30)])
def test_three_men_are_judged_exactly_with_no_files(server, oracle, pieces, count):
    dice = random.Random(pieces)
    for _ in range(count):
        board = random_board(pieces, dice)
        result = search(server, board)
        assert sign(result.value) == sign(oracle.probe_wdl(board)), board.fen()
        assert result.outcome.tablebase or result.outcome.proven


@pytest.mark.parametrize("pieces", ["KPk", "KQk", "KRk", "KBBk", "KBNk"])
@pytest.mark.slow
def test_the_line_of_an_elementary_mate_is_as_long_as_the_files_allow(server, oracle, pieces):
    dice = random.Random(pieces)
    for _ in range(25):
        board = random_board(pieces, dice)
        result, dtz = search(server, board), oracle.probe_dtz(board)
        assert sign(result.value) == sign(dtz), board.fen()
        if dtz == 0 or result.outcome.proven:
            continue
        # With no pawn, the next capture or pawn's move never comes before the mate.
        assert "P" in pieces or len(result.pv) - abs(dtz) in {0, 1}, board.fen()
        for name in result.pv:
            board.push_uci(name)
        assert (board.is_checkmate(), len(result.pv)) == (True, result.outcome.plies)


def test_the_fifty_move_rule_cuts_a_mate_short(server):
    board = chess.Board("8/8/8/4k3/8/8/8/1N2KB2 w")
    plies = search(server, board).outcome.plies
    board.halfmove_clock = 100 - plies
    assert search(server, board).mate == (plies + 1) // 2
    board.halfmove_clock += 1
    assert search(server, board).value == 0


def test_a_drawn_pawn_ending_is_called_a_draw(cutnode, server):
    flags = ["--nodes", 1000, "--server", server.address]
    text = cutnode("solve", "chess", "8/8/2k5/8/2P5/2K5/8/8 w", *flags).stdout
    assert "\nA draw, by the endgame tablebase.\n" in text


@pytest.mark.parametrize("pieces", ["KQkr", "KRkn", "KRkp", "KPkp", "KBPk"])
def test_the_files_give_the_result_and_a_move_that_keeps_it(with_files, server, oracle, pieces):
    dice = random.Random(pieces)
    for _ in range(20):
        board = random_board(pieces, dice)
        result, wdl = search(with_files, board), oracle.probe_wdl(board)
        assert sign(result.value) == sign(wdl), board.fen()
        if not result.outcome.proven:
            assert result.outcome.tablebase
            assert result.lower < -32000 < 32000 < result.upper
        board.push_uci(result.best_move)
        assert oracle.probe_wdl(board) == -wdl


@pytest.mark.parametrize("options", [{}, {"top_moves": 2}])
def test_the_files_win_against_the_longest_defence(with_files, oracle, options):
    board = chess.Board(QUEEN_AGAINST_ROOK)
    assert oracle.probe_dtz(board) > 30
    while not board.is_game_over(claim_draw=True):
        board.push_uci(search(with_files, board, **options).best_move)
    assert board.result() == "1-0"


def test_the_search_sees_its_way_into_the_files(with_files, server):
    # Taking the knight leaves a rook's pawn with the wrong bishop.
    board = chess.Board("7k/8/5n2/6KP/8/8/4B3/8 w")
    options = {"depth_limit": 4, "node_limit": 0, "only_moves": ["g5f6"]}
    assert search(server, board, **options).value > 200
    assert search(with_files, board, **options).value == 0
    won = search(with_files, chess.Board("7k/8/5r2/8/7r/8/1Q6/K7 w"), depth_limit=3, node_limit=0)
    assert (won.best_move, won.mate, won.outcome.proven) == ("b2f6", 0, False)
    assert 19_900 < won.value < 20_000


def test_the_private_server_takes_a_folder_and_a_shared_one_does_not(cutnode, server, folder):
    flags = ["solve", "chess", QUEEN_AGAINST_ROOK, "--nodes", 1000, "--syzygy", folder]
    assert "\nValue      1-0 by the tablebase\n" in cutnode(*flags).stdout
    refused = cutnode(*flags, "--server", server.address)
    assert (refused.returncode, "--syzygy is for a private server" in refused.stderr) == (2, True)


def test_a_bad_folder_is_named(folder, tmp_path):
    def refusal(path):
        run = harness.run_program("cutnode-server", "--listen", "127.0.0.1:0", "--syzygy", path)
        assert (run.returncode, run.stdout) == (2, "")
        return run.stderr

    assert "No such file" in refusal(tmp_path / "none")
    assert "holds no tablebase" in refusal(tmp_path)
    shutil.copy(folder / "KRvK.rtbw", tmp_path)
    (tmp_path / "KQvK.rtbw").write_bytes((folder / "KQvK.rtbw").read_bytes()[:-9])
    assert "KQvK.rtbw is damaged" in refusal(tmp_path)
