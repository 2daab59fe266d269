// How each game's values and moves are written for its players. There are no rules here.

/** @import { MoveScoreJson } from "cutnode/v1/analysis_pb" */
/** @import { PlayerJson } from "cutnode/v1/position_pb" */
/** @import { Description } from "./game.js" */

import { html } from "./dom.js";

/**
 * What a search says of a move or of a position.
 * @typedef {Omit<MoveScoreJson, "move">} Score
 */

/**
 * @typedef {object} Notation
 * @property {string} family The game's name without its size.
 * @property {string} title
 * @property {string} example Of what may be pasted.
 * @property {boolean} forFirstPlayer Whether values are from White's side, and not the mover's.
 * @property {{pvLimit: number, movesPvLimit: number}} lines What to ask for, to show the best line.
 * @property {[number, number]} leads A slight lead and a crushing one, for the scale of a graph.
 * @property {(value: number) => string} number
 * @property {(score: Score, sign: number) => string | undefined} proven The text, if it is proven.
 * @property {(score: Score, sign: number) => string} estimated
 */

// In chess a mate in p plies is worth MATE - p, and an estimate is at most MAX_CENTIPAWNS.
const MATE = 32767;
export const MAX_CENTIPAWNS = 32000;

/** @type {Notation} */
const CONNECT_FOUR = {
  family: "connect4",
  title: "Connect Four",
  example: "The columns played, such as 4453, a board, or a link",
  forFirstPlayer: false,
  // The book gives a value at once, but its line would have to be searched for.
  lines: { pvLimit: 1, movesPvLimit: 1 },
  leads: [0.5, 20],
  number: (value) => signed(value, 0),
  proven({ lower = 0, upper = 0, exact, outcome }) {
    if (!outcome?.proven) return undefined;
    const moves = `${exact ? "" : "≤"}${outcome.moves}`;
    if (lower > 0) return `Win in ${moves}`;
    if (upper < 0) return `Loss in ${moves}`;
    if (exact) return "Draw";
    return lower === 0 ? "Draw or win" : "Draw or loss";
  },
  estimated: ({ estimate = 0 }) => signed(Number(estimate), 2),
};

/** @type {Notation} */
const OTHELLO = {
  family: "othello",
  title: "Othello",
  example: "Moves such as f5d6c3, a board, or a game in GGF or PGN",
  forFirstPlayer: false,
  lines: { pvLimit: 8, movesPvLimit: 1 },
  leads: [8, 64],
  number: (value) => signed(value, 0),
  proven({ lower = 0, upper = 0, exact, outcome }) {
    if (!outcome?.proven) return undefined;
    if (exact) return signed(lower, 0);
    return lower >= 0 ? `≥${signed(lower, 0)}` : `≤${signed(upper, 0)}`;
  },
  estimated: ({ estimate = 0 }) => signed(Number(estimate), 1),
};

/** @type {Notation} */
const CHESS = {
  family: "chess",
  title: "Chess",
  example: "Moves such as 1. e4 e5, a FEN, or a game in PGN",
  forFirstPlayer: true,
  // The search runs to its limit, which leaves no time to complete a line afterwards.
  lines: { pvLimit: 8, movesPvLimit: 8 },
  leads: [150, 1200],
  number(value) {
    if (Math.abs(value) <= MAX_CENTIPAWNS) return signed(value / 100, 2);
    return mateIn(Math.sign(value) * Math.ceil((MATE - Math.abs(value)) / 2));
  },
  proven({ lower = 0, upper = 0, exact, mate = 0 }, sign) {
    if (lower > 0 || upper < 0) return mateIn(sign * mate);
    return exact ? "Draw" : undefined;
  },
  estimated: ({ estimate = 0, mate }, sign) =>
    mate ? `~${mateIn(sign * mate)}` : CHESS.number(sign * Number(estimate)),
};

export const NOTATIONS = [CONNECT_FOUR, OTHELLO, CHESS];

/** @param {string} game Such as "connect4:8x7". */
export function notationOf(game = "") {
  return NOTATIONS.find(({ family }) => family === game.split(":")[0]) ?? CONNECT_FOUR;
}

/**
 * What to multiply a value of the side to move by, before it is shown.
 * @param {Description} description
 */
export function signOf({ game, player }) {
  return notationOf(game).forFirstPlayer && player === "PLAYER_MIN" ? -1 : 1;
}

/**
 * A value as it is shown everywhere: filled if proven, and outlined if estimated. It is empty if
 * the search has not looked at the move yet.
 * @param {Score | undefined} score
 * @param {Description} description The position in which the move is made.
 */
export function valueBadge(score, description) {
  const notation = notationOf(description.game);
  const sign = signOf(description);
  const proven = score && notation.proven(score, sign);
  if (!score || !(proven || score.depth)) return html("span", { class: "value" });

  const { lower = 0, upper = 0 } = score;
  const result = lower > 0 ? "win" : upper < 0 ? "loss" : "draw";
  const [first = "", ...rest] = (proven ?? notation.estimated(score, sign)).split(" ");
  return html(
    "span",
    {
      class: proven ? `value proven ${result}` : "value estimated",
      title: score.outcome?.summary ?? "",
    },
    html("b", {}, first),
    ...(rest.length > 0 ? [" ", html("span", {}, rest.join(" "))] : []),
  );
}

/**
 * The test "value >= gamma" as the question that it is in chess, if it asks for a mate.
 * @param {number} gamma
 * @param {Description} description
 */
export function mateTest(gamma, { game, sideToMove, opponent }) {
  if (notationOf(game) !== CHESS || Math.abs(gamma) <= MAX_CENTIPAWNS) return undefined;
  const moves = Math.floor((gamma > 0 ? MATE - gamma + 1 : MATE + gamma - 1) / 2);
  return `${gamma > 0 ? sideToMove : opponent} mates in ${moves}?`;
}

/**
 * The number that chess writes before a move, such as "12." or "12…". Other games have none.
 * @param {Description} start A position whose text is a FEN.
 * @param {number} plies How many moves lie between it and this one.
 * @param {boolean} leading Whether the move begins a line. Black's has a number only then.
 */
export function moveNumber(start, plies, leading) {
  if (notationOf(start.game) !== CHESS) return "";
  // A FEN may be followed by the moves that matter for a repetition.
  const [, side, , , , number, , ...trail] = (start.position ?? "").split(" ");
  const ply = 2 * Number(number) + Number(side === "b") + trail.length + plies;
  if (ply % 2 === 0) return `${ply / 2}.`;
  return leading ? `${(ply - 1) / 2}…` : "";
}

/**
 * @param {Description} description
 * @param {PlayerJson | undefined} player
 */
export function sideName(description, player) {
  return (player === description.player ? description.sideToMove : description.opponent) ?? "";
}

/** @type {Record<string, {name: string, plural: string, symbol: string}>} */
export const MARKS = {
  MARK_INACCURACY: { name: "inaccuracy", plural: "inaccuracies", symbol: "?!" },
  MARK_MISTAKE: { name: "mistake", plural: "mistakes", symbol: "?" },
  MARK_BLUNDER: { name: "blunder", plural: "blunders", symbol: "??" },
};

/** @param {string | undefined} mark */
export function markBadge(mark = "") {
  const { name = "", symbol = "" } = MARKS[mark] ?? {};
  return html("span", { class: `mark ${name}`, title: name }, symbol);
}

const COMPACT = new Intl.NumberFormat("en", { notation: "compact" });

/** @param {string | number | undefined} number */
export function compact(number = 0) {
  return COMPACT.format(Number(number));
}

/** @param {string | undefined} nodes */
export function nodeCount(nodes) {
  return `${compact(nodes)} ${nodes === "1" ? "node" : "nodes"}`;
}

/**
 * @param {number} value
 * @param {number} decimals
 */
function signed(value, decimals) {
  const size = Math.abs(value).toFixed(decimals);
  return Number(size) === 0 ? size : `${value > 0 ? "+" : "−"}${size}`;
}

/** @param {number} moves Negative if Black mates. */
function mateIn(moves) {
  return moves < 0 ? `#−${-moves}` : `#${moves || ""}`;
}
