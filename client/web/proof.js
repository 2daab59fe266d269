// The tab Proof: asks for a proof of the position, and saves it as a file.

/** @import { ProveRequestJson } from "cutnode/v1/service_pb" */
/** @import { Scene } from "./main.js" */

import { prove } from "./api.js";
import { byId, html } from "./dom.js";
import { nodeCount } from "./notation.js";
import { showIdle, showResult, showStatus } from "./summary.js";

const start = byId("prove", HTMLButtonElement);
const claim = byId("claim", HTMLSelectElement);
const proofTime = byId("proof-time", HTMLSelectElement);
const report = byId("proof-report", HTMLElement);

let savedUrl = "";

export function clearProof() {
  start.onclick = null;
  start.textContent = "Download proof";
  report.replaceChildren();
  URL.revokeObjectURL(savedUrl);
}

/**
 * The same button starts a proof and stops it.
 * @param {Scene} scene
 */
export async function offerProof(scene) {
  if (!scene.description.gameOver) showStatus("No proof has been asked for yet.", false);
  /** @type {AbortController | undefined} */
  let running;
  scene.signal.addEventListener("abort", () => running?.abort());
  start.onclick = async () => {
    if (running) return running.abort();
    const { signal } = (running = new AbortController());
    start.textContent = "Stop";
    const outcome = await download(scene, signal).catch((error) => [
      signal.aborted ? "Stopped." : `There is no proof: ${error.message}`,
    ]);
    if (scene.signal.aborted) return;
    running = undefined;
    start.textContent = "Download proof";
    report.replaceChildren(...outcome);
    showIdle();
  };
}

/**
 * Saves the file only once the call has ended well, which says that it is whole.
 * @param {Scene} scene
 * @param {AbortSignal} signal
 */
async function download({ step, description }, signal) {
  /** @type {ProveRequestJson} */
  const request = { position: step.position, options: { timeLimit: proofTime.value, pvLimit: 1 } };
  if (claim.value === "winner")
    request.options = { ...request.options, window: { low: -1, high: 1 } };

  report.textContent = "Searching, then building the proof…";
  const chunks = [];
  let nodes;
  for await (const { progress, result, chunk } of prove(request, signal)) {
    const found = result ?? progress;
    if (found) showResult(found, description);
    if (result) nodes = result.proof?.nodes;
    if (chunk) chunks.push(Uint8Array.from(atob(chunk), (letter) => letter.charCodeAt(0)));
  }

  const file = new Blob(chunks, { type: "application/octet-stream" });
  const name = `${description.game?.replace(":", "-")}.proof`;
  URL.revokeObjectURL(savedUrl);
  savedUrl = URL.createObjectURL(file);
  const link = html("a", { href: savedUrl, download: name }, name);
  link.click();
  const size = `${nodeCount(nodes)} in ${file.size.toLocaleString("en")} bytes`;
  return [link, ` has ${size}. To check it, run`, html("code", {}, `cutnode-verify ${name}`)];
}
