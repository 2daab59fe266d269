"""The public Connect Four suites, solved through the client by a real server."""

import csv

import pytest

from service.calls import memory_mib

pytestmark = pytest.mark.slow

TABLE_MIB = 256
SUITES = {
    "Test_L3_R1": 1000,
    "Test_L2_R1": 1000,
    "Test_L2_R2": 1000,
    "Test_L1_R1": 1000,
    "Test_L1_R2": 100,
}


def final_value(position, line):
    """The value, for the side to move at `position`, of the 7x6 game that `line` finishes."""
    moves = [*position, *line]
    heights, stones = [0] * 7, (set(), set())
    for ply, move in enumerate(moves):
        x = int(move) - 1
        y = heights[x]
        assert 0 <= x < 7
        assert y < 6, f"column {move} is full"
        heights[x] += 1
        own = stones[ply % 2]
        own.add((x, y))
        if any(
            all((x + (start + i) * dx, y + (start + i) * dy) in own for i in range(4))
            for dx, dy in [(1, 0), (0, 1), (1, 1), (1, -1)]
            for start in range(-3, 1)
        ):
            assert ply == len(moves) - 1, "the line goes on after a win"
            return (22 - len(own)) * (1 if ply % 2 == len(position) % 2 else -1)
    assert len(moves) == 42, "the line stops before the game's end"
    return 0


@pytest.fixture
def solve(cutnode, start_server):
    """solve(positions, threads) on a fresh server, which is held to its memory budget.

    The positions go without their answers, so that none can be echoed.
    """

    def solve(positions, threads):
        server = start_server("--threads", threads, "--table", f"{TABLE_MIB}MiB")
        run = cutnode(
            *("solve", "connect4", "--file", "-", "--json", "--server", server.address),
            stdin="".join(f"{position}\n" for position in positions),
        )
        assert run.returncode == 0, run.stderr
        assert memory_mib(server, "VmHWM") <= TABLE_MIB + 100
        server.stop()
        results = run.json
        assert [result["position"] for result in results] == list(positions)
        assert all(result["exact"] for result in results)
        assert max(result["stats"]["threads"] for result in results) == threads
        return results

    return solve


@pytest.mark.parametrize("suite", SUITES)
def test_values_lines_and_best_moves_are_right_on_one_and_two_threads(solve, suites, suite):
    lines = (suites / "connect4" / suite).read_text().splitlines()[: SUITES[suite]]
    assert len(lines) == SUITES[suite]
    positions = [line.split()[0] for line in lines]
    values = [int(line.split()[1]) for line in lines]

    after_best_move = {}
    for threads in 1, 2:
        results = solve(positions, threads)
        assert [result["value"] for result in results] == values
        for position, value, result in zip(positions, values, results, strict=True):
            assert result["pv"][0] == result["best_move"], position
            assert final_value(position, result["pv"]) == value, position
            after_best_move[position + result["best_move"]] = -value

    replies = solve(after_best_move, threads=2)
    assert {result["position"]: result["value"] for result in replies} == after_best_move


@pytest.mark.parametrize("height", [4, 5, 6])
@pytest.mark.parametrize("width", [4, 5, 6])
def test_an_empty_board_has_its_known_winner_and_length(cutnode, suites, width, height):
    with (suites / "connect4/board_values.tsv").open() as table:
        rows = {
            (int(r["width"]), int(r["height"])): r for r in csv.DictReader(table, delimiter="\t")
        }
    known = rows[width, height]

    run = cutnode("solve", f"connect4:{width}x{height}", "--table", "64MiB", "--json")
    (result,) = run.json
    assert result["exact"]
    assert (result["value"] > 0) - (result["value"] < 0) == int(known["value_for_p1"])
    assert len(result["pv"]) == int(known["last_move"])
