"""Proofs that are one leaf, before both checkers. Each claims a bound for the side that waits."""

import random
from functools import cache

import pytest

from proof import second_checker

# On 5x5. Only the lemma that is named shows the bound, which is the true value.
TRUE = {
    "no line": ("244433541333422521", 0),
    "a win with the next stone": ("3533432151423251", 4),
    "a win with the next two": ("442413533524433515", 2),
    "holding out": ("144214112125333443225", -1),
    "holding out for three stones": ("34242534435351121422", 0),
    "a follow-up that draws": ("532442244352113", 0),
    "a follow-up that wins": ("34323335212514544", 1),
    "a follow-up that wins sooner": ("521552412145443", 2),
    "a follow-up with a turned column": ("12123223114214", 2),
}

# False claims, each of which would pass if the lemmas erred in the way that is named.
FORGED = {
    "the mover's four at once is overlooked": ("144214112125333443225", 0),
    "no line counts as a win": ("11312432331423251445255", 1),
    "a win comes a stone late": ("3533432151423251", 5),
    "two stones are allowed for one": ("55552243225112431411", 2),
    "one defence is overlooked": ("4523253151145412232345", 1),
    "holding out counts as a win": ("11312432331423251445255", 1),
    "holding out for three stones stands for four": ("154155423332154224", 0),
    "holding out for two stones stands for three": ("2545313355331445114", 0),
    "the follow-up leaves the mover a line": ("144214112125333443225", 0),
    "an odd number of cells is paired": ("42255215541321425434", 1),
    "a column is turned with an even number": ("254331241142234", 1),
    "a turned column has no stop": ("23224423253135", 0),
    "a lowest empty cell is an answer": ("1413533435311222445", 1),
    "a threat that is no answer is a stop": ("5134234442333541", 0),
    "the follow-up's win comes a stone sooner": ("34323335212514544", 2),
    "the follow-up's draw counts as a win": ("11312432331423251445255", 1),
}


def leaf(position, bound, variant="5x5", version=2):
    for_max = len(position) % 2 == 1
    score = bound if for_max else -bound
    claim = [1 if for_max else 2, 2 * score if score >= 0 else -2 * score - 1]
    texts = [bytes([len(text)]) + text.encode() for text in (f"connect4:{variant}", position)]
    return b"".join([b"\x89PROOF\r\n", bytes([version]), *texts, bytes([*claim, 1, 4])])


def minimax(position):
    """For the side that waits, by OpenSpiel's rules."""
    start, scores, mover = second_checker.connect4("5x5", position)
    states = {str(start): start}

    @cache
    def value(board):
        state = states[board]
        if state.is_terminal():
            return scores(state)[0]
        children = {str(child): child for child in map(state.child, state.legal_actions())}
        states.update(children)
        return (max, min)[state.current_player()](map(value, children))

    return value(str(start)) * (1 if mover == second_checker.MIN else -1)


@pytest.fixture
def verdicts(verify, tmp_path):
    """Whether each file holds. The checkers must agree."""

    def holds(file):
        try:
            return bool(second_checker.check(file))
        except second_checker.FalseProofError:
            return False

    def judge(files):
        for number, file in enumerate(files):
            (tmp_path / str(number)).write_bytes(file)
        found = verify("--json", *range(len(files)), cwd=tmp_path).json
        assert not [line for line in found if "error" in line]
        assert [line["proven"] for line in found] == list(map(holds, files))
        return [line["proven"] for line in found]

    return judge


@pytest.mark.parametrize("name", TRUE)
def test_a_lemma_makes_a_leaf_in_the_second_version_alone(verdicts, name):
    position, bound = TRUE[name]
    assert minimax(position) == bound
    files = [leaf(position, bound), leaf(position, bound + 1), leaf(position, bound, version=1)]
    assert verdicts(files) == [True, False, False]


@pytest.mark.parametrize("name", FORGED)
def test_a_forged_leaf_is_refused(verdicts, name):
    position, bound = FORGED[name]
    assert minimax(position) < bound
    assert verdicts([leaf(position, bound)]) == [False]


def test_both_checkers_have_the_same_lemmas(verdicts):
    dice, files = random.Random(1), []
    for variant in ["4x4", "5x5", "6x4", "4x7", "7x6", "9x4", "5x9", "9x7"] * 25:
        state, _, _ = second_checker.connect4(variant, "", lemmas=True)
        position, empty = "", dice.randint(0, 16)
        while state.empty() > empty and not state.is_terminal():
            moves = state.legal_actions()
            dice.shuffle(moves)
            move = min(moves, key=lambda x: (state.child(x).won, state.child(x).wins_at_once()))
            state, position = state.child(move), position + str(move + 1)
        files += [leaf(position, bound, variant) for bound in range(-3, 4)]
    assert 200 < sum(verdicts(files)) < len(files) - 200
