// The board: draws a description, shows the moves' values, and turns clicks and keys into moves.

/** @import { MoveScoreJson } from "cutnode/v1/analysis_pb" */
/** @import { BoardMoveJson, CellJson } from "cutnode/v1/position_pb" */
/** @import { Description } from "./game.js" */

import { button, byId, html, svg } from "./dom.js";
import { markBadge, sideName, valueBadge } from "./notation.js";
import { drawPiece, pieceName } from "./pieces.js";

/** @type {Record<string, [number, number]>} */
const ARROW_KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @typedef {{cell: CellJson, x: number, y: number, element: HTMLElement, notes: HTMLElement}} Square */

export class Board {
  #frame = byId("board", HTMLElement);
  #grid = byId("cells", HTMLElement);
  #arrow = byId("arrow", SVGElement);
  #choices = byId("choices", HTMLElement);
  #play;

  /** @type {Description} */
  #description = {};
  /** @type {Map<string, Square>} By name. */
  #squares = new Map();
  /** @type {BoardMoveJson[]} What the user may play now. */
  #moves = [];
  /** @type {MoveScoreJson[]} The best first. */
  #scores = [];
  /** @type {Map<string, HTMLElement>} Where the values go of the moves that are on offer. */
  #offered = new Map();
  /** The cell of the piece that is about to move. */
  #selected = "";
  /** The cell that has the keyboard's focus, or would get it. */
  #cursor = "";
  #mark = "";

  /** @param {(move: string) => void} play */
  constructor(play) {
    this.#play = play;
    this.#frame.addEventListener("keydown", (event) => this.#onKey(event));
    // A click leaves the focus off the board, so that the arrow keys still step through the game.
    this.#grid.addEventListener("mousedown", (event) => {
      event.preventDefault();
      if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    });
  }

  /** Takes away the values and the moves, until the next position is shown. */
  suspend() {
    this.#frame.ariaBusy = "true";
    this.#moves = this.#scores = [];
    this.#selected = this.#mark = "";
    this.#offer([]);
    this.#annotate();
  }

  /**
   * @param {Description} description
   * @param {boolean} playable Whether it is the user's turn.
   * @param {boolean} flipped
   */
  show(description, playable, flipped) {
    this.#description = description;
    this.#moves = playable ? (description.moves ?? []) : [];
    this.#frame.ariaBusy = "false";
    this.draw(flipped);
    this.#select("");
  }

  /** @param {Description | undefined} description */
  shows(description) {
    return description === this.#description;
  }

  /** @param {MoveScoreJson[]} scores */
  showScores(scores) {
    this.#scores = scores;
    this.#annotate();
  }

  /** @param {string} mark A review's, for the last move. */
  showMark(mark = "") {
    this.#mark = mark;
    this.#annotate();
  }

  /**
   * Plays the move that is written so, if there is one.
   * @param {string} label
   */
  type(label) {
    const move = this.#moves.find((move) => move.label === label)?.move;
    if (move) this.#play(move);
  }

  /** @param {boolean} flipped */
  draw(flipped) {
    /** @type {<T>(list?: T[]) => T[]} */
    const turned = (list = []) => (flipped ? [...list].reverse() : list);
    const rows = turned(this.#description.rows);
    const columns = turned(this.#description.columnLabels);
    const hadFocus = this.#grid.contains(document.activeElement);

    this.#squares.clear();
    this.#grid.replaceChildren(
      ...rows.map(({ cells }, y) =>
        html("div", { role: "row" }, ...turned(cells).map((cell, x) => this.#square(cell, x, y))),
      ),
    );
    const label = (text = "") => html("span", {}, text);
    byId("row-labels", HTMLElement).replaceChildren(...rows.map((row) => label(row.label)));
    byId("column-labels", HTMLElement).replaceChildren(...columns.map(label));
    this.#frame.style.setProperty("--columns", String(columns.length));
    this.#frame.style.setProperty("--rows", String(rows.length));
    this.#arrow.setAttribute("viewBox", `-0.5 -0.5 ${columns.length} ${rows.length}`);

    const first = this.#squares.get(this.#moves[0]?.cells?.[0] ?? "");
    const [corner] = this.#squares.values();
    this.#moveCursor(this.#squares.get(this.#cursor) ?? first ?? corner, hadFocus);
    this.#annotate();
  }

  /**
   * @param {CellJson} cell
   * @param {number} x
   * @param {number} y
   */
  #square(cell, x, y) {
    const { name = "" } = cell;
    const { lastMove, winningLine, player } = this.#description;
    const notes = html("span", { class: "notes" });
    const element = html("div", { role: "gridcell", tabindex: -1, "data-cell": name }, notes);
    if (cell.piece) element.prepend(drawPiece(cell));
    const checked = /[+#]$/.test(lastMove?.label ?? "") && cell.player === player;
    element.classList.toggle("dark", (x + y) % 2 === 1);
    element.classList.toggle("last", lastMove?.cells?.includes(name) ?? false);
    element.classList.toggle("winning", winningLine?.includes(name) ?? false);
    element.classList.toggle("check", checked && pieceName(cell) === "king");

    const square = { cell, x, y, element, notes };
    element.addEventListener("click", () => this.#pick(square));
    element.addEventListener("pointerdown", (event) => this.#drag(square, event));
    element.addEventListener("pointerenter", () => this.#aim(square));
    element.addEventListener("pointerleave", () => this.#aim(undefined));
    this.#squares.set(name, square);
    return element;
  }

  /**
   * The moves that picking this square would make or begin. If rows have no labels, moves are named
   * by their column, and any square of the column will do.
   * @param {Square} square
   */
  #movesAt({ cell, x }) {
    const byColumn = !this.#description.rows?.[0]?.label;
    return this.#moves.filter(({ cells: [from = "", to] = [] }) => {
      if (byColumn) return this.#squares.get(from)?.x === x;
      return from === this.#selected ? to === cell.name : from === cell.name;
    });
  }

  /** @param {Square} square */
  #pick(square) {
    const moves = this.#movesAt(square);
    const [from = "", to] = moves[0]?.cells ?? [];
    if (moves.length === 0) this.#select("");
    else if (to && from !== this.#selected) this.#select(from);
    else if (moves.length === 1) this.#play(moves[0]?.move ?? "");
    else this.#offer(moves)?.focus();
    this.#annotate();
  }

  /**
   * Shows where a stone would land if this square were picked.
   * @param {Square | undefined} square
   */
  #aim(square) {
    const landing = square && this.#movesAt(square)[0]?.cells?.[0];
    for (const [name, { element }] of this.#squares) {
      element.classList.toggle("aimed", name === landing);
    }
  }

  /** @param {string} name */
  #select(name) {
    this.#selected = name;
    this.#offer(this.#moves.filter(({ cells }) => !cells?.length));
    this.#annotate();
  }

  /**
   * With a mouse, a piece can also be dragged. A finger scrolls the page instead.
   * @param {Square} square
   * @param {PointerEvent} down
   */
  #drag({ cell, element }, down) {
    const piece = element.querySelector("svg");
    const movable = this.#moves.some(({ cells }) => cells?.[0] === cell.name);
    if (!piece || !movable || down.pointerType !== "mouse" || down.button !== 0) return;
    const dragging = new AbortController();
    const under = (/** @type {PointerEvent} */ { clientX, clientY }) => {
      const elements = document.elementsFromPoint(clientX, clientY);
      return [...this.#squares.values()].find((square) => elements.includes(square.element));
    };
    /** @param {PointerEvent} event */
    const follow = (event) => {
      if (!element.isConnected) return dragging.abort(); // The position has changed.
      element.classList.add("dragged");
      piece.style.translate = `${event.clientX - down.clientX}px ${event.clientY - down.clientY}px`;
      const left = under(event)?.element !== element;
      if (left && this.#selected !== cell.name) this.#select(cell.name ?? "");
    };
    /** @param {PointerEvent} event */
    const drop = (event) => {
      dragging.abort();
      element.classList.remove("dragged");
      piece.style.translate = "";
      const target = under(event);
      if (element.isConnected && target && target.element !== element) this.#pick(target);
    };
    addEventListener("pointermove", follow, { signal: dragging.signal });
    addEventListener("pointerup", drop, { signal: dragging.signal });
  }

  /**
   * Gives a button to each move that no cell can tell apart: a pass, or a pawn's promotions.
   * @param {BoardMoveJson[]} moves
   */
  #offer(moves) {
    const hadFocus = this.#choices.contains(document.activeElement);
    this.#offered.clear();
    const buttons = moves.map(({ move = "", label = "", cells = [], changes = [] }) => {
      const arrival = changes.find(({ name }) => name === cells.at(-1));
      const value = html("span");
      this.#offered.set(move, value);
      const face = arrival
        ? [drawPiece(arrival), label]
        : [`${this.#description.sideToMove} must pass`];
      return button({}, () => this.#play(move), ...face, value);
    });
    this.#choices.replaceChildren(...buttons);
    if (hadFocus) this.#moveCursor(this.#squares.get(this.#cursor), true);
    return buttons[0];
  }

  // A square shows the value of the best move that goes there, or else that starts there.
  #annotate() {
    const description = this.#description;
    const scoreOf = (/** @type {BoardMoveJson[]} */ moves) =>
      this.#scores.find((score) => moves.some(({ move }) => move === score.move));
    const best = this.#scores[0]?.depth || this.#scores[0]?.exact ? this.#scores[0] : undefined;

    for (const [name, square] of this.#squares) {
      const { cell, element, notes } = square;
      const playable = this.#movesAt(square);
      const here = playable.filter(({ cells = [] }) => cells.includes(name));
      const target = here.some(({ cells = [] }) => cells.at(-1) === name);
      const score = target || !this.#selected ? scoreOf(here) : undefined;
      const value = valueBadge(score, description);
      const marked = description.lastMove?.cells?.at(-1) === name;
      notes.replaceChildren(value, markBadge(marked ? this.#mark : ""));
      element.classList.toggle("playable", playable.length > 0);
      element.classList.toggle("target", target);
      element.classList.toggle("best", score !== undefined && score === best);
      element.ariaSelected = String(name === this.#selected);
      const piece = cell.piece && `${sideName(description, cell.player)} ${pieceName(cell)}`.trim();
      const words = [name, piece, here.length > 0 && "playable", value.title];
      element.ariaLabel = words.filter(Boolean).join(", ");
    }
    for (const [move, place] of this.#offered) {
      place.replaceChildren(valueBadge(scoreOf([{ move }]), description));
    }
    this.#drawArrow(this.#moves.find(({ move }) => move === best?.move && !this.#selected));
  }

  /** @param {BoardMoveJson | undefined} move */
  #drawArrow(move) {
    const [from, to] = (move?.cells ?? []).map((name) => this.#squares.get(name));
    if (!from || !to) return this.#arrow.replaceChildren();
    const length = Math.hypot(to.x - from.x, to.y - from.y);
    const degrees = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI;
    const neck = length - 0.36;
    const d = `M.36-.07H${neck}V-.21L${length} 0L${neck} .21V.07H.36z`;
    const transform = `translate(${from.x} ${from.y}) rotate(${degrees})`;
    this.#arrow.replaceChildren(svg("path", { d, transform }));
  }

  /**
   * @param {Square | undefined} square
   * @param {boolean} focus
   */
  #moveCursor(square, focus) {
    if (!square) return;
    this.#squares.get(this.#cursor)?.element.setAttribute("tabindex", "-1");
    this.#cursor = square.cell.name ?? "";
    square.element.tabIndex = 0;
    if (focus) square.element.focus({ preventScroll: true });
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.key === "Escape") return this.#select("");
    const squares = [...this.#squares.values()];
    const square = squares.find(({ element }) => element === event.target);
    if (!square || event.altKey || event.ctrlKey || event.metaKey) return;
    const step = ARROW_KEYS[event.key];
    if (step) {
      const next = squares.find(({ x, y }) => x === square.x + step[0] && y === square.y + step[1]);
      this.#moveCursor(next, true);
    } else if (event.key === "Enter" || event.key === " ") {
      const [choice] = this.#offered.keys();
      if (choice && this.#moves.length === 1) this.#play(choice);
      else this.#pick(square);
    } else {
      return;
    }
    event.preventDefault();
  }
}
