"""cutnode-verify, on stored files."""

import re
import subprocess

import pytest

import harness
from proof import second_checker

FIXTURES = harness.ROOT / "tests/proof/fixtures/v1"
WORKED = FIXTURES / "worked-example.proof"
CONNECT4 = FIXTURES / "connect4.proof"
SECOND = FIXTURES.with_name("v2")
POSITION = "3734732442131451563461631"


def test_it_prints_the_claim(verify):
    run = verify(WORKED)
    assert run.returncode == 0
    assert "the value for Max is exactly 35\nchecked 18 nodes (7 leaves" in run.stdout


def test_a_raised_claim_fails_with_its_line(verify):
    raised = WORKED.read_bytes().replace(b"]]]]\x03\x46\x46", b"]]]]\x03\x48\x48")
    run = verify("-", stdin=raised)
    assert run.returncode == 1
    assert run.stdout.startswith("NOT proven: ")
    assert "exactly 36\nfails after 1,0,1,1: the game ends with the score 35" in run.stdout
    [found] = verify("-", "--json", "--after", "", stdin=raised).json
    assert (found["proven"], found["fault"]["line"]) == (False, ["1", "0", "1", "1"])
    assert "move" not in found


def test_bad_files_are_named_and_the_rest_are_checked(verify, tmp_path):
    whole = CONNECT4.read_bytes()
    files = {"cut short": whole[:-1], "too long": whole + b"\n", "empty": b"", "no proof": b"4453"}
    for number, content in enumerate([*files.values(), whole]):
        (tmp_path / str(number)).write_bytes(content)
    with (tmp_path / "4").open("r+b") as sparse:
        sparse.truncate((1 << 30) + 1)
    run = verify(0, 1, 2, 3, 4, "gone\x1b", ".", WORKED, cwd=tmp_path)
    assert run.returncode == 2
    causes = [*files, "too large", r'"gone\x1b": No such file', "Is a directory"]
    for line, cause in zip(run.stderr.splitlines(), causes, strict=True):
        assert cause in line
    assert "exactly 35" in run.stdout
    assert verify().returncode == 2


def test_after_prints_the_move_alone(verify):
    run = verify(WORKED, "--after", "1, 0")
    assert (run.returncode, run.stdout) == (0, "1\n")
    assert "exactly 35" in run.stderr
    assert verify(WORKED, "--after", "").stdout == "1\n"
    for moves, status, cause in [("0 0", 1, "Max left its strategy"), ("1,7", 2, "move 2")]:
        run = verify(WORKED, "--after", moves)
        assert (run.returncode, run.stdout) == (status, "")
        assert cause in run.stderr


def test_it_links_no_search_table_or_knowledge(bin_dir):
    def symbols(program):
        listing = subprocess.check_output(["nm", "--demangle", bin_dir / program], text=True)
        return "\n".join(line for line in listing.splitlines() if "cutnode::" in line)

    checker, server = symbols("cutnode-verify"), symbols("cutnode-server")
    assert "cutnode::proof::Check(" in checker
    # Each name must be in the server, or it would prove nothing here.
    for name in [
        "Table",
        "Probe",
        "Solver",
        "Worker",
        "Pool",
        "Engine",
        "Connect4",
        "TreeGame",
        "GeneratedGame",
    ]:
        assert re.search(rf"::{name}\b", server), name
        assert not re.search(rf"::{name}\b", checker), name
    libraries = subprocess.check_output(["readelf", "-d", bin_dir / "cutnode-verify"], text=True)
    assert not re.search("grpc|protobuf", libraries)


def test_the_second_checker_accepts_the_fixtures():
    assert second_checker.check(CONNECT4.read_bytes()) == (POSITION, 2, 2)
    assert second_checker.check((FIXTURES / "connect4-wide.proof").read_bytes())[1:] == (1, 1)
    for name, value in [("connect4", 2), ("connect4-mirrored", 0), ("connect4-wide", 1)]:
        assert second_checker.check((SECOND / f"{name}.proof").read_bytes())[1:] == (value, value)


@pytest.mark.parametrize(
    ("file", "before_claim", "step", "change"),
    [(CONNECT4, POSITION, 7, change) for change in (1, 4, 8)]
    + [(SECOND / "connect4.proof", "444444333333525666", 3, change) for change in (1, 8, 16)],
)
def test_both_checkers_judge_changed_files_alike(
    verify, tmp_path, file, before_claim, step, change
):
    """Changes the kind, a flag or the move of a node, or else the claim."""
    whole, verdicts = file.read_bytes(), {}
    claim = whole.index(before_claim.encode()) + len(before_claim)
    for offset in [*range(claim, claim + 5), *range(claim + 5, len(whole), step)]:
        changed = bytearray(whole)
        changed[offset] ^= change
        (tmp_path / str(offset)).write_bytes(changed)
        try:
            verdicts[str(offset)] = bool(second_checker.check(changed))
        except second_checker.FalseProofError:
            verdicts[str(offset)] = False
    found = verify("--json", *verdicts, cwd=tmp_path).json
    assert {line["file"]: line["proven"] for line in found} == verdicts
    assert list(verdicts.values()).count(False) > 100


@pytest.mark.parametrize("leaves", [3, 200, 5000])
def test_the_position_is_shown_well_enough_to_tell_it(cutnode, tmp_path, leaves):
    tree = "[" + "1," * leaves + '{"name":"café","value":7}]'
    assert cutnode("solve", "tree", tree, "--proof", tmp_path / "p").returncode == 0
    shown = harness.run_program("cutnode-verify", tmp_path / "p").stdout
    assert (tree if leaves < 1000 else tree[-1000:]) in shown
