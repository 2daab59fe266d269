"""--plugin on the server, the verifier and the client."""

import shutil

import pytest

import harness


def refusal(program, *flags, env=None):
    """The one line with which a program declines to start."""
    rest = ["--listen", "127.0.0.1:0"] if program == "cutnode-server" else ["-"]
    run = harness.run_program(program, *flags, *rest, env=env, timeout=harness.PATIENCE_SECONDS)
    assert (run.returncode, run.stdout) == (2, "")
    (line,) = run.stderr.splitlines()
    return line


both_programs = pytest.mark.parametrize("program", ["cutnode-server", "cutnode-verify"])


def test_every_member_of_the_first_header_still_works(ask):
    (listed,) = [game for game in ask("games", "--json").json[0]["games"] if game["name"] == "heap"]
    assert listed == {
        "name": "heap",
        "summary": "A heap of stones",
        "position_notation": "Moves, after =STONES",
        "move_notation": "t1 to t3",
        "value_meaning": "1 is a win",
        "example": "=10 t1",
        "has_winner": True,
    }
    (shown,) = ask("show", "heap", "=10,T1  2;t1", "--json").json
    assert (shown["position"], shown["board"]) == ("=10 t1 t2 t1", "6 ●\n")
    assert (shown["side_to_move"], shown["legal_moves"]) == ("Bo", ["t1", "t2", "t3"])
    (solved,) = ask("solve", "heap", "t2", "--json").json
    assert (solved["exact"], solved["value"], solved["best_move"]) == (True, 1, "t3")
    assert solved["outcome"]["summary"] == "Bo wins by 1 point."
    (guessed,) = ask("solve", "heap", "--depth", 2, "--json").json
    assert (guessed["lower"], guessed["estimate"], guessed["upper"]) == (-1, 0.25, 1)


@both_programs
@pytest.mark.parametrize(
    ("flaw", "message"),
    [
        ("version", "plugin version 99, and this cutnode knows only version 1"),
        ("size", "set it to sizeof(cutnode_game)"),
        ("null", "returns NULL"),
        ("no-play", "lacks `play`"),
        ("one-player", "`player_names`"),
        ("summary", r'`summary` "caf\xe9" is not one line of UTF-8'),
        ("name=Heap", 'name "Heap" is not'),
        ("name=a:b", 'name "a:b" is not'),
        ("name=connect4", "a built-in game is already called connect4"),
    ],
)
def test_an_unfit_game_is_refused_in_one_line(heap, program, flaw, message):
    line = refusal(program, "--plugin", heap, env={"FLAW": flaw})
    assert line.startswith(f"{program}: --plugin {heap}: ")
    assert message in line


@both_programs
def test_an_unfit_file_is_refused_in_one_line(build_heap, heap, program, tmp_path):
    (tmp_path / "heap.c").write_text("int main() {}\n" * 20)
    for path, message in [
        (tmp_path / "none.so", "No such file"),
        (tmp_path, "not a file"),
        (tmp_path / "heap.c", "does not load as a shared library"),
        (build_heap("-Dcutnode_plugin=other"), "the symbol cutnode_plugin is missing"),
        (build_heap("-Dsched_yield=nowhere"), "undefined symbol: nowhere"),
        (shutil.copy(heap, tmp_path), "another plugin's game is already called heap"),
    ]:
        assert message in refusal(program, "--plugin", heap, "--plugin", path)


def test_the_server_checks_a_game_before_it_serves_it(heap):
    line = refusal("cutnode-server", env={"CUTNODE_PLUGIN": heap, "FLAW": "unstable"})
    assert f"CUTNODE_PLUGIN: {heap}: heap at " in line
    assert "`key` is unstable" in line


def test_members_from_a_later_header_are_ignored(cutnode, heap):
    run = cutnode("solve", "heap", "--plugin", heap, "--json", env={"FLAW": "later"})
    assert run.json[0]["value"] == 1


def test_the_private_server_takes_flags_or_else_the_variable(cutnode, examples, heap):
    def plugins(*flags, **settings):
        names = [
            game["name"] for game in cutnode("games", "--json", *flags, **settings).json[0]["games"]
        ]
        return [name for name in names if name in {"heap", "kalah", "mnk"}]

    variable = {"CUTNODE_PLUGIN": f"{heap}::{examples[1]}:{heap}"}
    assert plugins() == []
    assert plugins(env=variable) == ["heap", "mnk"]
    assert plugins(*examples, env=variable) == ["mnk", "kalah"]
    assert plugins("--plugin", heap.name, cwd=heap.parent) == ["heap"]


def test_a_request_loads_nothing(cutnode, server, heap):
    run = cutnode("solve", "heap", "--plugin", heap, "--server", server.address)
    assert run.returncode == 2
    assert "--plugin is for a private server" in run.stderr
    for game in ["heap", heap]:
        run = cutnode("solve", game, "--server", server.address, env={"CUTNODE_PLUGIN": heap})
        assert run.returncode == 2
        assert "there is no game" in run.stderr


@pytest.mark.parametrize(
    ("game", "position", "message"),
    [
        ("mnk:4,4", "", 'position.game: mnk has no variant "4,4": write columns, rows'),
        ("mnk:4,4,é", "", "at most 100 ASCII characters"),
        ("heap:closed", "", 'has no variant "closed": not ??[2J today'),
        ("heap:large-state", "", "state_size to 513, and cutnode takes 1 to 512"),
        ("mnk", "b2 B2", 'position: move 2: "B2" is no legal move; use one of a1, b1, c1, a2, c2,'),
        ("mnk", "a4", 'move 1: "a4" is no legal move'),
        ("mnk", "a1 a2 b1 b2 c1 c2", "move 6: the game is already over"),
        ("heap", "=22", 'the board "=22": a heap has 1 to 21 stones'),
        ("kalah:2,1", "s/1.1.0/1.1.1", "there are at most 4 seeds"),
        pytest.param("heap", "t1 " * 30_000, "passes the limit of 64 KiB", id="long"),
    ],
)
def test_bad_input_names_its_cause(ask, game, position, message):
    run = ask("show", game, position)
    assert run.returncode == 2
    assert message in run.stderr


def test_a_game_that_lists_no_variants_has_none(cutnode, heap):
    run = cutnode("show", "heap:sound", "--plugin", heap, env={"FLAW": "no-variants"})
    assert run.returncode == 2
    assert "heap has no variants" in run.stderr
