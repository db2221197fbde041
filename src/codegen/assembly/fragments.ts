import type { Place } from "../../ir/source.js";

/** A letter, so that a placeholder is an identifier. Grammar text in a skeleton always has it escaped. */
export const PLACEHOLDER_MARK = "\u01c2";

/** Text that goes into the output as it is, after formatting. */
export interface Fragment {
  text: string;
  /** Where it comes from. With `copied`, the text is that of the place, character by character. */
  origin?: { place: Place; copied: boolean };
  /**
   * `inline`: an expression, a type or a name.
   * `body`: all that stands between two braces; it replaces the placeholder, its `;` and the white space around them.
   * `statements`: whole lines; it replaces the placeholder and its `;`.
   */
  form: "inline" | "body" | "statements";
  /** It is the generator's own JavaScript, so nothing need read it. It `uses` these names from imports. */
  javaScript?: { uses: readonly string[] };
}

/** A TypeScript module in which placeholders stand for text that a formatter must not touch. */
export interface Skeleton {
  text: string;
  fragments: readonly Fragment[];
}

export class Fragments {
  readonly list: Fragment[] = [];
  readonly #shared = new Map<string, string>();

  /** One placeholder for all uses of a name. */
  shared(text: string): string {
    if (!this.#shared.has(text)) this.#shared.set(text, this.add({ text, form: "inline" }));
    return this.#shared.get(text)!;
  }

  /** Returns the placeholder. */
  add(fragment: Fragment): string {
    return `${PLACEHOLDER_MARK}${this.list.push(fragment) - 1}${PLACEHOLDER_MARK}`;
  }
}
