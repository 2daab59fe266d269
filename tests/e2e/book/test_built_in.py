"""Connect Four from the first move, by the book that the server has built in."""

import pytest

README_GAME = "444443533355272266"


@pytest.fixture
def ask(cutnode, server):
    def run(*arguments, **settings):
        done = cutnode(*arguments, "--server", server.address, **settings)
        assert done.returncode == 0, done.stderr
        return done

    return run


def test_the_first_move_wins_under_any_limit(ask):
    for limit in (("--time", "1s"), ("--nodes", 100)):
        [result] = ask("solve", "connect4", *limit, "--json").json
        assert (result["best_move"], result["value"], result["book"]) == ("4", 1, True)
    assert "X plays 4." in ask("play", "connect4", "--as", "O").stdout
    assert "from a book" in ask("solve", "connect4", "4453").stdout


def test_every_opening_move_is_scored_without_a_search(ask):
    [result] = ask("solve", "connect4", "--all-moves", "--pv-limit", 1, "--json").json
    values = {move["move"]: move["value"] for move in result["moves"]}
    assert [values[column] for column in "1234567"] == [-2, -1, 0, 1, 0, -1, -2]
    assert result["stats"]["nodes"] == "0"


@pytest.mark.slow
def test_the_line_still_runs_to_the_end(ask):
    [result] = ask("solve", "connect4", "--json").json
    assert len(result["pv"]) == 41
    assert "The game is over" in ask("show", "connect4", "".join(result["pv"])).stdout


def test_reviews_of_the_opening_are_proven(ask):
    [slip] = ask("review", "connect4", "3", "--json").json
    assert (slip["mark"], slip["loss"], slip["proven"]) == ("MARK_BLUNDER", 1, True)
    reply = ask("review", "connect4", README_GAME[:6], "--pv-limit", 1, "--json").json[1]
    assert (reply["mark"], reply["result"]["best_move"]) == ("MARK_UNSPECIFIED", "4")


def test_it_agrees_with_the_public_suites(ask, suites):
    lines = [
        line
        for name in ("Test_L1_R1", "Test_L1_R2", "Test_L1_R3")
        for line in (suites / "connect4" / name).read_text().splitlines()
        if len(line.split()[0]) <= 9
    ]
    assert len(lines) > 1000
    results = ask(
        "solve",
        "connect4",
        "--file",
        "-",
        "--check",
        "--json",
        "--pv-limit",
        1,
        stdin="\n".join(lines),
    ).json
    assert len(results) == len(lines)
    assert all(result["book"] for result in results)
