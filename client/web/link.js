// The page's address, which holds the game: #game=chess&moves=e2e4,e7e5&ply=1
//
// It is all in the fragment, which a browser sends to no server.

/** @import { Game } from "./game.js" */

// A browser lets a page change its address only so often, which a held key exceeds.
const RETRY_MS = 1000;
let retry = 0;

/**
 * @param {Game} game
 * @param {number} ply
 * @param {Record<string, string>} settings Those that are empty are left out.
 */
export function writeLink(game, ply, settings) {
  const { text = "", moves } = game.end.position;
  const fields = Object.entries({
    game: game.name,
    text,
    moves: moves.join(","),
    ply: ply < game.length ? String(ply) : "",
    ...settings,
  });
  const query = new URLSearchParams(fields.filter(([, value]) => value !== ""));
  return `#${String(query).replace(/%2C|%2F|%3A/g, decodeURIComponent)}`;
}

/** @param {string} fragment With its #. */
export function readLink(fragment) {
  const fields = Object.fromEntries(new URLSearchParams(fragment.slice(1)));
  const { game = "connect4", text, moves, ...settings } = fields;
  return { position: { game, text, moves: moves ? moves.split(",") : [] }, settings };
}

/**
 * @param {string} fragment
 * @param {boolean} keepOld Whether the Back button shall return to the present address.
 */
export function showLink(fragment, keepOld) {
  forgetLink();
  if (fragment === location.hash) return;
  try {
    history[keepOld ? "pushState" : "replaceState"](null, "", fragment);
  } catch {
    // Some browsers throw, and others do nothing.
  }
  if (fragment !== location.hash) retry = setTimeout(showLink, RETRY_MS, fragment, keepOld);
}

/** Gives up an address that is still to be shown. */
export function forgetLink() {
  clearTimeout(retry);
}
