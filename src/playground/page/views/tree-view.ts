import type { Span } from "../../../editor/parser.js";
import { printable, shortened } from "../../../tools/labels.js";
import type { Row } from "../../sandbox/protocol.js";
import { element } from "../dom.js";

/** In pixels. */
const ROW_HEIGHT = 24;
const INDENT = 16;

/** How many rows are made above and below those in view. */
const MARGIN = 20;
const DEEPEST_INDENT = 40;
const LONGEST_TEXT = 60;

/** The syntax tree. Only the rows in view are elements, so its size costs nothing. A row is known by its index. */
export class TreeView {
  readonly #content = element("div", { role: "none" });
  readonly #root = element("div", { class: "tree", role: "tree", "aria-label": "Syntax tree", tabindex: 0 });
  readonly #onChoose: (span: Span) => void;
  readonly #collapsed = new Set<number>();
  #rows: readonly Row[] = [];
  #input = "";
  /** The rows that are not inside a collapsed one. */
  #open: number[] = [];
  #current = 0;

  constructor(parent: HTMLElement, onChoose: (span: Span) => void) {
    this.#onChoose = onChoose;
    this.#root.append(this.#content);
    parent.append(this.#root);
    this.#root.onscroll = () => this.#draw();
    this.#root.onclick = ({ target }) => this.#click(target as Element);
    this.#root.onkeydown = (event) => {
      if (!event.altKey && !event.metaKey && this.#press(event.key)) event.preventDefault();
    };
    new ResizeObserver(() => this.#draw()).observe(this.#root);
  }

  show(rows: readonly Row[], input: string): void {
    this.#rows = rows;
    this.#input = input;
    this.#current = 0;
    this.#collapsed.clear();
    this.#layOut();
  }

  #click(target: Element): void {
    const item = target.closest<HTMLElement>("[role=treeitem]");
    if (!item) return;
    const index = Number(item.dataset["index"]);
    if (target.matches(".twisty")) this.#toggle(index);
    this.#choose(index);
  }

  /** Whether it is one of a tree's keys. */
  #press(key: string): boolean {
    const current = this.#current;
    const row = this.#rows[current];
    if (!row) return false;
    const isExpanded = this.#hasChildren(current) && !this.#collapsed.has(current);
    const page = Math.floor(this.#root.clientHeight / ROW_HEIGHT);
    const move = (by: number): void =>
      this.#choose(this.#open[Math.max(0, Math.min(this.#open.indexOf(current) + by, this.#open.length - 1))]!);
    const toParent = (): void =>
      this.#choose(this.#open.findLast((index) => index < current && this.#rows[index]!.depth < row.depth) ?? current);
    const actions: Record<string, () => void> = {
      ArrowDown: () => move(1),
      ArrowUp: () => move(-1),
      PageDown: () => move(page),
      PageUp: () => move(-page),
      Home: () => move(-Infinity),
      End: () => move(Infinity),
      ArrowRight: () => (isExpanded ? move(1) : this.#toggle(current)),
      ArrowLeft: () => (isExpanded ? this.#toggle(current) : toParent()),
      Enter: () => move(0),
      " ": () => move(0),
    };
    actions[key]?.();
    return key in actions;
  }

  #hasChildren(index: number): boolean {
    return (this.#rows[index + 1]?.depth ?? 0) > this.#rows[index]!.depth;
  }

  #toggle(index: number): void {
    if (!this.#collapsed.delete(index) && this.#hasChildren(index)) this.#collapsed.add(index);
    this.#layOut();
  }

  #choose(index: number): void {
    this.#current = index;
    const top = this.#open.indexOf(index) * ROW_HEIGHT;
    const { scrollTop, clientHeight } = this.#root;
    this.#root.scrollTop = Math.min(top, Math.max(scrollTop, top + ROW_HEIGHT - clientHeight));
    this.#draw();
    this.#onChoose(this.#rows[index]!);
  }

  #layOut(): void {
    let hiddenBelow = Infinity;
    this.#open = this.#rows.flatMap(({ depth }, index) => {
      if (depth > hiddenBelow) return [];
      hiddenBelow = this.#collapsed.has(index) ? depth : Infinity;
      return index;
    });
    this.#content.style.height = `${this.#open.length * ROW_HEIGHT}px`;
    this.#draw();
  }

  #draw(): void {
    const { scrollTop, clientHeight } = this.#root;
    const first = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT) - MARGIN);
    const shown = this.#open.slice(first, Math.ceil((scrollTop + clientHeight) / ROW_HEIGHT) + MARGIN);
    this.#content.style.paddingTop = `${first * ROW_HEIGHT}px`;
    this.#content.replaceChildren(...shown.map((index) => this.#itemOf(index)));
    this.#root.setAttribute("aria-activedescendant", shown.includes(this.#current) ? `node-${this.#current}` : "");
  }

  #itemOf(index: number): HTMLElement {
    const row = this.#rows[index]!;
    const item = element(
      "div",
      {
        id: `node-${index}`,
        class: row.kind,
        role: "treeitem",
        "data-index": index,
        "aria-level": row.depth + 1,
        "aria-selected": index === this.#current,
        ...(this.#hasChildren(index) && { "aria-expanded": !this.#collapsed.has(index) }),
      },
      element("span", { class: "twisty", "aria-hidden": true }),
      ...Object.entries(labelsOf(row, this.#input)).map(([name, text]) => element("span", { class: name }, `${text} `)),
    );
    item.style.height = `${ROW_HEIGHT}px`;
    item.style.paddingLeft = `${Math.min(row.depth, DEEPEST_INDENT) * INDENT}px`;
    return item;
  }
}

/** As `fex run --tree` words a node. */
function labelsOf({ kind, type, start, end }: Row, input: string): { type?: string; text?: string; span: string } {
  const quoted = (text: string): string => printable(JSON.stringify(shortened(text, LONGEST_TEXT)));
  const [text, span] = [input.slice(start, end), `${start}..${end}`];
  if (kind === "rule") return { type: printable(type), span };
  if (kind === "missing") return { type: kind, text: quoted(type), span: String(start) };
  return { ...(type !== text && { type: printable(type) }), text: quoted(text), span };
}
