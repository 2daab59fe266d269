// What stands beside the board on every tab: the verdict on the position, and the game's moves.

/** @import { SearchResultJson } from "cutnode/v1/search_pb" */
/** @import { Description, Game, Step } from "./game.js" */

import { button, byId, html, refill } from "./dom.js";
import { markBadge, moveNumber, nodeCount, notationOf, sideName, valueBadge } from "./notation.js";
import { drawSide } from "./pieces.js";

const verdict = byId("verdict", HTMLElement);
const turn = byId("turn", HTMLElement);
const effort = byId("effort", HTMLElement);
const sentence = byId("sentence", HTMLElement);
const line = byId("line", HTMLElement);
const transcript = byId("transcript", HTMLElement);

export function clearVerdict() {
  verdict.ariaBusy = "true";
  for (const part of [effort, sentence, line]) part.replaceChildren();
}

/** @param {Description} description */
export function showTurn(description) {
  const { gameOver, player, sideToMove, game, rows = [] } = description;
  turn.replaceChildren(...(gameOver ? ["Game over"] : [drawSide(player), `${sideToMove} to move`]));
  if (game !== "othello") return;
  const cells = rows.flatMap((row) => row.cells ?? []);
  const counts = /** @type {const} */ (["PLAYER_MAX", "PLAYER_MIN"]).map((side) => {
    const discs = cells.filter((cell) => cell.piece && cell.player === side).length;
    const title = `${sideName(description, side)} has ${discs}`;
    return html("span", { class: "quiet", role: "img", title }, drawSide(side), String(discs));
  });
  turn.append(...counts);
}

/**
 * Words in the place of a result.
 * @param {string} text
 * @param {boolean} busy Whether the server is working.
 */
export function showStatus(text, busy) {
  sentence.replaceChildren(html("span", { class: "quiet" }, text));
  verdict.ariaBusy = String(busy);
}

export function showIdle() {
  verdict.ariaBusy = "false";
}

/**
 * @param {SearchResultJson} result Final, or the best so far.
 * @param {Description} description
 */
export function showResult(result, description) {
  const { outcome, stats, book, stopReason = "STOP_REASON_UNSPECIFIED" } = result;
  verdict.ariaBusy = String(stopReason === "STOP_REASON_UNSPECIFIED");
  if (description.gameOver) return sentence.replaceChildren(outcome?.summary ?? "");
  sentence.replaceChildren(valueBadge(result, description), " ", outcome?.summary ?? "");
  const source = book ? "from the book" : nodeCount(stats?.nodes);
  effort.textContent = `${outcome?.proven ? "Proven" : "Estimated"}, ${source}`;
}

/**
 * Gives a function that shows a best line. Its moves' names take a call each, so while one line is
 * being named, only the latest of the others waits.
 * @param {Step} step
 * @param {Description} description
 * @param {AbortSignal} signal
 */
export function lineWriter(step, description, signal) {
  /** @type {Step[]} */
  const named = [];
  /** @type {string[] | undefined} */
  let waiting;
  let writing = false;

  /** @param {string[]} moves */
  async function write(moves) {
    const words = [];
    for (const [index, move] of moves.entries()) {
      let next = named[index];
      if (next?.position.moves.at(-1) !== move) {
        next = (named[index - 1] ?? step).after(move);
        named.splice(index, Infinity, next);
      }
      const { lastMove } = await next.describe(signal);
      words.push(`${moveNumber(description, index, index === 0)}\u00a0${lastMove?.label}`.trim());
    }
    line.textContent = words.join(" ");
  }

  return async (/** @type {string[]} */ moves) => {
    waiting = moves;
    if (writing || notationOf(description.game).lines.pvLimit === 1) return;
    writing = true;
    while (waiting) {
      const next = waiting;
      waiting = undefined;
      // The search reports a lost server. A line without names is only left out.
      await write(next).catch(() => signal.aborted || line.replaceChildren());
    }
    writing = false;
  };
}

/**
 * A move as the page lists it: with its number in chess, and else with its side's colour.
 * @param {Game} game
 * @param {number} ply Of the position that it leads to.
 * @param {boolean} leading Whether it begins a line.
 */
export function writeMove(game, ply, leading) {
  const start = game.at(0).description ?? {};
  const { description, review, position } = game.at(ply);
  const label = description?.lastMove?.label ?? position.moves.at(-1) ?? "";
  const number = moveNumber(start, ply - 1, leading);
  const mover = game.at(ply - 1).description?.player;
  const prefix = number ? [html("span", { class: "quiet" }, number), " "] : [];
  if (mover && !moveNumber(start, 0, true))
    return [drawSide(mover), label, markBadge(review?.mark)];
  return [...prefix, label, markBadge(review?.mark)];
}

/**
 * @param {Game} game
 * @param {number} current The ply that the board shows.
 * @param {(ply: number) => void} goTo
 */
export function showTranscript(game, current, goTo) {
  const moves = game.steps.slice(1).map((_, index) => {
    const ply = index + 1;
    const attributes = { "data-key": ply, "aria-current": String(ply === current) };
    // One stop for the Tab key is enough, since the arrow keys step through the game.
    const tabindex = ply === Math.max(current, 1) ? 0 : -1;
    return button({ ...attributes, tabindex }, () => goTo(ply), ...writeMove(game, ply, ply === 1));
  });
  refill(transcript, moves);
  const shown = moves[Math.max(current - 1, 0)];
  if (!shown) return;
  const above = shown.offsetTop - transcript.scrollTop;
  if (above < 0 || above + shown.offsetHeight > transcript.clientHeight) {
    transcript.scrollTop = shown.offsetTop - (transcript.clientHeight - shown.offsetHeight) / 2;
  }
}
