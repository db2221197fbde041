import { localNames } from "../names.js";

export type Keyword = "const" | "let";

/** From this many variables on, saving one more matters more than its name. */
const CROWDED = 8;

interface Shared {
  name: string;
  hint: string;
  type: string;
}

/**
 * Names the variables of one function. Engines give every `const` and `let` a place of its own in the frame, even in
 * blocks that exclude each other, and each place costs stack at every level of nesting. So a recursive function uses
 * `var`, and declares a variable of a finished block again. TypeScript allows that if the type is the same.
 */
export class Locals {
  readonly isRecursive: boolean;
  readonly #names = localNames();
  readonly #free: Shared[] = [];
  /** For each open block, innermost last. */
  readonly #taken: Shared[][] = [[]];
  #sharedCount = 0;

  constructor(isRecursive: boolean) {
    this.isRecursive = isRecursive;
  }

  fresh(hint: string): string {
    return this.#names.fresh("", hint);
  }

  /** The keyword and the name for a declaration. Without a `type`, the variable is never shared. */
  take(keyword: Keyword, hint: string, type?: string): [keyword: string, name: string] {
    if (!this.isRecursive || type === undefined) return [keyword, this.fresh(hint)];
    let index = this.#free.findLastIndex((free) => free.type === type && free.hint === hint);
    if (index < 0 && this.#sharedCount >= CROWDED) index = this.#free.findLastIndex((free) => free.type === type);
    if (index < 0) this.#sharedCount++;
    const variable = index < 0 ? { name: this.fresh(hint), hint, type } : this.#free.splice(index, 1)[0]!;
    this.#taken.at(-1)!.push(variable);
    return ["var", variable.name];
  }

  /** Frees the innermost block's variables of a type, before the block ends. */
  release(type: string): void {
    const taken = this.#taken.pop()!;
    this.#free.push(...taken.filter((variable) => variable.type === type));
    this.#taken.push(taken.filter((variable) => variable.type !== type));
  }

  inBlock(write: () => void): void {
    this.#taken.push([]);
    write();
    for (const variable of this.#taken.pop()!.reverse()) this.#free.push(variable);
  }
}
