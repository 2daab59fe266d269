// The tab Review: judges each move of the game, and draws how the advantage went.

/** @import { Game } from "./game.js" */
/** @import { Score } from "./notation.js" */

import { review } from "./api.js";
import { button, byId, html, refill, svg } from "./dom.js";
import { MARKS, notationOf, sideName, valueBadge } from "./notation.js";
import { drawSide } from "./pieces.js";
import { writeMove } from "./summary.js";

const graph = byId("graph", SVGElement);
const tally = byId("tally", HTMLElement);
const faults = byId("faults", HTMLElement);
export const reviewTime = byId("review-time", HTMLSelectElement);

// The graph's viewBox, and the margin around what is plotted.
const WIDTH = 400;
const HEIGHT = 120;
const MARGIN = 10;

/** @param {Game} game */
export function unreviewed(game) {
  return game.steps.slice(1).filter((step) => !step.review).length;
}

/**
 * Judges the moves that have no judgement yet. The server works from the last back.
 * @param {Game} game
 * @param {() => void} onProgress
 * @param {AbortSignal} signal
 */
export async function reviewGame(game, onProgress, signal) {
  if (unreviewed(game) === 0) return;
  const request = {
    position: game.end.position,
    options: { timeLimit: reviewTime.value, pvLimit: 1, movesPvLimit: 1 },
    lastMove: game.steps.findLastIndex((step) => !step.review),
  };
  for await (const judgement of review(request, signal)) {
    game.at(judgement.number ?? 0).review = judgement;
    onProgress();
    if (unreviewed(game) === 0) return;
  }
}

/**
 * @param {Game} game
 * @param {number} current The ply that the board shows.
 * @param {(ply: number) => void} goTo
 */
export function showReview(game, current, goTo) {
  byId("no-review", HTMLElement).hidden = game.length > 0;
  byId("review-body", HTMLElement).hidden = game.length === 0;
  if (game.length === 0) return;
  drawGraph(game, current, goTo);
  showTally(game);
  const marked = [...game.steps.keys()].filter((ply) => MARKS[game.at(ply).review?.mark ?? ""]);
  refill(
    faults,
    marked.map((ply) => {
      const attributes = { "data-key": ply, "aria-current": String(ply === current) };
      return button(attributes, () => goTo(ply), ...writeFault(game, ply));
    }),
  );
}

/** @param {Game} game */
function showTally(game) {
  const left = unreviewed(game);
  tally.ariaBusy = String(left > 0);
  if (left > 0) return tally.replaceChildren(`Reviewed ${game.length - left} of ${game.length}…`);
  const lines = /** @type {const} */ (["PLAYER_MAX", "PLAYER_MIN"]).map((player) => {
    const own = game.steps.filter((step) => step.review?.player === player);
    const counts = Object.entries(MARKS).flatMap(([mark, { name, plural }]) => {
      const count = own.filter((step) => step.review?.mark === mark).length;
      return count > 0 ? `${count} ${count === 1 ? name : plural}` : [];
    });
    const side = sideName(game.at(0).description ?? {}, player);
    const text = counts.reverse().join(", ") || "no fault found";
    return html("div", {}, drawSide(player), `${side}: ${text}`);
  });
  tally.replaceChildren(...lines);
}

/**
 * The move and its value, then the best move and its value.
 * @param {Game} game
 * @param {number} ply
 */
function writeFault(game, ply) {
  const { played, result, player } = game.at(ply).review ?? {};
  const before = game.at(ply - 1).description ?? { game: game.name, player };
  const count = game.name === "chess" ? "" : `${ply}. `; // A move of chess has its own number.
  const best = before.moves?.find(({ move }) => move === result?.bestMove);
  return [
    html("span", {}, html("span", { class: "quiet" }, count), ...writeMove(game, ply, true)),
    valueBadge(played, before),
    html("span", {}, html("span", { class: "quiet" }, "best"), ` ${best?.label ?? ""}`),
    valueBadge(result, before),
  ];
}

/**
 * The value after each ply, for the first player. The scale gives small leads more room.
 * @param {Game} game
 */
function pointsOf(game) {
  const [slight, crushing] = notationOf(game.name).leads;
  return game.steps.flatMap((step, ply) => {
    const judgement = ply === 0 ? game.at(1).review : step.review;
    /** @type {Score | undefined} */
    const score = ply === 0 ? judgement?.result : judgement?.played;
    if (!judgement || !score) return [];
    const value = Number(score.estimate ?? 0) * (judgement.player === "PLAYER_MIN" ? -1 : 1);
    const height = Math.asinh(value / slight) / Math.asinh(crushing / slight);
    const y = HEIGHT / 2 - Math.max(-1, Math.min(1, height)) * (HEIGHT / 2 - MARGIN);
    return { x: xOf(game, ply), y, exact: score.exact, mark: MARKS[step.review?.mark ?? ""] };
  });
}

/** @type {(game: Game, ply: number) => number} */
const xOf = (game, ply) => MARGIN + (ply / game.length) * (WIDTH - 2 * MARGIN);

/**
 * @param {Game} game
 * @param {number} current
 * @param {(ply: number) => void} goTo
 */
function drawGraph(game, current, goTo) {
  const points = pointsOf(game);
  const start = game.at(0).description ?? {};
  const middle = HEIGHT / 2;
  const outline = points.map(({ x, y }) => `L${x} ${y}`).join("");
  const area = `M${points[0]?.x ?? 0} ${middle}${outline}V${middle}z`;
  // An inner <svg> clips the area to one side of the axis.
  const half = (/** @type {string} */ side, /** @type {number} */ y) =>
    svg(
      "svg",
      { y, width: WIDTH, height: middle, viewBox: `0 ${y} ${WIDTH} ${middle}` },
      svg("path", { class: `area ${side}`, d: area }),
    );
  const curve = (/** @type {boolean} */ proven) => {
    const segments = points.map((to, index) => {
      const from = points[index - 1];
      if (!from || Boolean(from.exact && to.exact) !== proven) return "";
      return `M${from.x} ${from.y}L${to.x} ${to.y}`;
    });
    return svg("path", { class: proven ? "curve" : "curve dashed", d: segments.join("") });
  };

  graph.replaceChildren(
    half("first", 0),
    half("second", middle),
    svg("path", { class: "axis", d: `M0 ${middle}H${WIDTH}` }),
    svg("text", { x: MARGIN, y: 18 }, `${sideName(start, "PLAYER_MAX")} leads`),
    svg("text", { x: MARGIN, y: HEIGHT - 10 }, `${sideName(start, "PLAYER_MIN")} leads`),
    svg("path", { class: "cursor", d: `M${xOf(game, current)} 0V${HEIGHT}` }),
    curve(true),
    curve(false),
    ...points.flatMap(({ x, y, mark }) =>
      mark ? svg("circle", { class: mark.name, cx: x, cy: y, r: 4 }) : [],
    ),
  );
  graph.onpointerdown = ({ clientX }) => {
    const { left, width } = graph.getBoundingClientRect();
    const x = ((clientX - left) / width) * WIDTH;
    goTo(Math.round(((x - MARGIN) / (WIDTH - 2 * MARGIN)) * game.length));
  };
}
