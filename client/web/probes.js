// The tab Probes: MTD(f)'s null-window searches of the position, and the bounds that they leave.

/** @import { ProbeJson, SearchResultJson } from "cutnode/v1/search_pb" */
/** @import { Description } from "./game.js" */
/** @import { Scene } from "./main.js" */

import { watchSearch } from "./api.js";
import { byId, eachFrame, html, svg } from "./dom.js";
import { MAX_CENTIPAWNS, compact, mateTest, notationOf, sideName, signOf } from "./notation.js";
import { showResult, showStatus } from "./summary.js";

const table = byId("probe-rows", HTMLElement);
const note = byId("probe-note", HTMLElement);
const horizon = byId("horizon", HTMLSelectElement);
const probeTime = byId("probe-time", HTMLSelectElement);

// Probe.depth of a probe that looks to the end of the game.
const TO_THE_END = 0;

export function clearProbes() {
  for (const part of [table, note, horizon]) part.replaceChildren();
  horizon.onchange = null;
}

/** @param {Scene} scene */
export async function watchProbes({ step, description, board, signal }) {
  if (description.gameOver) return;
  /** @type {ProbeJson[]} By number. It has gaps where progress was missed, until the result. */
  const probes = [];
  /** @type {SearchResultJson} */
  let latest = {};
  /** @type {number | undefined} The depth that the user has chosen to see. */
  let chosen;

  const paint = eachFrame(signal, (/** @type {SearchResultJson} */ result) => {
    showResult(result, description);
    board.showScores([{ ...result, move: result.bestMove }]);
    const depths = depthsOf(probes, result, description);
    const depth = chosen ?? depths[0] ?? TO_THE_END;
    offerDepths(depths, depth);
    const series = probes.filter((probe) => (probe.depth ?? TO_THE_END) === depth);
    showSeries(series, depth, result, description);
  });
  horizon.onchange = () => {
    chosen = Number(horizon.value);
    paint(latest);
  };

  showStatus("Searching…", true);
  // Cold, or the book and the table would answer before there is anything to see.
  const options = { cold: true, timeLimit: probeTime.value, pvLimit: 1 };
  for await (const update of watchSearch({ position: step.position, options }, signal)) {
    latest = update.result ?? update.progress ?? {};
    // The result lists the probes from the first. Progress has only the last so far.
    const first = update.result ? 0 : Number(latest.stats?.probes ?? 0) - 1;
    latest.probes?.forEach((probe, index) => (probes[first + index] = probe));
    paint(latest);
  }
}

/**
 * The depths that were probed, the most telling first. Probes to the end of a game of chess ask for
 * a mate, and tell nothing unless they prove the outcome.
 * @param {ProbeJson[]} probes
 * @param {SearchResultJson} result
 * @param {Description} description
 */
function depthsOf(probes, result, description) {
  const depths = new Set(probes.flatMap(({ depth = TO_THE_END }) => depth));
  const telling = description.game !== "chess" || result.outcome?.proven;
  const solving = depths.delete(TO_THE_END) && telling;
  return [...(solving ? [TO_THE_END] : []), ...[...depths].sort((a, b) => b - a)];
}

/**
 * @param {number[]} depths
 * @param {number} shown
 */
function offerDepths(depths, shown) {
  if (depths.length !== horizon.length) {
    const name = (depth = 0) => (depth === TO_THE_END ? "the end" : `depth ${depth}`);
    horizon.replaceChildren(...depths.map((depth) => new Option(name(depth), String(depth))));
  }
  horizon.value = String(shown);
}

/**
 * @param {ProbeJson[]} series The probes of one depth.
 * @param {number} depth
 * @param {SearchResultJson} result
 * @param {Description} description
 */
function showSeries(series, depth, result, description) {
  const { number, forFirstPlayer } = notationOf(description.game);
  const sign = signOf(description);
  const [atLeast, atMost] = sign > 0 ? ["≥", "≤"] : ["≤", "≥"];
  const write = (/** @type {number} */ value) => number(sign * value);
  const place = scaleOf(series.flatMap(({ gamma = 0, value = 0 }) => [sign * gamma, sign * value]));

  let lower = -Infinity;
  let upper = Infinity;
  const rows = series.map(({ gamma = 0, value = 0, nodes }) => {
    const failedHigh = value >= gamma;
    // A selective search may contradict its earlier bounds. The server then keeps those.
    const bound = Math.max(lower, Math.min(upper, value));
    if (failedHigh) lower = bound;
    else upper = bound;
    const bar = drawBounds(place(sign * lower), place(sign * upper), place(sign * gamma));
    const mate = mateTest(gamma, description);
    if (mate) return row(mate, failedHigh === gamma > 0 ? "yes" : "no", bar, compact(nodes));
    const answer = failedHigh ? `yes, ${atLeast} ${write(value)}` : `no, ${atMost} ${write(value)}`;
    return row(`${atLeast} ${write(gamma)}?`, answer, bar, compact(nodes));
  });
  if (depth === TO_THE_END && result.exact && rows.length > 0) {
    const { value = 0, stats } = result;
    const bar = drawBounds(place(sign * value), place(sign * value));
    rows.push(row("Value", write(value), bar, compact(stats?.nodes)));
  }
  table.replaceChildren(...rows);
  table.className = depth === TO_THE_END ? "solving" : "deepening";

  const side = sideName(description, forFirstPlayer ? "PLAYER_MAX" : description.player);
  if (rows.length === 0) {
    note.textContent = result.exact ? "The value was plain without a probe." : "";
  } else if (depth === TO_THE_END) {
    note.textContent = `These bounds on the value for ${side} are proven.`;
  } else {
    const unit = forFirstPlayer ? "pawns" : "the evaluation's own units";
    note.textContent = `These bound only the estimate for ${side} at depth ${depth}, in ${unit}.`;
  }
}

/** @param {...(Node | string)} cells */
function row(...cells) {
  return html("tr", {}, ...cells.map((cell) => html("td", {}, cell)));
}

/**
 * Gives each value its place, from 0 to 100. A mate is worth so much that beside it all else would
 * be one point, so where there is one, the values are spaced evenly.
 * @param {number[]} values
 * @returns {(value: number) => number}
 */
function scaleOf(values) {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  const evenly = sorted.some((value) => Math.abs(value) > MAX_CENTIPAWNS);
  const measure = (value = 0) => (evenly ? sorted.filter((other) => other < value).length : value);
  const [low, high] = [measure(sorted[0]), measure(sorted.at(-1))];
  return (value) => {
    if (!Number.isFinite(value)) return value < 0 ? 0 : 100;
    const share = high > low ? (measure(value) - low) / (high - low) : 0.5;
    return 8 + 84 * Math.max(0, Math.min(1, share));
  };
}

/**
 * A bar over the values that are still possible, and a tick at the one that was tested.
 * @param {number} one
 * @param {number} other
 * @param {number} [tested]
 */
function drawBounds(one, other, tested) {
  const line = (/** @type {string} */ name, x1 = 0, x2 = 0, y1 = "50%", y2 = "50%") =>
    svg("line", { class: name, x1: `${x1}%`, x2: `${x2}%`, y1, y2 });
  const drawing = svg("svg", { "aria-hidden": "true" }, line("track", 0, 100));
  drawing.append(line("bounds", one, other));
  if (tested !== undefined) drawing.append(line("tested", tested, tested, "10%", "90%"));
  return drawing;
}
