"""./run bench, on tiny workloads, with the real programs and scripted peers."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from bench import WrongAnswerError, contestants, studies, tables
from bench.race import race
from bench.workloads import Workload

TOOLS = Path(__file__).resolve().parents[2] / "tools"
# Wins with the fourth stone, loses to the fourth stone, wins with the fifth.
SUITE = "121212 18\n44556 -18\n\n12121277 17\n"
TREE = "generated=width=4,depth=9,seed=2,value=5"


@pytest.fixture
def bench(tmp_path):
    (tmp_path / "suite").write_text(SUITE)

    def bench(*arguments, rounds=1):
        fixed = ["--out", "out", "--rounds", str(rounds), "--options=--table 4MiB"]
        return subprocess.run(
            [sys.executable, "-m", "bench", *arguments, *fixed],
            env=os.environ | {"PYTHONPATH": str(TOOLS), "CUTNODE_SERVER": "unix:/nonexistent"},
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )

    return bench


def rows(markdown):
    lines = [line for line in markdown.splitlines() if line.startswith("|")]
    return [[cell.strip() for cell in line[1:-1].split(" | ")] for line in lines]


def test_proofs_are_timed_and_held_to_the_known_values(tmp_path):
    def study(suite):
        (tmp_path / "suite").write_text(suite)
        flags = ["--rounds", "1", "--options=--table 4MiB"]
        return subprocess.run(
            [sys.executable, "-m", "bench.proofs", "suite", "connect4:5x5=empty", *flags],
            env=os.environ | {"PYTHONPATH": f"{TOOLS}:{TOOLS.parent}/client/python/src"},
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )

    _, _, suite, board = rows(study(SUITE).stdout)
    assert (suite[0], board[0]) == ("suite", "connect4:5x5=empty")
    assert 0 < float(board[4]) < 1
    wrong = study("121212 17\n")
    assert (wrong.returncode, "denies the value 17" in wrong.stderr) == (1, True)


def peer_race(command, timeout=30):
    workload = Workload("two", (), ("44", "45"), (3, None))
    (entry,) = race(workload, [contestants.Peer("peer", command)], 2, timeout).entries
    return entry


def test_a_race_alternates_and_reports_medians(bench, tmp_path):
    # Each position takes this peer 1 s in its first round, 4 s in its second, 2 s in its third.
    (tmp_path / "peer").write_text(
        "cat >>asked; set -- 1 4 2; shift $(($(wc -l <asked) / 2 - 1))\n"
        'echo "-18 $1 10"; echo "17 $1 5"'
    )
    done = bench("suite:2-4", "--threads", "2", "--peer", "slow=sh peer", rounds=3)
    assert done.returncode == 0, done.stderr

    assert (tmp_path / "asked").read_text() == "44556\n12121277\n" * 3
    turns = [
        line.split(", ")[2].split(":")[0] for line in done.stderr.splitlines() if ", round " in line
    ]
    assert turns == ["2 threads", "slow", "slow", "2 threads", "2 threads", "slow"]
    heading, _, _, slow = rows(done.stdout)
    slow = dict(zip(heading, slow, strict=True))
    assert (slow["seconds"], slow["spread"], slow["nodes"]) == ("4.00", "150%", "15")

    (record,) = json.loads((tmp_path / "out/speed.json").read_text())["races"]
    assert (record["positions"], record["known_answers"]) == (2, 2)
    assert [run["seconds"] for run in record["contestants"][1]["runs"]] == [2, 8, 4]
    assert (tmp_path / "out/speed.md").read_text() == done.stdout
    assert (tmp_path / "out/speed.png").read_bytes().startswith(b"\x89PNG")


def test_cutnode_is_held_to_the_known_answers_too(bench, tmp_path):
    (tmp_path / "suite").write_text("121212 17\n")
    done = bench("suite")
    assert done.returncode == 1
    assert "'121212' was given 18, but the known value is 17" in done.stderr
    assert not list((tmp_path / "out").iterdir())


@pytest.mark.parametrize(
    ("workload", "cause"),
    [
        ("absent", "no file absent"),
        ("suite:3-9", "has lines 1 to 4"),
        ("checkers=suite", "checkers"),
    ],
)
def test_a_bad_workload_is_named(bench, workload, cause):
    done = bench(workload)
    assert done.returncode == 2
    assert cause in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        ("2 0.1\n5 0.1", "'44' was given 2, but the known value is 3"),
        ("3 0.1", "1 answers to 2 positions"),
        ("", "0 answers to 2 positions"),
        ("3 0.1\nfive", "cannot read 'five'"),
        ("3 0.1\n$$ 0.1", "round 2, peer: '45' was given .*, but peer said"),
    ],
)
def test_a_peer_that_answers_badly_stops_the_race(output, cause):
    with pytest.raises(WrongAnswerError, match=cause):
        peer_race(f'echo "{output}"')


def test_a_peer_that_echoes_positions_is_timed_by_the_wall_clock():
    entry = peer_race("sed 's/$/ 3/'")
    assert [(run.values, run.wall_clock) for run in entry.runs] == [([3, 3], True)] * 2


def test_a_peer_that_hangs_is_ended():
    with pytest.raises(contestants.BenchError, match="raise --timeout"):
        peer_race("sleep 600 | cat", timeout=0.1)


def test_the_design_study_runs_every_policy_and_driver(bench):
    done = bench("design", TREE)
    assert done.returncode == 0, done.stderr
    names = {row[1] for row in rows(done.stdout)}
    assert names >= {*studies.SPLIT_POLICIES, *studies.DRIVERS, "4 at once"}
    assert max(row.count(tables.NO_FIGURE) for row in rows(done.stdout)) == 1  # The spread.


def test_the_threads_study_gives_each_rounds_share(bench):
    done = bench("threads", TREE)
    assert done.returncode == 0, done.stderr
    _, _, alone, twins, team = rows(done.stdout)
    assert twins[5] == alone[5]  # The nodes.
    share = float(twins[2]) / (2 * float(team[2]))
    assert float(team[-1].rstrip("%")) == pytest.approx(100 * share, rel=0.02, abs=1)


def test_the_scaling_study_predicts_from_its_own_counts(bench):
    done = bench("scaling", TREE, "--threads", "4")
    assert done.returncode == 0, done.stderr
    _, _, (_, _, serial, _, _, one, _), (_, _, work, _, span, four, most) = rows(done.stdout)
    serial, work, span = (int(count.replace(",", "")) for count in (serial, work, span))
    assert (one, four) == ("1.0", f"{serial / (work / 4 + span):.1f}")
    assert most == f"{serial / max(work / 4, span):.1f}"
    assert "a prediction, not a timing" in done.stdout


def test_names_stay_text_in_markdown():
    assert tables.escaped("a|b *c*\n<d> Test_L1_R2") == r"a\|b \*c\* \<d> Test_L1_R2"
