// A game as a list of positions. The server reads the text and applies the rules.

/** @import { PositionJson } from "cutnode/v1/position_pb" */
/** @import { DescribePositionResponseJson, ReviewResponseJson } from "cutnode/v1/service_pb" */

import { CallError, describePosition, review } from "./api.js";
import { NOTATIONS } from "./notation.js";

/** @typedef {DescribePositionResponseJson} Description */

// Each position is sent with all the moves before it, so the traffic grows with the square of this.
const MAX_PLIES = 1000;

/** A position of a game. What is learnt about it is kept here, so no other position can get it. */
export class Step {
  /** @type {Description | undefined} */
  description;
  /** @type {ReviewResponseJson | undefined} The judgement of the move that led here. */
  review;

  /** @param {{game: string, text?: string, moves: string[]}} position */
  constructor(position) {
    this.position = position;
  }

  /** @param {AbortSignal} signal */
  async describe(signal) {
    this.description ??= await describePosition({ position: this.position }, signal);
    signal.throwIfAborted();
    return this.description;
  }

  /** @param {string} move */
  after(move) {
    return new Step({ ...this.position, moves: [...this.position.moves, move] });
  }
}

/** Never changes: a move gives a new game, which shares the earlier steps. */
export class Game {
  /** @param {Step[]} steps The start, then the position after each ply. */
  constructor(steps) {
    this.steps = steps;
    this.length = steps.length - 1;
    this.end = this.at(this.length);
    this.name = this.end.position.game;
  }

  /** @param {number} ply */
  at(ply) {
    const step = this.steps[ply];
    if (!step) throw new RangeError(`the game has no ply ${ply}`);
    return step;
  }

  /** @param {number} ply */
  upTo(ply) {
    return ply === this.length ? this : new Game(this.steps.slice(0, ply + 1));
  }

  /** @param {string} move */
  after(move) {
    return new Game([...this.steps, this.end.after(move)]);
  }
}

/**
 * Reads a position in any notation, with the moves that led to it if it has them.
 * @param {PositionJson} position
 * @param {AbortSignal} signal
 */
export async function readGame(position, signal) {
  const read = await describePosition({ position }, signal);
  const { game = "", warnings = [] } = read;
  if (!read.rows?.length) throw refusal(`this page has no board for the game ${game}`);

  const { start, moves } = read.lastMove
    ? await historyOf(position, signal)
    : { start: read.position, moves: [] };
  const usual = new Step({ game, moves: [] });
  const isUsual = !start || start === (await usual.describe(signal)).position;
  const first = isUsual ? usual : new Step({ game, text: start, moves: [] });
  await first.describe(signal);
  const whole = moves.reduce((before, move) => before.after(move), new Game([first]));
  return { game: whole, warnings };
}

/**
 * A review names each move of a game and the position before it. With no time, it is instant.
 * @param {PositionJson} position
 * @param {AbortSignal} signal
 */
async function historyOf(position, signal) {
  const options = /** @type {const} */ ({
    timeLimit: "0s",
    pvLimit: 1,
    noBook: true,
    priority: "PRIORITY_INTERACTIVE",
  });
  const moves = [];
  let start;
  for await (const { number = 0, played, result } of review({ position, options }, signal)) {
    if (number > MAX_PLIES) {
      throw refusal(`the game has ${number} plies, and this page opens at most ${MAX_PLIES}`);
    }
    moves.unshift(played?.move ?? "");
    start = result?.position;
  }
  return { start, moves };
}

/**
 * The ways in which the server does read a text that it has refused. They are for the user to
 * choose from, since a slip in one game's notation may be right in another's.
 * @param {PositionJson} refused
 * @param {string} reason It names a board's size, if that was the trouble.
 * @param {AbortSignal} signal
 */
export async function otherReadings(refused, reason, signal) {
  const sized = [...reason.matchAll(/connect4:(\d+)x(\d+)/g)].map(([game, columns, rows]) => ({
    label: `Open as ${columns} × ${rows}`,
    position: { ...refused, game },
  }));
  const candidates = [
    ...sized,
    { label: "Count the columns from 0", position: { ...refused, columnsFrom: 0 } },
    ...NOTATIONS.filter(({ family }) => family !== refused.game).map(({ family, title }) => ({
      label: `Open as ${title}`,
      position: { ...refused, game: family },
    })),
  ];
  const outcomes = await Promise.allSettled(
    candidates.map(({ position }) => describePosition({ position }, signal)),
  );
  return candidates.filter((_, index) => outcomes[index]?.status === "fulfilled");
}

/** @param {string} message */
function refusal(message) {
  return new CallError("invalid_argument", message);
}

/** @param {unknown} error */
export function isBadInput(error) {
  return error instanceof CallError && error.code === "invalid_argument";
}
