import type * as Js from "@babel/types";
import type { Edit } from "../assembly/edit.js";

/** Syntax that only the TypeScript compiler can turn into JavaScript. */
export class NeedsCompiler extends Error {
  readonly at: number;

  constructor(what: string, node: Js.Node) {
    super(`Only the TypeScript compiler can translate ${what}. Use fex-peg, not fex-peg/core, or do without.`);
    this.at = node.start!;
  }
}

/** A statement that starts with one of these would continue an unended statement before it. */
const CONTINUES = /[([`+\-/*<]/;

/** Gathers edits to a module, and finds the punctuation that Babel's tree leaves out. */
export class Editor {
  readonly text: string;
  readonly #edits: Edit[] = [];
  readonly #closers: Edit[] = [];
  readonly #commentStarts: ReadonlyMap<number, number>;
  readonly #commentEnds: ReadonlyMap<number, number>;

  constructor(text: string, comments: readonly Js.Comment[]) {
    this.text = text;
    this.#commentStarts = new Map(comments.map(({ start, end }) => [end!, start!]));
    this.#commentEnds = new Map(comments.map(({ start, end }) => [start!, end!]));
  }

  get edits(): Edit[] {
    return [...this.#closers.toReversed(), ...this.#edits];
  }

  /** Where the last token before `at` ends. */
  before(at: number): number {
    for (;;) {
      if (this.#commentStarts.has(at)) at = this.#commentStarts.get(at)!;
      else if (/\s/.test(this.text.charAt(at - 1))) at--;
      else return at;
    }
  }

  /** Where the next token from `at` on starts. */
  after(at: number): number {
    for (;;) {
      if (this.#commentEnds.has(at)) at = this.#commentEnds.get(at)!;
      else if (/\s/.test(this.text.charAt(at))) at++;
      else return at;
    }
  }

  textOf({ start, end }: Js.Node): string {
    return this.text.slice(start!, end!);
  }

  replace(start: number, end: number, text: string): void {
    this.#edits.push({ start, end, text });
  }

  remove(start: number, end: number): void {
    this.replace(start, end, "");
  }

  insert(at: number, text: string): void {
    this.replace(at, at, text);
  }

  /** Inserts at the end of a node. What is added to its children later still comes first. */
  close({ end }: Js.Node, text: string): void {
    this.#closers.push({ start: end!, end: end!, text });
  }

  /** Removes a statement or a class member. If it has lines of its own, they go too, with its doc comment. */
  removeStatement(node: Js.Node): void {
    const { text } = this;
    const end = node.end!;
    const gap = this.before(node.start!);
    const next = this.after(end);
    const leading = text.slice(gap, node.start!);
    const removed = /(?:\/\*\*(?:(?!\*\/)[^])*\*\/)?\s*$/.exec(leading)![0];
    const kept = leading.slice(0, leading.length - removed.length).trimEnd();
    const endsLine = /^[ \t]*[\r\n]/.test(text.slice(end, next));
    const start = endsLine && !kept.includes("/*") ? gap + kept.length : node.start!;
    this.remove(start, end);
    if (CONTINUES.test(text.charAt(next))) this.insert(next, ";");
  }
}
