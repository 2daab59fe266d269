"""Connect Four boards as people and programs write them, against OpenSpiel's rules."""

import json
import random
import re

import grpc
import numpy as np
import pyspiel
import pytest

import harness
from proof import second_checker


def random_game(dice, plies, size=(7, 6)):
    """The moves, and the rows from the top."""
    game = pyspiel.load_game("connect_four", {"columns": size[0], "rows": size[1]})
    state, moves = game.new_initial_state(), []
    while len(moves) < plies and not state.is_terminal():
        state.apply_action(action := dice.choice(state.legal_actions()))
        moves.append(action + 1)
    return moves, str(state).upper().split()


def cells(rows, symbols):
    return [[symbols[".XO".index(cell)] for cell in row] for row in rows]


def lines(rows, symbols=".XO", gap="", left="", right=""):
    return [left + gap.join(map(str, row)) + right for row in cells(rows, symbols)]


def boxed(rows):
    rule = "┼".join(["───"] * 7)
    inside = f"\n├{rule}┤\n".join(lines(rows, " XO", " │ ", "│ ", " │"))
    return f"┌{rule}┐\n{inside}\n└{rule}┘"


def uci_row(rows):
    return ",".join(
        cell for column in zip(*cells(rows, "bxo"), strict=True) for cell in column[::-1]
    )


LABELS = "1 2 3 4 5 6 7"
FORMS = {
    "drawn": lambda rows: "\n".join([*lines(rows, gap=" "), LABELS]),
    "double-spaced": lambda rows: "\n\n".join(lines(rows, gap=" ")),
    "packed": lambda rows: "\n".join(lines(rows, ".xo")),
    "dashes": lambda rows: "\n".join(["-" * 13, *lines(rows, "-XO", " "), "-" * 13]),
    "labels on top": lambda rows: "\n".join(["0 1 2 3 4 5 6", *lines(rows, "_XO", " ")]),
    "framed": lambda rows: "\n".join(
        [*lines(rows, ".XO", " ", "| ", " |"), "+" + "-" * 15 + "+", LABELS]
    ),
    "barred": lambda rows: "\n".join([*lines(rows, " XO", "|", "|", "|"), "=" * 15]),
    "boxed": boxed,
    "bracketed": lambda rows: "\n".join(lines(rows, ["[ ]", "[X]", "[O]"])),
    "row numbers": lambda rows: "\n".join(
        [*(f"{6 - i} {row}" for i, row in enumerate(lines(rows, gap=" "))), "  a b c d e f g"]
    ),
    "emoji": lambda rows: "\n".join(
        [*lines(rows, ["⚪️", "🔴", "🟡"]), "".join(f"{n}️⃣" for n in range(1, 8))]
    ),
    "emoji on blue": lambda rows: "\n".join(lines(rows, "🔵🔴🟡", " ")),
    "numbers": lambda rows: "\n".join(lines(rows, "012", " ")),
    "digits": lambda rows: "\n".join(lines(rows, "012")),
    "csv": lambda rows: "\n".join(lines(rows, [0, 1, -1], ",")),
    "nested": lambda rows: json.dumps(cells(rows, [0, 1, 2])),
    "indented": lambda rows: json.dumps(cells(rows, [None, "X", "O"]), indent=2),
    "strings": lambda rows: repr(cells(rows, " XO")),
    "numpy": lambda rows: str(np.array(cells(rows, [0.0, 1.0, -1.0]))),
    "numpy repr": lambda rows: repr(np.array(cells(rows, [0, 1, 2]), dtype=np.int8)),
    "kaggle": lambda rows: json.dumps(np.ravel(cells(rows, [0, 1, 2])).tolist()),
    "flat": lambda rows: " ".join(lines(rows, "012", " ")),
    "observation": lambda rows: json.dumps(
        {"step": 3, "board": np.ravel(cells(rows, [0, 1, 2])).tolist()}
    ),
    "uci": uci_row,
}


@pytest.mark.parametrize("form", FORMS)
def test_a_board_is_read_in_every_form(describe, read, form):
    dice = random.Random(form)
    games = [random_game(dice, plies)[1] for plies in [4, 0, 1, 2, 7, 12, 21, 30, 41]]
    keys = ["/".join(rows) for rows in games]
    assert [describe("connect4", FORMS[form](rows)).key for rows in games] == keys
    run = read("connect4", "".join(f"{FORMS[form](rows)}\n\n4453\n" for rows in games))
    assert [line.get("key") for line in run.json[::2]] == keys, run.stderr


@pytest.mark.parametrize("form", ["drawn", "packed", "numbers", "emoji", "framed"])
def test_boards_need_no_blank_line_between_them(read, form):
    games = [random_game(random.Random(seed), 9)[1] for seed in range(4)]
    run = read("connect4", "\n".join(map(FORMS[form], games)))
    assert [line.get("key") for line in run.json] == ["/".join(rows) for rows in games]


@pytest.mark.parametrize(("size", "plies"), [((7, 6), 26), ((5, 4), 6), ((10, 4), 26)])
def test_a_board_is_worth_what_its_moves_are(read, size, plies):
    dice, game = random.Random(3), "connect4:{}x{}".format(*size)
    games = [random_game(dice, plies + extra % 2, size) for extra in range(40)]

    def scores(texts):
        run = read(game, "\n".join(texts), "--all-moves", "--cold", command="solve")
        assert run.returncode == 0, run.stderr
        return [(r["value"], {m["move"]: m["value"] for m in r["moves"]}) for r in run.json]

    by_board = scores("/".join(rows) for _, rows in games)
    assert by_board == scores(",".join(map(str, moves)) for moves, _ in games)
    assert sum(len(moves) > 1 for _, moves in by_board) > 3


EMPTY = ["......."] * 4


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([*EMPTY, "...O...", "..X...."], r"d2 \(column 4, row 2 from the bottom\) floats"),
        (["..OXX..", "...O...", *EMPTY], "rows from the top down"),
        ([*EMPTY, "...X...", "..OXX.."], "X has 3 stones and O has 1.* d2"),
        ([*EMPTY, ".......", "..OXO.."], "X has 1 stones and O has 2"),
        ([*EMPTY, "OOO....", "XXXX..O"], "four in a row at a1 b1 c1 d1, but O has moved"),
        ([*EMPTY, "...0...", "..OXX.."], "cell d2 .* may be an O or an empty cell"),
        ([*EMPTY, "...Q...", "..OXX.."], 'cell d2 is "q"'),
        ([*EMPTY, "...O..", "..OXX.."], "row 5 from the top.* has 6 cells"),
        ([*EMPTY, "..OXX.."], "5 rows of 7 cells.*connect4:7x5"),
        ([*EMPTY, "...O...", "..OXX..", "O to move"], "it is X's turn"),
        ([" ".join("0" * 43)], "43 cells"),
        (["0 0 0 0 0 0 0"] * 5 + ["0 0 0 1 2 0 0 0"], "row 6 from the top.* has 8 cells"),
    ],
)
def test_an_impossible_board_is_refused_with_its_cell(describe, rows, cause):
    with pytest.raises(grpc.RpcError, match="INVALID_ARGUMENT") as refusal:
        describe("connect4", "\n".join(rows))
    assert re.search(cause, refusal.value.details())


def test_a_board_with_a_row_too_many_stays_whole(read):
    (error,) = read("connect4", "\n".join([*EMPTY, ".......", "...X...", "..OXO.."])).json
    assert "7 rows" in error["error"]["message"]


@pytest.mark.parametrize(
    ("bottom", "caption", "key", "warning"),
    [
        ("..RY...", "", "..XO...", "either colour may be to move"),
        ("..RY...", "Yellow to move", "..OX...", "yellow began"),
        ("..RY...", "Red to move", "..XO...", None),
        (".YRY...", "", ".XOX...", "yellow began"),
        (".RYR...", "", ".XOX...", None),
    ],
)
def test_either_colour_may_have_begun(describe, bottom, caption, key, warning):
    seen = describe("connect4", "\n".join([*EMPTY, ".......", bottom, caption]))
    assert seen.key.endswith(key)
    assert [warning in text for text in seen.warnings] == ([True] if warning else [])


def test_a_board_that_no_game_reaches_is_named(describe):
    assert (
        "no order of moves"
        in describe("connect4", "/".join([*EMPTY, "...X...", "...O..."])).warnings[0]
    )


def test_what_show_prints_reads_back(cutnode, read, server):
    drawings = [
        cutnode("show", "connect4", moves, "--server", server.address).stdout
        for moves in ["4453", "121", "1212121"]
    ]
    run = read("connect4", "".join(drawing.partition("\nGame")[0] for drawing in drawings))
    assert [line["key"] for line in run.json] == [
        line["key"] for line in read("connect4", "4453\n121\n1212121").json
    ]


def test_the_label_of_a_uci_row_is_checked(check):
    won, other = uci_row([*EMPTY, "...OO..", "...XX.."]), uci_row([*EMPTY, "...OO..", "..XXX.."])
    run = check("connect4", f"{won},win\n{other},win\n{won},loss\n{won},draw\n")
    assert "2 right, 2 wrong" in run.stderr
    assert [line["expected"]["sign"] for line in run.json] == [1, -1, -1, 0]


@pytest.mark.parametrize("seed", range(6))
def test_a_proof_from_a_board_passes_both_checkers(cutnode, server, tmp_path, seed):
    dice = random.Random(seed)
    games = (random_game(dice, 24 + seed) for _ in range(1000))
    moves, rows = next(game for game in games if len(game[0]) == 24 + seed)
    board, proof, flags = (
        "/".join(rows),
        tmp_path / "a.proof",
        ["--json", "--server", server.address],
    )
    value = cutnode("solve", "connect4", *moves, *flags).json[0]["value"]
    assert cutnode("solve", "connect4", board, "--proof", proof, *flags).returncode == 0
    (claim,) = harness.run_program("cutnode-verify", proof, "--json").json
    assert (claim["position"], claim["lower"], claim["upper"]) == (board, value, value)
    assert second_checker.check(proof.read_bytes()) == (board, value, value)

    proof.write_bytes(proof.read_bytes().replace(board.encode(), "/".join(rows[::-1]).encode()))
    assert harness.run_program("cutnode-verify", proof).returncode != 0
    with pytest.raises(second_checker.FalseProofError):
        second_checker.check(proof.read_bytes())


def test_a_board_in_the_opening_is_answered_like_its_moves(read):
    games = [random_game(random.Random(seed), seed % 4 + 1) for seed in range(8)]
    text = "".join(f"{','.join(map(str, moves))}\n{'/'.join(rows)}\n" for moves, rows in games)
    # Only the book can prove an opening within so few nodes.
    results = read("connect4", text, "--nodes", 1000, command="solve").json
    assert [result["exact"] for result in results] == [True] * 16
    assert [r["value"] for r in results[::2]] == [r["value"] for r in results[1::2]]


def test_moves_after_a_board_are_reviewed(read):
    run = read(
        "connect4", "/".join([*EMPTY, "...OO..", "...XX.."]), "--moves", "3,2,6", command="review"
    )
    assert [move["played"]["value"] for move in run.json] == [18, -18, 18]


def test_columns_may_count_from_0(describe, read):
    assert describe("connect4", "334", moves=["2", "0"], columns_from=0).position == "44531"
    assert describe("connect4:12x6", "11,10,0", columns_from=0).position == "12,11,1"
    assert describe("connect4", "?pos=44", moves=["4"], columns_from=0).position == "445"
    run = read("connect4", "3344 18\n", "--columns-from", 0, "--only", 2, command="solve")
    assert (run.json[0]["position"], run.json[0]["best_move"]) == ("4455", "3")
    assert "use 0 to 6" in read("connect4", "37", "--columns-from", 0).stderr
    assert read("chess", "e4\nd4\n", "--columns-from", 0).stderr.count("no numbered columns") == 1


def test_a_file_that_may_count_from_0_is_not_misread(read):
    suite = "3344 18\n" * 300 + "0101 1\n"
    run = read("connect4", suite)
    assert run.stderr.count("may count its columns from 0") == 1
    assert all("--columns-from 0" in line["warnings"][0] for line in run.json[:-1])
    (error,) = read("connect4", suite + "3304 1\n").json
    assert "--columns-from 0 or" in error["error"]["message"]
    assert read("connect4", suite + "3304 1\n77 1\n").json[0]["warnings"] == []
    assert read("connect4", "3344\n0101\n0\n", "--columns-from", 1).json[0]["warnings"] == []
