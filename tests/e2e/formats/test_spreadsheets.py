"""Suites from spreadsheets and chats, and files that are no suite at all."""

import gzip
import io
import zipfile

import pytest

ROWS = [("121212", 18), ("4455", 18), ("44553", -18)]
FEN = "k7/8/1K6/8/8/8/8/7R w - - 0 1"


def rows(pattern):
    return "".join(pattern.format(*row, id=n) + "\n" for n, row in enumerate(ROWS, 1))


@pytest.mark.parametrize(
    "saved",
    [
        "position,score\n" + rows("{},{}"),
        "Position Score\n" + rows("{} {}"),
        "My suite, v2;\n;\nMoves;Value\n" + rows("{};{},0"),
        "Suite\n=====\n\nposition\tscore\n" + rows("{}\t{}.0"),
        "sep=;\nposition;score\n" + rows("{};{}"),
        "\ufeffsep=,\r\n" + rows("{},{}"),
        "Connect Four test positions\n" + rows("{} {}"),
        "Stellung;Wertung\n" + rows("{};{}"),
        "id,score,position,note 2024\n" + rows('{id},{1},{0},"a, b"'),
        "#,position,score\n" + rows("{id},{},{}"),
        ",position,score\n" + rows("{id},{},{}"),
        '"position","score"\n' + rows('="{}","{}"'),
        "position,score\n" + rows("'{},{}"),
        ("position;score;nöte\n" + rows("{};{};schön")).encode("cp1252"),
        "| position | score |\n|---|--:|\n" + rows("| `{}` | {} |"),
        rows("{}|{}"),
        rows("{}: {}"),
        "Here they are:\n\n```text\n" + rows("{} {}") + "```\nThe last, 44553, is lost.\n",
        "121 212;18\n4 455;18\n44 553;-18\n",
        '"121,212",18\n"4,455",18\n"44,553",-18\n',
        "121.212;18\n4.455;18\n44.553;-18\n",
        rows("https://connect4.gamesolver.org/en/?pos={} {}"),
    ],
)
def test_a_suite_reads_the_same_however_it_is_laid_out(check, saved):
    run = check("connect4", saved)
    assert run.returncode == 0, run.stderr
    assert [(line["position"], line["expected"]["value"]) for line in run.json] == ROWS


def test_what_is_passed_over_is_named(read):
    run = read("connect4", "Easy wins\nid,position,best\n1,4455,3\n")
    assert "line 1: passed over as a title" in run.stderr
    assert "line 2: these columns are not read: id, best" in run.stderr


def test_a_bad_line_is_no_title(read):
    for text in ["hello\n4455\n", "4455 and more\n4455\n", "4455\nhello there\n"]:
        run = read("connect4", text)
        assert (run.returncode, len(run.json)) == (2, 2), text
    assert read("chess", "e4 e5 and then\nd4\n").returncode == 2


def test_a_bad_row_costs_only_itself(read):
    run = read("connect4", "id,position,score\n1,4,4,5,2\n2,44,a\n3,,\n#N/A,,\n4,4455,18\n")
    assert [line.get("position", line.get("line")) for line in run.json] == [2, 3, 4, 5, "4455"]


@pytest.mark.parametrize(
    ("text", "position", "warning"),
    [
        ("44 53", "4453", "no possible value"),
        ("45 461 667;11", "45461667", "11 as its value"),
        ("45 461 667 11", "4546166711", "if it is the value"),
        ("4 4 5;3", "4453", "if it is the value"),
        ("1,4453,-2", "14453", "name them in a header"),
        ("4.453E+03", "4453", "was read as"),
        ("4453.0", "4453", "was read as"),
    ],
)
def test_a_doubt_reaches_the_result(read, text, position, warning):
    run = read("connect4", text, "--depth", 1, command="solve")
    assert run.json[0]["position"] == position
    assert warning in run.json[0]["warnings"][0]
    assert f"line 1: warning: {run.json[0]['warnings'][0]}" in run.stderr


def test_other_rows_settle_a_last_cell(read):
    assert read("connect4", "4 4 5;3\n4 4 5 3;-2\n").json[0]["position"] == "445"


def test_a_number_that_a_spreadsheet_has_rounded_is_refused(read):
    assert "spreadsheet has rounded" in read("connect4", "4,54617E+21;3\n").stderr


def test_other_games_have_tables_too(check):
    run = check("chess", f"id,FEN,Best move\n7,{FEN},Rh8#\n8,{FEN},Rh7\n", "--depth", 3)
    assert "1 right, 1 wrong" in run.stderr
    full = "X" * 40 + "O" * 24
    run = check("othello", f"Board;Side;Score\n{full};X;16\n{full};White;-16\n")
    assert "2 right, 0 wrong" in run.stderr


def zipped(name):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr(name, "4455\n" * 50)
    return file.getvalue()


@pytest.mark.parametrize(
    ("game", "content", "name"),
    [
        ("chess", gzip.compress(b"1. e4 *\n" * 50), "gzip"),
        ("connect4", zipped("suite.txt"), "ZIP"),
        ("connect4", zipped("[Content_Types].xml"), "spreadsheet"),
        ("othello", bytes(range(1, 256)) * 4, "binary"),
        ("chess", "<!DOCTYPE html>\n<html>\n<p>Not found</p>\n", "HTML"),
        ("chess", '[\n{"fen": "8/8"},\n{"fen": "8/8"}\n]\n', "JSON"),
        ("othello", "(;FF[4]GM[2]\n;B[f5]\n;W[d6])\n", "SGF"),
        ("connect4", f"{FEN}\n" * 3, "name the game chess"),
        ("othello", '[Event "a"]\n[Site "b"]\n1. e4 e5 2. Nf3 *\n' * 3, "name the game chess"),
        ("chess", '[Event "a"]\n[Site "b"]\n1. F5 D6\n2. C3 D3\n' * 3, "name the game othello"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_file_in_another_format_is_named_once(read, game, content, name):
    run = read(game, content)
    assert (run.returncode, len(run.json), run.stderr.count("\n")) == (2, 1, 1)
    assert name in run.stderr


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        (["serve"], "cutnode-server"),
        (["verify", "a.proof"], "cutnode-verify"),
        (["slove", "connect4"], "`cutnode solve`"),
        (["connect4", "4453"], "`cutnode solve connect4 4453`"),
        (["solve", "connect4", "--all-move"], "--all-moves"),
        (["solve", "connect4", "suite"], "connect4 --file suite"),
        (["review", "chess", "missing.pgn"], "chess --file missing.pgn"),
        (["show", "suite"], "GAME --file suite"),
    ],
)
def test_a_near_miss_points_to_the_right_command(cutnode, server, tmp_path, words, advice):
    (tmp_path / "suite").write_text("4455\n")
    run = cutnode(*words, cwd=tmp_path, env={"CUTNODE_SERVER": server.address})
    assert run.returncode == 2
    assert advice in run.stderr


def test_a_command_for_one_position_reads_the_same_files(cutnode, server, tmp_path):
    (tmp_path / "one.md").write_text("Your turn:\n```\n121212\n```\n")
    (tmp_path / "one.gz").write_bytes(gzip.compress(b"121212"))
    play = ["play", "connect4", "--server", server.address, "--file"]
    assert "X has won" in cutnode(*play, tmp_path / "one.md", stdin="1\n").stdout
    assert "gzip" in cutnode(*play, tmp_path / "one.gz").stderr


def test_help_is_a_command(cutnode):
    assert cutnode("help").stdout == cutnode("--help").stdout != ""
    assert cutnode("help", "play").stdout == cutnode("play", "--help").stdout
