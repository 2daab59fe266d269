// The artwork: stones and chess pieces, in a square of 100 units. board.css colours them.

/** @import { CellJson, PlayerJson } from "cutnode/v1/position_pb" */

import { svg } from "./dom.js";

/** @type {(x: number, y: number, radius: number) => string} */
const ball = (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0z`;

/** @type {(y: number, width: number, height: number) => string} A centred bar with round ends. */
const bar = (y, width, height) =>
  `M${50 - width / 2} ${y}h${width}a1 1 0 0 1 0 ${height}h${-width}a1 1 0 0 1 0 ${-height}z`;

/** @type {(width: number) => string} */
const foot = (width) => `M${50 - width / 2} 87v-4q0-7 7-7h${width - 14}q7 0 7 7v4z`;

/**
 * Filled shapes from back to front, and lines that are drawn on them.
 * @type {Record<string, {shapes: string[], lines?: string}>}
 */
const CHESSMEN = {
  p: { shapes: ["M36 76q7-11 8-25h12q1 14 8 25z", ball(50, 34, 12), bar(45, 20, 7), foot(44)] },
  r: {
    shapes: ["M33 76l4-37h26l4 37z", "M28 18h11v8h6v-8h10v8h6v-8h11v14l-8 8H36l-8-8z", foot(54)],
  },
  n: {
    shapes: [
      "M31 76c0-13 11-17 16-29-4 4-9 4-13 6-3 2-4 6-9 5s-9-6-7-10l13-21q3-5 9-7l1-9 10 8" +
        "c18 3 24 22 20 57z",
      foot(54),
    ],
    lines: "M37 32l-1 2M57 29q8 10 7 30",
  },
  b: {
    shapes: [
      "M35 76q6-5 7-13h16q1 8 7 13z",
      "M50 20c9 7 17 15 17 25q0 10-8 14H41q-8-4-8-14c0-10 8-18 17-25z",
      ball(50, 16, 5),
      bar(58, 22, 7),
      foot(50),
    ],
    lines: "M56 35l-7 11",
  },
  q: {
    shapes: [
      "M31 76L17 34l18 19-2-29 12 26 5-31 5 31 12-26-2 29 18-19-14 42z",
      [ball(16, 31, 5), ball(32, 21, 5), ball(50, 16, 5), ball(68, 21, 5), ball(84, 31, 5)].join(
        "",
      ),
      foot(54),
    ],
    lines: "M37 67q13-4 26 0",
  },
  k: {
    shapes: [
      "M46.5 9h7v7h7v7h-7v19h-7V23h-7v-7h7z",
      "M32 76c-3-10-14-16-14-27 0-15 22-18 32-5 10-13 32-10 32 5 0 11-11 17-14 27z",
      foot(54),
    ],
    lines: "M50 47v12M37 67q13-4 26 0",
  },
};

/** @type {Record<string, string>} */
const NAMES = { p: "pawn", r: "rook", n: "knight", b: "bishop", q: "queen", k: "king" };

// Connect Four's sides are called X and O, and their stones say so without colour.
/** @type {Record<string, string>} */
const EMBLEMS = { x: "M38 38l24 24M62 38L38 62", o: ball(50, 50, 14) };

/** @param {PlayerJson | undefined} player */
export function sideClass(player) {
  return player === "PLAYER_MIN" ? "second" : "first";
}

/** @param {CellJson} cell One that is not empty. */
export function drawPiece({ piece = "", player }) {
  const letter = piece.toLowerCase();
  const { shapes = [ball(50, 50, 40)], lines = EMBLEMS[letter] ?? "" } = CHESSMEN[letter] ?? {};
  return svg(
    "svg",
    { class: `piece ${sideClass(player)}`, viewBox: "0 0 100 100", "aria-hidden": "true" },
    ...shapes.map((d) => svg("path", { d })),
    svg("path", { class: "lines", d: lines }),
  );
}

/**
 * A small disc of a side's colour, to stand in text.
 * @param {PlayerJson | undefined} player
 */
export function drawSide(player) {
  return svg(
    "svg",
    { class: `side ${sideClass(player)}`, viewBox: "0 0 100 100", "aria-hidden": "true" },
    svg("path", { d: ball(50, 50, 44) }),
  );
}

/** @param {CellJson} cell Empty for a stone. */
export function pieceName({ piece = "" }) {
  return NAMES[piece.toLowerCase()] ?? "";
}
