// The tabs Analyse and Play: every move's value as it arrives, and cutnode as an opponent.

/** @import { SearchResultJson } from "cutnode/v1/search_pb" */
/** @import { Scene } from "./main.js" */

import { search, watchSearch } from "./api.js";
import { button, byId, eachFrame, html, refill } from "./dom.js";
import { notationOf, sideName, valueBadge } from "./notation.js";
import { lineWriter, showResult, showStatus } from "./summary.js";

const list = byId("moves", HTMLElement);
const valuesAreFor = byId("values-are-for", HTMLElement);
const analysisTime = byId("analysis-time", HTMLSelectElement);
const opponentTime = byId("opponent-time", HTMLSelectElement);
const hints = byId("hints", HTMLInputElement);
const playOn = byId("play-on", HTMLButtonElement);
export const level = byId("level", HTMLSelectElement);
export const userSide = byId("side", HTMLSelectElement);

export function clearAnalysis() {
  for (const value of list.querySelectorAll(".value")) value.replaceWith(valueBadge(undefined, {}));
  list.ariaBusy = "true";
  playOn.hidden = true;
}

/**
 * Scores every move, on the board and in the list.
 * @param {Scene} scene
 */
export async function analyse({ step, description, board, signal }) {
  const { forFirstPlayer, lines } = notationOf(description.game);
  const viewpoint = forFirstPlayer ? "PLAYER_MAX" : description.player;
  valuesAreFor.textContent = `Values are for ${sideName(description, viewpoint)}`;

  const rows = new Map(
    description.moves?.map(({ move = "", label = "" }) => {
      const name = html("span", { class: "name" }, label);
      const play = () => signal.aborted || board.type(label);
      return [move, button({ "data-key": move }, play, name, valueBadge(undefined, description))];
    }),
  );
  refill(list, [...rows.values()]);
  list.ariaBusy = "false";
  if (description.gameOver) return;

  const writeLine = lineWriter(step, description, signal);
  const paint = eachFrame(signal, (/** @type {SearchResultJson} */ result) => {
    const { moves = [], pv = [] } = result;
    showResult(result, description);
    board.showScores(moves);
    void writeLine(pv);
    const ranked = moves.flatMap((score) => {
      const row = rows.get(score.move ?? "");
      row?.lastChild?.replaceWith(valueBadge(score, description));
      return row ?? [];
    });
    if (ranked.some((row, index) => row !== list.children[index])) refill(list, ranked);
  });

  showStatus("Searching…", true);
  const options = { allMoves: true, timeLimit: analysisTime.value, ...lines };
  for await (const update of watchSearch({ position: step.position, options }, signal)) {
    paint(update.result ?? update.progress ?? {});
  }
}

/**
 * Moves for the side that the user does not play, but only at the end of the game, so that the user
 * can look back through it.
 * @param {Scene} scene
 */
export async function oppose(scene) {
  const { game, step, description, signal } = scene;
  for (const option of userSide.options) {
    option.text = sideName(description, option.index === 0 ? "PLAYER_MAX" : "PLAYER_MIN");
  }
  if (description.gameOver) return;
  if (description.player === userSide.value) {
    return hints.checked ? analyse(scene) : showStatus("Your move.", false);
  }
  if (step !== game.end) {
    playOn.hidden = false;
    return showStatus("This is an earlier position.", false);
  }
  showStatus("cutnode is thinking…", true);
  const options = {
    skill: Number(level.value),
    seed: String(1 + Math.floor(Math.random() * 2 ** 32)),
    timeLimit: opponentTime.value,
    pvLimit: 1,
  };
  const { result } = await search({ position: step.position, options }, signal);
  scene.play(result?.bestMove ?? "");
}
