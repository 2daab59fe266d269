"""The two examples, against OpenSpiel's rules and a minimax over those."""

import random

import pyspiel
import pytest

from cutnode.v1 import position_pb2, service_pb2


class Mnk:
    def __init__(self, m, n, k):
        self.name, self.columns = f"mnk:{m},{n},{k}", m
        self.spiel = pyspiel.load_game("mnk", {"m": m, "n": n, "k": k})

    def move(self, action):
        return f"{chr(ord('a') + action % self.columns)}{action // self.columns + 1}"

    def score(self, state):
        return int(state.returns()[0])

    def key(self, state):
        return str(state)

    def near_end(self, state):
        return str(state).count(".") <= 7


class Kalah:
    name, spiel = "kalah", pyspiel.load_game("mancala")

    def move(self, action):
        return str(action % 7)

    def holes(self, state):
        """North's store, South's pits, South's store, North's pits."""
        return [int(seeds) for seeds in state.observation_tensor(0)[:14]]

    def score(self, state):
        score = 2 * sum(self.holes(state)[1:8]) - 48
        assert (score > 0) - (score < 0) == state.returns()[0]
        return score

    def key(self, state):
        return (*self.holes(state), state.current_player())

    def near_end(self, state):
        holes = self.holes(state)
        return 48 - holes[0] - holes[7] <= 7


GAMES = [Mnk(3, 3, 3), Mnk(4, 3, 3), Mnk(3, 4, 3), Mnk(5, 4, 4), Mnk(7, 6, 5), Kalah()]
each_game = pytest.mark.parametrize("game", GAMES, ids=lambda game: game.name)


def random_game(game, dice):
    """Each state of a random game, with the position that names it."""
    state = game.spiel.new_initial_state()
    while True:
        text = " ".join(map(game.move, state.history()))
        yield state, position_pb2.Position(game=game.name, text=text)
        if state.is_terminal():
            return
        state = state.child(dice.choice(state.legal_actions()))


def minimax(game, state, known):
    """The value for the first player."""
    if state.is_terminal():
        return game.score(state)
    key = game.key(state)
    if key not in known:
        values = [minimax(game, state.child(action), known) for action in state.legal_actions()]
        known[key] = (max, min)[state.current_player()](values)
    return known[key]


@each_game
def test_random_games_agree_move_by_move(host, game):
    dice = random.Random(1)
    for _ in range(10):
        for state, position in random_game(game, dice):
            ours = host.stub.DescribePosition(
                service_pb2.DescribePositionRequest(position=position)
            )
            first = ours.player == position_pb2.PLAYER_MAX
            assert sorted(ours.legal_moves) == sorted(map(game.move, state.legal_actions()))
            assert ours.game_over == state.is_terminal()
            if ours.game_over:
                assert (ours.outcome if first else -ours.outcome) == game.score(state)
            else:
                assert first == (state.current_player() == 0)


@each_game
def test_endings_have_the_values_of_minimax(host, game):
    dice, known, values = random.Random(2), {}, []
    while len(values) < 20:
        for state, position in random_game(game, dice):
            if state.is_terminal() or not game.near_end(state):
                continue
            result = host.stub.Search(service_pb2.SearchRequest(position=position)).result
            values.append(minimax(game, state, known))
            assert result.exact
            assert result.value == values[-1] * (1, -1)[state.current_player()], position
            (best,) = [a for a in state.legal_actions() if game.move(a) == result.best_move]
            assert minimax(game, state.child(best), known) == values[-1], position
    assert len(set(values)) > 1


@pytest.mark.parametrize(
    ("game", "position"),
    [
        ("mnk", ""),
        ("mnk:4,3,3", "a1 b2 d3"),
        ("kalah:3,2", ""),
        ("kalah:3,3", "n/1.0.2.6/2.0.1.6 1"),
    ],
)
def test_proofs_hold_and_give_the_value_of_minimax(ask, verify, examples, game, position, tmp_path):
    (plain,) = ask("solve", game, position, "--algorithm", "minimax", "--json").json
    proof = tmp_path / "proof"
    assert ask("solve", game, position, "--proof", proof).returncode == 0
    (checked,) = verify(proof, "--json", "--after", "", *examples).json
    assert checked["proven"]
    assert checked["lower"] == checked["upper"] == plain["value"]
    (kept,) = ask("solve", game, position, "--only", checked["move"], "--json").json
    assert kept["value"] == plain["value"]


def test_a_limit_ends_a_search_of_a_large_game_with_a_sensible_move(ask):
    (result,) = ask("solve", "mnk:15,15,5", "h8 h7 i8 g8 j8 a1 k8", "--nodes", 5000, "--json").json
    assert (result["stop_reason"], result["best_move"]) == ("STOP_REASON_NODES", "l8")


def test_a_trace_lists_leaves_by_their_moves(ask):
    position = "a1 b2 c3 a2 c2 c1 a3"
    (result,) = ask("solve", "mnk", position, "--algorithm", "minimax", "--trace", "--json").json
    leaves = [(leaf["path"], leaf["value"]) for leaf in result["trace"]["leaves"]]
    assert sorted(leaves) == [(["b1", "b3"], -1), (["b3", "b1"], 0)]


def test_hints_and_reviews_follow_a_side_that_moves_twice(ask):
    (hints,) = ask("solve", "kalah:3,2", "--all-moves", "--json").json
    sides = set()
    for hint in hints["moves"]:
        side = ask("show", "kalah:3,2", hint["move"], "--json").json[0]["side_to_move"]
        (after,) = ask("solve", "kalah:3,2", hint["move"], "--algorithm", "minimax", "--json").json
        assert hint["value"] == (after["value"] if side == "South" else -after["value"])
        sides.add(side)
    assert sides == {"South", "North"}
    lines = ask("review", "kalah:3,2", "2 1 3").stdout.splitlines()
    assert [line.split()[1] for line in lines[1:4]] == ["South", "South", "North"]
