"""Games from archives, slips and all, against python-chess and the scores of WTHOR."""

import struct

import chess
import grpc
import pytest

START = chess.STARTING_FEN
OTHELLO = "-" * 27 + "OX------XO" + "-" * 27
WIPEOUT = "d3c3b3d2e1d6d7e3f4"


def fen_after(moves, start=START):
    board = chess.Board(start)
    for move in moves.split():
        board.push_san(move)
    return board.fen()


@pytest.mark.parametrize(
    ("text", "moves", "warning"),
    [
        (f"{START} e4 e5 ; mine", "e4 e5", None),
        (f'{START} e4 {{a "good" move}} e5', "e4 e5", None),
        (f'{START} c3 "a comment";', "", None),
        (f"{START}; e4 e5", "", "passed over as an operation"),
        (f"{START} bm e4; e5", "", "passed over as an operation"),
        ("1. e4 e5 1/2", "e4 e5", None),
        ("1. e4 e5*", "e4 e5", None),
        ("1. e4 e5 ½\u2013½ 1/2-1/2", "e4 e5", None),
        ("1. f3 e5 2. g4 Qh4#0-1", "f3 e5 g4 Qh4", None),
        ("1. e4 a6 2. e5 d5 3. exd6ep", "e4 a6 e5 d5 exd6", None),
        ("1. e4 a6 2. e5 d5 3. exd6 ep N", "e4 a6 e5 d5 exd6", None),
        (
            "1. a4 b5 2. axb5 a6 3. bxa6 Bb7 4. axb7 e6 5. bxa8(Q)",
            "a4 b5 axb5 a6 bxa6 Bb7 axb7 e6 bxa8=Q",
            None,
        ),
        ("1. e4 e5 1-0 on time", "e4 e5", "after the game's result"),
        ("1. e4 e5; 2. Nf3", "e4 e5", "is a comment"),
        ("1. e4 e5 3. Nf3", "e4 e5 Nf3", "is numbered"),
        ("1. e4 -- 2. d4", "e4 -- d4", "null move"),
        ("1. e4 Z0 2. d4 0000", "e4 -- d4 --", "null move"),
        ('[Event "Open]\n[Site "x"]\n\n1. e4 *', "e4", "lacks a quote"),
        ('[Event "Open"\n[Site "x"]\n1. e4 *', "e4", "lacks a quote"),
        ('[Site "x"]\n[Event "Open\n1. e4 *', "e4", "lacks a quote"),
        ('[Event "The\nOpen"]\n[Site "x"]\n\n1. e4 *', "e4", None),
        ('[Event "The "Open""]\n1. e4 [%clk 0:01] e5 *', "e4 e5", None),
    ],
)
def test_a_slip_in_a_chess_game_is_mended(describe, read, text, moves, warning):
    assert describe("chess", text).position == fen_after(moves)
    run = read("chess", f"{text}\n\n{START}\n")
    assert [line.get("position") for line in run.json] == [fen_after(moves), START], run.stderr
    warnings = " ".join(run.json[0]["warnings"])
    assert warning in warnings if warning else not warnings


@pytest.mark.parametrize(
    ("text", "fen"),
    [
        ("6k1/8/8/8/8/8/8/4K2R w Kq - 0 1", "6k1/8/8/8/8/8/8/4K2R w K - 0 1"),
        ("4k3/8/8/8/8/8/8/4K2R w K e6 0 1", "4k3/8/8/8/8/8/8/4K2R w K - 0 1"),
        ("4k3/8/8/8/4P3/8/8/4K2R w K e3 0 1", "4k3/8/8/8/4P3/8/8/4K2R w K - 0 1"),
    ],
)
def test_a_stale_field_of_a_fen_is_dropped(describe, text, fen):
    seen = describe("chess", text)
    assert (seen.position, ["dropped" in warning for warning in seen.warnings]) == (fen, [True])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3rk3/8/8/4p3/3P4/8/8/4QK2 w - - moves Dxe5", "starts with D"),
        (f"{START} Sf3 e5 ; mine", "starts with S"),
        ("4453", "is not a move"),
        ("e4 e5 N f3", "is not a move"),
        ("e4 f5 Qh5+ --", "cannot answer a check"),
        ("bqnbrkrn/pppppppp/8/8/8/8/PPPPPPPP/BQNBRKRN w KQkq - 0 1", "Chess960"),
    ],
)
def test_what_has_no_safe_reading_is_refused(describe, text, cause):
    with pytest.raises(grpc.RpcError, match=cause):
        describe("chess", text)


def test_a_long_run_of_broken_tags_is_read_in_one_pass(describe):
    assert describe("chess", '[a "' * 500_000 + '"] e4').position == fen_after("e4")


def test_epd_is_read_however_it_is_spaced(check):
    board = "8/P6k/8/8/8/8/8/K7 w - -"
    run = check(
        "chess", f'{board} bm a8 = Q;\n{board} dm 0; bm a8Q\n{board} id "x" bm a8=R;', "--depth", 1
    )
    assert [line["expected"]["best_moves"] for line in run.json] == [
        ["a7a8q"],
        ["a7a8q"],
        ["a7a8r"],
    ]


def test_prose_between_games_is_no_game(read):
    run = read(
        "chess",
        'Round 1\n-------\n[Event "a"]\n1. e4 1-0\n1-0\n\nRound 2\n[Event "b"]\n1. d4 *\nThe end\n',
    )
    assert [line["position"] for line in run.json] == [fen_after("e4"), fen_after("d4")]


def test_a_warning_reaches_a_review(read):
    run = read("chess", "1. e4 e5 3. Nf3", "--depth", 1, command="review")
    assert run.stderr.count("is numbered") == 1
    assert "is numbered" in run.json[0]["result"]["warnings"][0]


@pytest.mark.parametrize(
    "text",
    [
        "1. F5 f4 2. F3 g4 0-1",
        '[Event "x"]\n[Result "21-43"]\n1. F5 F4\n2. F3 G4',
        '[Event "x"]\n\n1. f5 {good} f4 (1... d6) 2. f3! g4\n{Black wins 33-31} 1-0',
        '[FEN "8/8/8/3pP3/3Pp3/8/8/8 b - - 0 1"]\n1. f5 f4 2. f3 g4 *',
        f"(;GM[Othello]TY[0]BO[8 {OTHELLO} *]B[F5]W[F4]B[F3]W[G4];)",
    ],
)
def test_an_othello_game_is_one_record(describe, read, text):
    key = describe("othello", "f5f4f3g4").key
    assert [line.get("key") for line in read("othello", f"{text}\n\n{text}\n").json] == [key, key]


def test_an_othello_board_reads_back_as_it_is_drawn(describe, read):
    seen = [describe("othello", moves) for moves in ["f5", "f5d6", "d3c3b3b2f5a3a1c1"]]
    run = read("othello", "".join(f"{s.board}\n{s.side_to_move} to move.\n\n" for s in seen))
    assert [line.get("key") for line in run.json] == [s.key for s in seen], run.stderr
    cells = [{"X": 1, "O": -1, "-": 0}[cell] for cell in seen[0].key[:64]]
    array = describe("othello", str([cells[row : row + 8] for row in range(0, 64, 8)]))
    assert (array.key, "side to move is not given" in array.warnings[0]) == (seen[0].key, True)


def test_moves_after_a_comment_and_after_a_pass_are_played(describe):
    assert describe("othello", "f5 % the usual\nd6").key == describe("othello", "f5d6").key
    before = "d3c3b3b2f5a3a1c1"
    assert describe("othello", before, moves=["e3"]).key == describe("othello", before + "e3").key


def test_komi_is_named(describe):
    assert 'komi of "20.5"' in describe("othello", "(;GM[Othello]TY[8k]KM[20.5]B[f5];)").warnings[0]
    assert not describe("othello", "(;GM[Othello]KM[0.00]B[f5];)").warnings


def test_obf_may_give_a_bare_score_or_only_some_moves(check, read, describe):
    # The board is its own mirror image, so a1 and h8 are worth the same.
    board = "-OXXXXXX" + "X" * 48 + "XXXXXXO-" + " X"
    assert list(describe("othello", board).legal_moves) == ["a1", "h8"]
    lines = [f"{board}; {score};\n" for score in ["+64", "64", "--:+64", "A1:+64", "H8:+64", "+16"]]
    assert "5 right, 1 wrong" in check("othello", "".join(lines)).stderr


def test_a_finished_game_is_checked_against_its_result(check):
    moves = "".join(f"{'BW'[n % 2]}[{WIPEOUT[2 * n : 2 * n + 2]}]" for n in range(9))
    games = [
        f'[Result "13-0"] {WIPEOUT}',
        f"1. {WIPEOUT} 1-0",
        f"(;RE[+64.000]{moves};)",
        f"{WIPEOUT} 0-1",
    ]
    assert "3 right, 1 wrong" in check("othello", "\n\n".join(games)).stderr


def wthor(*games, count=None):
    header = struct.pack("<4BIHH4B", 20, 24, 1, 2, count or len(games), 0, 2024, 8, 0, 22, 0)
    return header + b"".join(
        struct.pack("<3H2B60s", 1, 2, 3, 64, 64, bytes(game)) for game in games
    )


def test_a_bad_wthor_game_costs_only_itself(check):
    moves = [
        10 * int(row) + " abcdefgh".index(column)
        for column, row in zip(WIPEOUT[::2], WIPEOUT[1::2], strict=True)
    ]
    run = check("othello", wthor(moves, [56, 99], moves, count=4))
    assert "2 right, 0 wrong" in run.stderr
    assert "line 2: WTHOR: move 2 is 99" in run.stderr
    assert "cut short after 3 of its 4 games" in run.stderr


def test_wthor_gives_its_final_scores(check, suites):
    run = check("othello", (suites / "othello/WTH_1980.wtb").read_bytes())
    assert "160 right, 0 wrong" in run.stderr


@pytest.mark.slow
def test_wthor_gives_its_theoretical_scores(check, suites):
    data = (suites / "othello/WTH_1980.wtb").read_bytes()
    first = data[:4] + struct.pack("<I", 3) + data[8 : 16 + 3 * 68]
    assert "3 right, 0 wrong" in check("othello", first, "--empties", data[14]).stderr
