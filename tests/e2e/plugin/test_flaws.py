"""Plugins that break their contract: in the conformance check, in searches and in proofs."""

import pytest

import harness


def check(library, flaw=""):
    return harness.run_program("cutnode-server", "--check-plugin", library, env={"FLAW": flaw})


@pytest.mark.slow
def test_sound_games_pass_in_each_listed_variant(examples, heap):
    for library, variants in [(heap, 2), (examples[1], 4), (examples[3], 4)]:
        run = check(library)
        assert (run.returncode, run.stdout.count(": no fault in ")) == (0, variants), run.stdout


@pytest.mark.parametrize(
    ("flaw", "message"),
    [
        ("closed", "heap does not open"),
        ("no-value", "max_value to 0"),
        ("own-rules", "changes the pointer `rules`"),
        ("rules", "`rules` were changed after `open`"),
        ("example", "`example` is no position"),
        ("listed", "heap:value at "),
        ("player", "`player` gives 2"),
        ("const", "`player` changes a state that is const"),
        ("value", "beyond its max_value of 2"),
        ("long", "not over after its max_length of 8 moves"),
        ("cycle", "`play` repeats an earlier state"),
        ("stuck", "`moves` lists none"),
        ("many", "`moves` lists 1025"),
        ("twice", "`moves` lists t2 twice"),
        ("reserved", "`moves` lists UINT32_MAX"),
        ("padding", "`play` is unstable"),
        ("overrun", "`play` writes beyond state_size"),
        ("threads", "`play` answers differently while other threads call it"),
        ("spaced", '`move_name` calls move 1 "take 1"'),
        ("latin-1", r'`move_name` calls move 1 "\xe9'),
        ("wordy", "a name is 1 to 31 ASCII characters"),
        ("namesakes", '`move_name` calls both move 1 and move 2 "t1"'),
        ("misread", 'heap at the start: `parse_move` does not read "t1" back as move 1'),
        ("drawing", "`draw` writes a control character"),
        ("unstable", "`key` is unstable"),
        ("coarse", "`key` is the same as at"),
        ("long-key", "`key` writes beyond state_size"),
        ("bounds", "`bounds` gives 1 to 1, but a game from here ends with -1"),
        ("empty-bounds", "`bounds` gives 2 to 1"),
        ("crash", "the plugin crashed: heap at the start"),
        ("trusting", 'the plugin crashed: heap, given the text "-1"'),
        pytest.param("hang", "does not return: heap at the start", marks=pytest.mark.slow),
    ],
)
@pytest.mark.slow
def test_the_check_names_the_flaw(heap, flaw, message):
    run = check(heap, flaw)
    assert run.returncode == 1
    assert message in run.stdout + run.stderr


@pytest.mark.parametrize(
    "flaw", ["player", "value", "long", "cycle", "stuck", "many", "reserved", "empty-bounds"]
)
def test_a_search_that_meets_a_flaw_gives_no_answer_then_or_later(ask, flaw):
    for _ in range(2):
        run = ask("solve", f"heap:{flaw}", "=20" if flaw == "long" else "=8", "--json")
        (line,) = run.json
        assert line["error"]["code"] == "FAILED_PRECONDITION"
        assert f"the plugin heap:{flaw} is faulty: " in line["error"]["message"]


def test_a_flaw_costs_only_the_line_that_meets_it(ask):
    run = ask("solve", "heap:stuck", "--file", "-", "--json", stdin="=6\n=8\n=4\n")
    assert [line.get("value", "error") for line in run.json] == [1, "error", -1]


def test_unclean_text_and_wild_guesses_are_tamed(ask):
    assert ask("show", "heap:drawing", "--json").json[0]["board"] == "?[1m21 ?\n"
    assert "is faulty: `move_name`" in ask("show", "heap:latin-1").stderr
    assert ask("show", "heap:misread", "t1", "--json").json[0]["position"] == "t1"
    assert abs(ask("solve", "heap:wild", "--depth", 3, "--json").json[0]["estimate"]) <= 1


@pytest.mark.parametrize(("flaw", "stones"), [("bounds", 20), ("constant", 6)])
def test_wrong_knowledge_misleads_a_search_but_yields_no_proof(ask, flaw, stones, tmp_path):
    position, truth = f"={stones}", 1 if stones % 4 else -1
    (misled,) = ask("solve", f"heap:{flaw}", position, "--cold", "--threads", 1, "--json").json
    assert misled["value"] == -truth
    proof = tmp_path / "proof"
    run = ask("solve", f"heap:{flaw}", position, "--cold", "--threads", 1, "--proof", proof)
    assert "its `key` or its `bounds` is wrong" in run.stderr
    assert "Value" not in run.stdout
    assert not proof.exists()


def test_the_verifier_uses_the_rules_alone(ask, verify, heap, tmp_path):
    proof = tmp_path / "proof"
    assert ask("solve", "heap", "--proof", proof).returncode == 0

    def verdict(flaw):
        return verify(proof, "--plugin", heap, env={"FLAW": flaw})

    for knowledge in ["", "unstable", "coarse", "empty-bounds"]:
        assert (
            "proven: heap at the start: the value for Ann is exactly 1" in verdict(knowledge).stdout
        )
    assert "no answer to" in verdict("cycle").stdout
    for flaw in ["value", "long"]:
        run = verdict(flaw)
        assert (run.returncode, run.stdout) == (2, "")
        assert "the plugin heap is faulty" in run.stderr
    assert "give that with --plugin" in verify(proof).stderr
