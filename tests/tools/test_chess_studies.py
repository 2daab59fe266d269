"""./run bench mates and marks, on a few short problems and one short game."""

import stubs  # noqa: F401

# isort: split
from bench import marks, mates, programs

MORPHY = "kbK5/pp6/1P6/8/8/8/8/R7 w - -"


def test_mates_are_counted_and_one_that_is_denied_fails(tmp_path, capsys):
    path = tmp_path / "mates.epd"
    path.write_text(f"{MORPHY} bm #2; 00:00;\n{MORPHY} dm 1;\n{MORPHY} bm #-2;\n{MORPHY} dm 9;\n")
    assert mates.main([str(path), "--moves", "2", "3", "--seconds", "60"]) == 0
    assert "\n| all | 1 | 1 | 1 |\n" in capsys.readouterr().out
    assert mates.main([str(path), "--moves", "1", "2", "--seconds", "60"]) == 1
    assert "\n| all | 2 | 1 | 1 |\n" in capsys.readouterr().out


def test_marks_are_held_against_a_judge(tmp_path, capsys):
    path = tmp_path / "game.pgn"
    path.write_text('[FEN "6k1/5ppp/4r3/8/8/8/5PPP/R5K1 b - - 0 1"]\n\n1... Rh6 2. Ra8# 1-0\n')
    judge = f"{programs.BIN / 'cutnode'} uci"
    assert marks.main([str(path), "--judge", judge, "--nodes", "5000", "--seconds", "0.3"]) == 0
    blunders, best = capsys.readouterr().out.splitlines()
    assert (blunders.endswith("1 of 1 (100.0%)"), best.endswith("0 of 1 (0.0%)")) == (True, True)
