"""Pasted text, links, tokens, and answers that come late or never."""

import re

import pytest
from playwright.sync_api import expect

from service.calls import await_load, metrics
from web.board import HTTP, Board, url_of

pytestmark = pytest.mark.slow

STONES_OF_4453 = {"d1": "X", "d2": "O", "e1": "X", "c1": "O"}


def test_pasted_text_is_read_by_the_server(board):
    board.open(game="connect4", tab="proof")
    for text, plies in [
        ("https://connect4.gamesolver.org/?pos=4453", 4),
        (". . . . . . .\n" * 4 + ". . . O . . .\n. . O X X . .\n1 2 3 4 5 6 7", 0),
    ]:
        board.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        board.keys("ControlOrMeta+v")
        expect(board.transcript).to_have_count(plies)
        expect(board.page.locator("#paste-dialog")).to_be_hidden()
        assert board.pieces() == STONES_OF_4453

    board.paste("...../...../...../..X..")
    board.button("Open as 5 × 4").click()  # noqa: RUF001
    expect(board.page.get_by_role("gridcell")).to_have_count(20)
    board.paste("3300")
    board.button("Count the columns from 0").click()
    expect(board.transcript).to_have_text(["4", "4", "1", "1"])
    board.paste(f"{board.url}#game=connect4&moves=4,4,5,3,1&ply=4&tab=proof")
    expect(board.transcript).to_have_count(5)

    board.paste("4444444")
    expect(board.page.locator("#paste-problem")).to_contain_text("column 4 is full")
    board.paste("6k1/8/8/8/8/8/8/4K2R w Kq - 0 1")
    assert board.pieces() == STONES_OF_4453
    board.button("Open as Chess").click()
    expect(board.notice).to_contain_text("castling")
    assert board.pieces() == {"g8": "Black king", "e1": "White king", "h1": "White rook"}

    board.paste("Nf3 Nf6 Ng1 Ng8 " * 251)
    expect(board.page.locator("#paste-problem")).to_contain_text("1004 plies")


def test_a_shared_link_shows_the_same(board):
    board.open(game="chess", text="4k3/8/8/8/8/8/4P3/4K3 b - - 0 7 moves Kd7 e4 Kc6", tab="proof")
    board.keys("ArrowLeft", "f")
    pieces = board.pieces()
    board.button("Share").click()
    expect(board.notice).to_contain_text("copied")
    link = board.page.evaluate("navigator.clipboard.readText()")
    assert link == board.page.url

    board.page.goto("about:blank")
    board.page.goto(link)
    assert board.pieces() == pieces
    expect(board.transcript).to_have_text(["7… Kd7", "8. e4", "Kc6"])
    expect(board.page.get_by_role("gridcell").first).to_have_attribute("data-cell", "h1")


def test_a_bad_link_is_explained_and_its_text_stays_text(board):
    board.open(game="connect4", tab="proof")
    for fields, cause in [
        ({"game": "<img/src=icon.svg>"}, "<img/src=icon.svg>"),
        ({"game": "chess", "moves": "e4,<b>x</b>"}, "<b>x</b>"),
        ({"game": "tree", "text": "[1,2]"}, "no board for the game tree"),
        ({"game": "othello", "moves": "f5", "ply": "<i>2", "tab": "constructor"}, "no ply <i>2"),
    ]:
        board.open(**fields)
        expect(board.notice).to_contain_text(cause)
        expect(board.notice.locator("img, b, i")).to_have_count(0)


def test_a_late_answer_is_not_shown_on_another_position(board):
    """The browser gets the first position's answers, but the script only after the user's move."""
    board.page.add_init_script("""
        const realFetch = fetch;
        const released = new Promise((resolve) => (window.release = resolve));
        window.fetch = async (url, request) => {
          if (!url.endsWith("WatchSearch")) return realFetch(url, request);
          if (window.held) return new Promise(() => {});
          const answer = await (await realFetch(url, request)).arrayBuffer();
          window.held = true;
          await released;
          const body = new ReadableStream({
            start: (stream) => (stream.enqueue(new Uint8Array(answer)), stream.close()),
          });
          return new Response(body);
        };
    """)
    board.open(game="connect4")
    board.page.wait_for_function("() => window.held")
    board.click("a1")
    expect(board.page.locator("#turn")).to_have_text("O to move")
    board.page.evaluate("""async () => {
        release();
        for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
    }""")
    assert board.values.count() == 0
    assert board.sentence.inner_text() == "Searching…"


def test_leaving_a_position_frees_its_search(board, web_server):
    def cancelled():
        samples = metrics(web_server).items()
        return sum(n for name, n in samples if "WatchSearch" in name and "CANCELLED" in name)

    board.open(game="connect4:9x9", tab="proof")
    await_load(web_server, running=0, queued=0)
    before = cancelled()
    board.button("Probes").click()
    board.page.locator("#probe-time").select_option("1 min")
    for column in "55":
        expect(board.sentence).to_contain_text("depth")
        board.keys(column)
    board.button("Proof").click()
    await_load(web_server, running=0, queued=0)
    assert cancelled() >= before + 2


def test_a_token_is_asked_for_and_a_lost_server_is_named(page, start_server, tmp_path):
    (tmp_path / "tokens").write_text("open-sesame\n")
    server = start_server(*HTTP, "--token-file", tmp_path / "tokens")
    board = Board(page, url_of(server))
    page.goto(f"{board.url}#moves=4,4")
    board.button("Cancel").click()
    board.button("Try again").click()
    for token in ["wrong", "open-sesame"]:
        page.get_by_label("Token", exact=True).fill(token)
        expect(page.locator("#token-refused")).to_be_visible(visible=token != "wrong")
        board.button("Use token").click()
    expect(board.values).to_have_count(7)
    page.reload()
    expect(board.values).to_have_count(7)
    assert "sesame" not in page.url

    server.stop()
    board.click("a1")
    expect(board.notice).to_contain_text("cannot be reached")
    expect(board.values).to_have_count(0)


def test_it_works_behind_a_path_prefix(board):
    prefix, strays = f"{board.url}games/cutnode/", []

    def proxy(route):
        if route.request.url.startswith(prefix):
            route.continue_(url=route.request.url.replace(prefix, board.url))
        else:
            strays.append(route.request.url)
            route.abort()

    board.page.route(re.compile(""), proxy)
    board.page.goto(prefix)
    expect(board.values).to_have_count(7)
    assert (board.page.url, strays) == (f"{prefix}#game=connect4", [])
