"""Making moves on the page, by mouse, finger and keyboard. python-chess is the oracle for chess."""

import random
import re

import chess
import pytest
from playwright.sync_api import expect

from web.board import Board, url_of

pytestmark = pytest.mark.slow

# After these, Black has no move.
BEFORE_A_PASS = "d3c3b3b2f5a3a1c1"


def pieces_of(game):
    return {
        chess.square_name(square): f"{chess.COLOR_NAMES[piece.color].title()} "
        + chess.piece_name(piece.piece_type)
        for square, piece in game.piece_map().items()
    }


def test_connect_four_is_played_to_its_end_and_taken_back(board):
    board.open(game="connect4", moves="1,2,1,2,1")
    board.click("b6", "a1")  # Any cell of a column will do.
    expect(board.sentence).to_have_text("X has won.")
    winning = board.page.locator(".winning")
    assert winning.evaluate_all("all => all.map(c => c.dataset.cell)") == ["a4", "a3", "a2", "a1"]
    board.click("c1")
    assert board.link()["moves"] == "1,2,1,2,1,2,1"

    board.button("Undo").click()
    expect(winning).to_have_count(0)
    board.button("First position").click()
    assert board.pieces() == {}
    board.click("a1")  # The game's own move keeps the rest of it.
    expect(board.transcript).to_have_count(6)
    board.click("g1")
    expect(board.transcript).to_have_text(["1", "7"])
    board.page.go_back()
    expect(board.transcript).to_have_count(6)

    board.page.get_by_label("Board size").select_option("5 × 4")  # noqa: RUF001
    expect(board.page.get_by_role("gridcell")).to_have_count(20)


def test_chess_has_castling_en_passant_promotion_and_a_flip(board):
    game = chess.Board("r3k2r/1P1p4/8/4P3/8/8/8/R3K2R w KQkq - 0 30")
    board.open(game="chess", text=game.fen(), tab="proof")  # A tab that does not search.
    board.click("e1", "g1")
    board.await_position()
    board.cell("d7").drag_to(board.cell("d5"))
    board.click("e5", "d6", "h8", "h2")
    board.click("a1", "b3")  # No such move.
    board.click("b7", "a8")
    choices = board.page.locator("#choices button")
    assert sorted(choices.all_inner_texts()) == ["bxa8=B", "bxa8=N", "bxa8=Q+", "bxa8=R+"]
    board.button("bxa8=N").click()

    for move in ["O-O", "d5", "exd6", "Rh2", "bxa8=N"]:
        game.push_san(move)
    expect(board.transcript).to_have_text(["30. O-O", "d5", "31. exd6", "Rh2", "32. bxa8=N"])
    assert board.pieces() == pieces_of(game)

    corner = board.page.get_by_role("gridcell").first
    expect(corner).to_have_attribute("data-cell", "a8")
    board.button("Flip").click()
    expect(corner).to_have_attribute("data-cell", "h1")
    board.click("h2", "h1")
    expect(board.transcript.last).to_have_text("Rh1+")


def test_a_pasted_game_of_chess_is_stepped_through(board):
    game, dice = chess.Board(), random.Random(1)
    while game.ply() < 40:
        game.push(dice.choice(sorted(game.legal_moves, key=str)))
    text = chess.Board().variation_san(game.move_stack)
    board.open(game="chess", tab="proof")
    board.paste(f'[Event "Random"]\n\n{text} *')
    expect(board.transcript).to_have_text(re.findall(r"(?:\d+\. )?\S+", text))
    for _ in range(3):
        assert board.pieces() == pieces_of(game)
        board.keys("ArrowLeft")
        game.pop()
    board.transcript.nth(4).click()
    while game.ply() > 5:
        game.pop()
    assert board.pieces() == pieces_of(game)


def test_othello_has_passes(board):
    board.open(game="othello", text=BEFORE_A_PASS, tab="proof")
    expect(board.page.locator("#turn")).to_contain_text("Black to move")
    before = board.pieces()
    board.button("Black must pass").click()
    expect(board.page.locator("#turn")).to_contain_text("White to move")
    assert board.pieces() == before
    board.click("e3")
    expect(board.cell("d3")).to_have_accessible_name("d3, White")

    board.open(game="othello", text=BEFORE_A_PASS + "e3", tab="proof")  # The pass is left out.
    expect(board.transcript).to_have_text([*re.findall("..", BEFORE_A_PASS), "pass", "e3"])


def test_the_keyboard_is_enough(board):
    board.open(game="chess", text="8/P7/8/8/8/8/8/k6K w", tab="proof")
    board.button("Share").focus()
    board.keys("Tab")
    expect(board.page.locator("[data-cell]:focus")).to_have_count(1)
    board.keys(*["ArrowLeft"] * 7, *["ArrowUp"] * 7, "ArrowDown", "Enter", "ArrowUp", "Enter")
    promotion = board.page.locator("#choices :focus").inner_text()
    board.keys("Enter")
    expect(board.transcript).to_have_text([f"1. {promotion}"])
    expect(board.cell("a8")).to_be_focused()
    board.keys("[")
    assert board.pieces()["a7"] == "White pawn"
    board.keys("End", "u")
    expect(board.transcript).to_have_count(0)

    board.button("Connect Four").press("Enter")
    expect(board.page.get_by_role("gridcell")).to_have_count(42)
    board.keys("4", "4", "5")
    expect(board.transcript).to_have_text(["4", "4", "5"])


def test_it_fits_a_phone_in_light_and_dark(browser, web_server):
    size = {"width": 320, "height": 640}
    with browser.new_context(viewport=size, has_touch=True, color_scheme="dark") as phone:
        board = Board(phone.new_page(), url_of(web_server))
        board.open(game="chess", moves="f3,e5,g4")
        board.cell("d8").tap()
        board.cell("h4").tap()
        expect(board.sentence).to_have_text("Black has won.")
        board.button("Back").tap()
        for tab, content in [
            ("Analyse", "#moves .proven"),
            ("Review", "#faults button"),
            ("Probes", "#probe-rows tr"),
            ("Proof", "#prove"),
            ("Play", "#level"),
        ]:
            board.button(tab).tap()
            expect(board.page.locator(content).first).to_be_visible()
            assert board.page.evaluate("document.documentElement.scrollWidth") == size["width"]

        def brightness(part):
            colour = board.page.evaluate(f"getComputedStyle(document.body).{part}")
            return sum(map(int, re.findall(r"\d+", colour)))

        assert brightness("backgroundColor") < 100 < 600 < brightness("color")
        board.page.emulate_media(color_scheme="light")
        assert brightness("color") < 150 < 600 < brightness("backgroundColor")
