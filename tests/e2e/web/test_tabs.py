"""What each tab shows is what the server says over gRPC, or what is known of the position."""

import re

import pytest
from playwright.sync_api import expect

import harness
from cutnode.v1 import position_pb2
from service.calls import connect4, search

pytestmark = pytest.mark.slow

# Typographic, as the page writes it.
MINUS = "\N{MINUS SIGN}"
QUICK_WIN = "32164625"
BLACK_MATES_IN_2 = "r7/8/8/8/8/1p6/PP6/KBk5 b - - 0 41"
OTHELLO_ENDGAME = "--XXXXX--OOOXX-O-OOOXXOX-OXOXOXXOXXXOXXX--XOXOXX-XXXOOO--OOOOO-- X"


def test_connect_four_shows_each_proven_value_where_the_stone_lands(board, web_server):
    text = "44444352"
    board.open(game="connect4", text=text)
    board.page.locator("#analysis-time").select_option("1 min")
    board.await_search()
    result = web_server.stub.Search(search(connect4(text), all_moves=True, pv_limit=1)).result
    assert len({score.value for score in result.moves}) > 2
    for score in result.moves:
        cell = board.value(f"{'abcdefg'[int(score.move) - 1]}{text.count(score.move) + 1}")
        # A win with stone number 22 - value, of which each side has played 4.
        moves = 22 - abs(score.value) - 4
        word = "Win" if score.value > 0 else "Loss"
        expect(cell).to_have_text(f"{word} in {moves}" if score.value else "Draw")
        expect(cell).to_contain_class("proven")


def test_estimates_arrive_during_the_search_and_look_unlike_proofs(board, web_server):
    board.open(game="othello", text="f5")
    board.page.locator("#analysis-time").select_option("1 min")
    expect(board.values).to_have_text([re.compile(r"^.?\d+\.\d$")] * 3)
    expect(board.value("d6")).to_have_css("border-style", "dashed")
    expect(board.page.locator("#verdict")).to_have_attribute("aria-busy", "true")

    board.paste(OTHELLO_ENDGAME)
    expect(board.sentence).to_have_text("+18 Black wins by 18 discs.")
    board.await_search()
    position = position_pb2.Position(game="othello", text=OTHELLO_ENDGAME)
    for score in web_server.stub.Search(search(position, all_moves=True)).result.moves:
        written = f"{score.value:+}".replace("-", MINUS) if score.value else "0"
        expect(board.value(score.move)).to_have_text(written)
        expect(board.value(score.move)).to_have_css("border-style", "solid")


def test_chess_is_written_as_players_read_it(board):
    board.open(game="chess", text=BLACK_MATES_IN_2)
    board.page.locator("#analysis-time").select_option("1 min")
    expect(board.sentence).to_have_text(f"#{MINUS}2 Black wins in 2 moves (3 plies).")
    line = re.compile(r"^41…\sRa3 42\.\s\S+ \S+#$")
    expect(board.page.locator("#line")).to_have_text(line)
    expect(board.value("a8")).to_have_text(f"#{MINUS}2")
    board.click("a8")
    expect(board.values).to_have_count(13)  # The rook's moves.
    expect(board.value("a3")).to_contain_class("proven")

    board.open(game="chess", moves="e4,e5,Qh5,Nc6,Qxe5+")  # Black is to move, and wins the queen.
    expect(board.value("c6")).to_have_text(re.compile(rf"^{MINUS}([5-9]|1\d)\.\d\d$"))
    expect(board.page.locator("#moves button").first).to_contain_text("Nxe5")
    assert not re.search(r"32\d\d\d|327\.", board.page.locator("main").inner_text())


def test_the_opponent_plays_at_its_level_and_undo_takes_back_its_reply(board):
    board.open(game="connect4", tab="play", level=2)
    with board.page.expect_request("**/Search") as call:
        board.click("a1")
    assert call.value.post_data_json["options"]["skill"] == 2
    expect(board.transcript).to_have_count(2)
    expect(board.sentence).to_have_text("Your move.")
    expect(board.values).to_have_count(0)
    board.button("Undo").click()
    expect(board.transcript).to_have_count(0)

    board.page.get_by_label("Level").select_option("10")
    board.page.get_by_label("You play").select_option("O")
    expect(board.transcript).to_have_text(["4"])  # The only move that wins.
    board.page.get_by_label("Show the values").check()
    expect(board.values).to_have_count(7)
    board.button("Back").click()
    expect(board.button("Play on from here")).to_be_visible()
    expect(board.transcript).to_have_count(1)


def test_a_review_marks_the_moves_that_the_command_line_marks(board, web_server, cutnode):
    game = ["connect4:5x4", "3322411"]
    judged = cutnode(
        "review", *game, "--time", "60s", "--json", "--server", web_server.address
    ).json
    symbols = {"MARK_INACCURACY": "?!", "MARK_MISTAKE": "?", "MARK_BLUNDER": "??"}
    marked = [move for move in judged if move["mark"] in symbols]
    assert len(marked) >= 2

    board.open(game=game[0], text=game[1], tab="review")
    board.page.get_by_label("Per move").select_option("5 s")
    written = [move["played"]["move"] + symbols.get(move["mark"], "") for move in judged]
    expect(board.transcript).to_have_text(written)
    faults = board.page.locator("#faults button")
    expect(faults).to_have_count(len(marked))
    for move, text in zip(marked, faults.all_text_contents(), strict=True):
        # Of equally good moves, either may be advised.
        before = position_pb2.Position(game=game[0], text=game[1][: move["number"] - 1])
        advised = search(before, only_moves=re.findall(r"best (\d)", text))
        assert web_server.stub.Search(advised).result.value == move["result"]["value"]
        assert len(advised.options.only_moves) == 1

    # The first blunder lets O win, and the second X.
    dots = board.page.locator("#graph circle")
    expect(dots).to_have_count(len(marked))
    heights = dots.evaluate_all("dots => dots.map(dot => dot.cy.baseVal.value)")
    assert heights[0] > 60 > heights[1]
    dots.first.click()
    assert board.link()["ply"] == str(marked[0]["number"])
    expect(board.page.locator("#cells .mark:not(:empty)")).to_have_text("??")


def test_the_bounds_close_in_probe_by_probe(board):
    board.open(game="connect4", text=QUICK_WIN, tab="probes")
    rows = board.page.locator("#probe-rows tr")
    expect(rows.last).to_contain_text("Value+11")
    board.await_search()
    *probes, _ = rows.evaluate_all("rows => rows.map(r => [...r.cells].map(c => c.textContent))")
    assert len(probes) >= 2
    for test, answer, *_ in probes:
        gamma = int(test.replace(MINUS, "-").strip("≥ ?"))
        assert answer.startswith("yes, ≥" if gamma <= 11 else "no, ≤")
    bars = rows.locator(".bounds").evaluate_all(
        "bars => bars.map(bar => bar.x2.baseVal.value - bar.x1.baseVal.value)"
    )
    assert bars == sorted(bars, reverse=True)
    assert bars[0] > bars[-1] == 0

    board.open(game="chess", moves="e4", tab="probes")  # Bounds on a mate would say nothing here.
    expect(board.page.locator("#probe-note")).to_contain_text("estimate for White at depth")
    assert "the end" not in board.page.locator("#horizon").inner_text()

    board.open(game="chess", text=BLACK_MATES_IN_2, tab="probes")
    expect(rows.last).to_contain_text(f"Value#{MINUS}2")
    tests = re.findall(r"(White|Black) mates in (\d+)\?(yes|no)", "".join(rows.all_text_contents()))
    assert ("Black", "2", "yes") in tests
    for side, moves, answer in tests:
        assert (answer == "yes") == (side == "Black" and int(moves) >= 2)


def test_a_downloaded_proof_is_verified(board, tmp_path):
    board.open(game="connect4", text=QUICK_WIN, tab="proof")
    for claim, proven in [("the exact value", "exactly 11"), ("who wins", "at least 1")]:
        board.page.locator("#claim").select_option(claim)
        with board.page.expect_download() as download:
            board.button("Download proof").click()
        file = tmp_path / download.value.suggested_filename
        download.value.save_as(file)
        verdict = harness.run_program("cutnode-verify", file).stdout
        assert f"proven: connect4 {QUICK_WIN}: the value for X is {proven}\n" in verdict


def test_a_proof_out_of_reach_gives_no_file(board):
    downloads = []
    board.page.on("download", lambda download: downloads.append(download))
    board.open(game="othello", tab="proof")
    board.button("Download proof").click()
    board.button("Stop").click()
    report = board.page.locator("#proof-report")
    expect(report).to_have_text("Stopped.")
    board.page.get_by_label("Give up after").select_option("1 s")
    board.button("Download proof").click()
    expect(report).to_contain_text("There is no proof")
    assert downloads == []


def test_a_proof_that_is_cut_short_gives_no_file(board):
    chunk = b'{"chunk": "AAAA"}'
    without_its_end = b"\0" + len(chunk).to_bytes(4) + chunk
    board.page.route("**/Prove", lambda route: route.fulfill(body=without_its_end))
    board.open(game="connect4", text=QUICK_WIN, tab="proof")
    board.button("Download proof").click()
    report = board.page.locator("#proof-report")
    expect(report).to_have_text("There is no proof: the server cannot be reached")
