// What the page tells and asks the user: notices, the text to paste, and the token.

import { credentials } from "./api.js";
import { button, byId, html } from "./dom.js";
import { notationOf } from "./notation.js";

const notice = byId("notice", HTMLElement);
const pasteDialog = byId("paste-dialog", HTMLDialogElement);
const pasteText = byId("paste-text", HTMLTextAreaElement);
const pasteProblem = byId("paste-problem", HTMLElement);
const tokenDialog = byId("token-dialog", HTMLDialogElement);
const tokenText = byId("token", HTMLInputElement);

const TOKEN_KEY = `cutnode-token ${location.pathname}`;

/** @typedef {{label: string, act: () => void}} Offer */

/** @typedef {"aside" | "note" | "problem"} Kind */

/**
 * Shows a message until it is dismissed, withdrawn or replaced.
 * @param {Kind} kind
 * @param {string[]} sentences None takes the message away.
 * @param {Offer[]} offers
 */
export function tell(kind, sentences, offers = []) {
  notice.className = kind;
  if (sentences.length === 0) return notice.replaceChildren();
  const dismiss = { label: "Dismiss", act: () => {} };
  notice.replaceChildren(
    html("div", {}, ...sentences.map((text) => html("p", {}, text))),
    ...[...offers, dismiss].map(({ label, act }) =>
      button({}, () => (notice.replaceChildren(), act()), label),
    ),
  );
}

/** @param {Kind} kind */
export function withdraw(kind) {
  if (notice.className === kind) notice.replaceChildren();
}

/** @param {unknown} error */
export function explain(error) {
  const message = error instanceof Error ? error.message : String(error);
  // The server names the request's field, which the user never saw.
  const text = message.replace(/^position(\.\w+)?: /, "");
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * @param {string} game
 * @param {string} text What the box starts with.
 * @param {(text: string) => void} open
 * @param {() => void} onClose
 */
export function askForText(game, text, open, onClose) {
  const { title, example } = notationOf(game);
  byId("paste-title", HTMLElement).textContent = `${title}: paste a position or a game`;
  pasteText.placeholder = example;
  pasteText.value = text;
  pasteProblem.replaceChildren();
  pasteDialog.onclose = () => pasteDialog.open || onClose();
  pasteDialog.onsubmit = (event) => {
    event.preventDefault();
    open(pasteText.value);
  };
  pasteDialog.showModal();
}

/**
 * @param {unknown} error
 * @param {Offer[]} offers
 */
export function refuseText(error, offers) {
  const buttons = offers.map(({ label, act }) => button({}, act, label));
  pasteProblem.replaceChildren(html("p", {}, explain(error)), ...buttons);
}

export function acceptText() {
  pasteDialog.onclose = null;
  pasteDialog.close();
}

/** @type {Promise<boolean> | undefined} Calls that are refused together share one question. */
let asking;

function askForToken() {
  asking ??= new Promise((resolve) => {
    byId("token-refused", HTMLElement).hidden = !credentials.token;
    tokenText.value = tokenDialog.returnValue = "";
    tokenDialog.onsubmit = (event) => {
      event.preventDefault();
      credentials.token = tokenText.value.trim();
      withStorage((storage) => storage.setItem(TOKEN_KEY, credentials.token));
      tokenDialog.close("given");
    };
    tokenDialog.onclose = () => {
      asking = undefined;
      resolve(tokenDialog.returnValue === "given");
    };
    tokenDialog.showModal();
  });
  return asking;
}

/** @param {(storage: Storage) => void} use */
function withStorage(use) {
  try {
    use(sessionStorage);
  } catch {
    // A browser may forbid storage. The token then lasts until the page is loaded again.
  }
}

export function setUpDialogs() {
  withStorage((storage) => (credentials.token = storage.getItem(TOKEN_KEY) ?? ""));
  credentials.renew = askForToken;
  for (const cancel of document.querySelectorAll("dialog .cancel")) {
    cancel.addEventListener("click", () => cancel.closest("dialog")?.close());
  }
  pasteText.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    pasteText.form?.requestSubmit();
  });
}
