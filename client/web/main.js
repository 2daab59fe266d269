// The analysis board: holds the game, the ply and the tab, and starts the calls that they need.
//
// Whenever one of them changes, the old calls are aborted and their answers are cleared. An aborted
// call gives nothing more, so no answer can appear on another position.

/** @import { PositionJson } from "cutnode/v1/position_pb" */
/** @import { Description, Game, Step } from "./game.js" */

import { analyse, clearAnalysis, level, oppose, userSide } from "./analysis.js";
import { search } from "./api.js";
import { Board } from "./board.js";
import {
  acceptText,
  askForText,
  explain,
  refuseText,
  setUpDialogs,
  tell,
  withdraw,
} from "./dialogs.js";
import { byId, eachFrame } from "./dom.js";
import { isBadInput, otherReadings, readGame } from "./game.js";
import { forgetLink, readLink, showLink, writeLink } from "./link.js";
import { NOTATIONS, notationOf } from "./notation.js";
import { clearProbes, watchProbes } from "./probes.js";
import { clearProof, offerProof } from "./proof.js";
import { reviewGame, reviewTime, showReview, unreviewed } from "./review.js";
import * as summary from "./summary.js";

/**
 * A position on show, which a tab works on until the signal is aborted.
 * @typedef {object} Scene
 * @property {Game} game
 * @property {Step} step
 * @property {Description} description
 * @property {Board} board
 * @property {(move: string) => void} play
 * @property {AbortSignal} signal
 */

/** @type {Record<string, (scene: Scene) => Promise<void>>} */
const TABS = {
  analyse,
  play: oppose,
  // The review has the server to itself until it is done.
  review: async (scene) =>
    unreviewed(scene.game) > 0 ? summary.showStatus("Reviewing the game…", true) : analyse(scene),
  probes: watchProbes,
  proof: offerProof,
};

// A browser has six connections to a server, and the search and the best line need one each.
const CALLS_AT_ONCE = 4;

/** Work of which only the latest is wanted. */
class Task {
  #controller = new AbortController();

  /**
   * @param {(signal: AbortSignal) => Promise<void>} work
   * @param {() => void} again What the user may try if it fails.
   */
  start(work, again = restart) {
    this.stop();
    const { signal } = (this.#controller = new AbortController());
    work(signal).catch((error) => {
      if (signal.aborted) return;
      summary.showIdle();
      tell("problem", [explain(error)], [{ label: "Try again", act: again }]);
    });
  }

  stop() {
    this.#controller.abort();
  }
}

const tasks = { open: new Task(), position: new Task(), game: new Task(), undo: new Task() };
const board = new Board(play);
const size = byId("size", HTMLSelectElement);

/** @type {Game} Unset until the first has been read, and the controls are inert until then. */
let game;
let ply = 0;
let tab = "analyse";
let flipped = false;

/**
 * @param {Game} next
 * @param {number} nextPly
 */
function show(next, nextPly = next.length) {
  const losesMoves = game !== undefined && !next.steps.includes(game.end);
  const changed = next !== game;
  [game, ply] = [next, nextPly];
  showLink(link(), losesMoves);
  if (changed) studyGame();
  showPosition();
}

function restart() {
  withdraw("problem");
  showLink(link(), false);
  studyGame();
  showPosition();
}

function showPosition() {
  withdraw("aside");
  tasks.undo.stop();
  board.suspend();
  for (const clear of [summary.clearVerdict, clearAnalysis, clearProbes, clearProof]) clear();
  showControls();
  showGame();
  tasks.position.start(async (signal) => {
    const step = game.at(ply);
    const description = await step.describe(signal);
    signal.throwIfAborted();
    document.body.dataset.game = notationOf(game.name).family;
    board.show(description, tab !== "play" || description.player === userSide.value, flipped);
    summary.showTurn(description);
    showGame();
    await TABS[tab]?.({ game, step, description, board, play, signal });
    if (!description.gameOver) return;
    const { result = {} } = await search({ position: step.position }, signal);
    summary.showResult(result, description);
  });
}

// Names the game's moves, and reviews them if that is wanted. It goes on while the user steps.
function studyGame() {
  tasks.game.start(async (signal) => {
    const studied = game;
    const paint = eachFrame(signal, showGame);
    const unnamed = studied.steps.filter((step) => !step.description);
    while (unnamed.length > 0) {
      const some = unnamed.splice(0, CALLS_AT_ONCE);
      paint(await Promise.all(some.map((step) => step.describe(signal))));
    }
    if (tab !== "review" || unreviewed(studied) === 0) return;
    await reviewGame(studied, () => paint(undefined), signal);
    showPosition();
  });
}

function showGame() {
  summary.showTranscript(game, ply, goTo);
  if (board.shows(game.at(ply).description)) board.showMark(game.at(ply).review?.mark);
  if (tab === "review") showReview(game, ply, goTo);
}

function showControls() {
  const { family, title } = notationOf(game.name);
  document.title = `${title} · cutnode`;
  for (const part of document.querySelectorAll("[inert]")) part.removeAttribute("inert");
  for (const { family: name } of NOTATIONS) control(name).ariaPressed = String(name === family);
  for (const name of Object.keys(TABS)) {
    control(`${name}-tab`).ariaPressed = String(name === tab);
    byId(`${name}-panel`, HTMLElement).hidden = name !== tab;
  }
  // Not `disabled`, which would take the focus from a button that is being pressed.
  for (const id of ["first", "back"]) control(id).ariaDisabled = String(ply === 0);
  for (const id of ["forward", "last"]) control(id).ariaDisabled = String(ply === game.length);
  control("undo").ariaDisabled = String(ply === 0);
  control("flip").hidden = family !== "chess";
  size.hidden = family !== "connect4";
  if (!size.hidden && !choose(size, game.name)) {
    size.add(new Option(game.name.split(":")[1]?.replace("x", " × "), game.name, false, true));
  }
}

function link() {
  const side = userSide.selectedIndex === 0 ? "" : "second";
  return writeLink(game, ply, {
    tab: tab === "analyse" ? "" : tab,
    flip: flipped ? "1" : "",
    ...(tab === "play" && { side, level: level.value }),
  });
}

/** @param {string} move */
function play(move) {
  const follows = tab !== "play" && game.end.position.moves[ply] === move;
  if (follows) goTo(ply + 1);
  else show(game.upTo(ply).after(move));
}

/** @param {number} wanted */
function goTo(wanted) {
  const next = Math.max(0, Math.min(game.length, wanted));
  if (next !== ply) show(game, next);
}

// Against cutnode, it goes back to the last position in which the user had a choice to make.
function undo() {
  tasks.undo.start(async (signal) => {
    for (let earlier = ply - 1; earlier >= 0; earlier--) {
      if (tab === "play") {
        const { player, moves } = await game.at(earlier).describe(signal);
        if (player !== userSide.value || !moves?.[0]?.cells?.length) continue;
      }
      return show(game.upTo(earlier));
    }
  });
}

function flip() {
  if (control("flip").hidden) return;
  flipped = !flipped;
  board.draw(flipped);
  showLink(link(), false);
}

/** @param {string | undefined} player The user's side from now on. */
function takeSide(player = "PLAYER_MAX") {
  userSide.value = player;
  flipped = game.name === "chess" && player === "PLAYER_MIN";
}

/**
 * @typedef {object} Source Where a game comes from.
 * @property {PositionJson} position
 * @property {Record<string, string>} [settings] A link's. Without them, the present ones stay.
 */

/**
 * @param {Source} source
 * @param {boolean} keepOld Whether the Back button shall return to the present game.
 * @param {AbortSignal} signal
 */
async function load({ position, settings }, keepOld, signal) {
  const { game: read, warnings } = await readGame(position, signal);
  const { player } = await read.end.describe(signal);
  [game, ply] = [read, read.length];
  if (settings) warnings.push(...applySettings(settings));
  else if (tab === "play") takeSide(position.text ? player : userSide.value);
  flipped &&= game.name === "chess";
  tell("note", warnings.map(explain));
  showLink(link(), keepOld);
  restart();
}

/**
 * Returns warnings.
 * @param {Record<string, string>} settings A link's.
 */
function applySettings(settings) {
  tab = Object.keys(TABS).find((name) => name === settings.tab) ?? "analyse";
  flipped = settings.flip === "1";
  userSide.selectedIndex = settings.side === "second" ? 1 : 0;
  const warnings = [];
  if (settings.level && !choose(level, settings.level)) {
    warnings.push(`there is no level ${settings.level}, so it is ${level.value}`);
  }
  const { ply: wanted = String(ply) } = settings;
  if (/^\d+$/.test(wanted) && Number(wanted) <= game.length) ply = Number(wanted);
  else warnings.push(`the game has no ply ${wanted}, so this is its last position`);
  return warnings;
}

function openLink() {
  forgetLink();
  const source = readLink(location.hash);
  tasks.open.start(async (signal) => {
    try {
      await load(source, false, signal);
    } catch (error) {
      if (!isBadInput(error)) throw error;
      await load({ position: { game: notationOf(source.position.game).family } }, false, signal);
      tell("problem", ["The link cannot be read, so this is a new game.", explain(error)]);
    }
  }, openLink);
}

/** @param {string} name */
function newGame(name) {
  const again = () => newGame(name);
  tasks.open.start((signal) => load({ position: { game: name } }, true, signal), again);
}

/** @param {string} text A position, a game, or one of this page's links. */
function openText(text) {
  const fragment = /^\s*https?:\/\/[^\s#]*(#game=\S*)\s*$/.exec(text)?.[1];
  openPasted(fragment ? readLink(fragment) : { position: { game: game.name, text } });
}

/** @param {Source} source */
function openPasted(source) {
  tasks.open.start(async (signal) => {
    try {
      await load(source, true, signal);
      acceptText();
    } catch (error) {
      const readings = isBadInput(error)
        ? await otherReadings(source.position, explain(error), signal)
        : [];
      const offers = readings.map(({ label, position }) => ({
        label,
        act: () => openPasted({ position }),
      }));
      if (!signal.aborted) refuseText(error, offers);
    }
  });
}

function paste(text = "") {
  askForText(game.name, text, openText, () => tasks.open.stop());
  if (text) openText(text);
}

async function share() {
  const { href } = new URL(link(), location.href);
  try {
    await navigator.clipboard.writeText(href);
    tell("aside", ["The link to this position is copied."]);
  } catch {
    tell("note", ["Copy this link to the position:", href]); // Plain HTTP has no clipboard.
  }
}

/** @param {string} id */
function control(id) {
  return byId(id, HTMLButtonElement);
}

/**
 * Selects an option, if there is such a one.
 * @param {HTMLSelectElement} select
 * @param {string | undefined} value
 */
function choose(select, value) {
  const option = [...select.options].find((option) => option.value === value);
  if (option) option.selected = true;
  return option !== undefined;
}

/** @type {Record<string, () => void>} By the id of the button. */
const ACTIONS = {
  first: () => goTo(0),
  back: () => goTo(ply - 1),
  forward: () => goTo(ply + 1),
  last: () => goTo(game.length),
  new: () => newGame(game.name),
  "play-on": () => show(game.upTo(ply)),
  undo,
  flip,
  paste,
  share,
};

/** @type {Record<string, string>} */
const KEYS = {
  Home: "first",
  ArrowLeft: "back",
  "[": "back",
  ArrowRight: "forward",
  "]": "forward",
  End: "last",
  u: "undo",
  f: "flip",
};

/** @param {Event} event Whether it is meant for the page, and not for a field or a dialog. */
function isForPage({ target, defaultPrevented }) {
  const taken = target instanceof Element && target.closest("dialog, select");
  return game !== undefined && !defaultPrevented && !taken;
}

for (const [id, act] of Object.entries(ACTIONS)) control(id).onclick = () => act();
for (const { family } of NOTATIONS) {
  control(family).onclick = () => family === notationOf(game.name).family || newGame(family);
}
for (const name of Object.keys(TABS)) {
  control(`${name}-tab`).onclick = () => {
    if (name === "play" && tab !== "play") takeSide(game.at(ply).description?.player);
    tab = name;
    restart();
  };
}
size.onchange = () => newGame(size.value);
userSide.onchange = () => takeSide(userSide.value);
reviewTime.onchange = () => game.steps.forEach((step) => (step.review = undefined));
byId("panels", HTMLElement).onchange = ({ target }) => {
  if (target !== byId("horizon", HTMLElement)) restart();
};
addEventListener("keydown", (event) => {
  if (!isForPage(event) || event.altKey || event.ctrlKey || event.metaKey) return;
  const act = ACTIONS[KEYS[event.key] ?? ""];
  if (!act) return board.type(event.key);
  event.preventDefault();
  act();
});
document.addEventListener("paste", (event) => {
  const text = event.clipboardData?.getData("text/plain");
  if (!text || !isForPage(event)) return;
  event.preventDefault();
  paste(text);
});
addEventListener("hashchange", openLink);
setUpDialogs();
openLink();
