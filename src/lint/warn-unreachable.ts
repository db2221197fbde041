import type { Analysis } from "../analysis/facts.js";
import { Act } from "../analysis/traits.js";
import { itemsOf, onlyProduces, unbound } from "../ir/build.js";
import type { Problems } from "../ir/diagnostics.js";
import type { Rule } from "../ir/grammar.js";
import type { NodeOf, SurfaceNode } from "../ir/nodes.js";
import { textAt, type Place, type SourceFile } from "../ir/source.js";
import { descendants } from "../ir/traverse.js";
import { Openings, type Prefix } from "./openings.js";

const WORDING = {
  certain: [
    "This alternative is never tried, because an earlier one cannot fail. Put that one last, or let it fail.",
    "This one cannot fail.",
  ],
  committed: [
    "This alternative is never tried, because an earlier one either matches or fails hard. Put that one last.",
    "This one never backtracks.",
  ],
  shadowed: [
    "This alternative can never match, because an earlier one always matches first. Move it ahead, or remove it.",
    "This one matches first.",
  ],
} as const;

interface Obstacle {
  kind: keyof typeof WORDING;
  place: Place;
}

/** As the author wrote it. The library's alternatives, and those that the compiler made, are not among these. */
type Alternative = NodeOf<"note", "surface"> & { place: Place };

/**
 * "a" / "ab"      A / A B      "a"* / "b"
 * Wants left recursion folded and marked, so that alternatives stand in the order in which they are tried.
 * In a template an alternative must be unreachable in every use, and an imported template may have uses elsewhere.
 */
export function warnOfUnreachable(analysis: Analysis<"surface">, root: SourceFile, problems: Problems): void {
  const openings = new Openings(analysis);
  const verdicts = new Map<string, { place: Place; obstacle: Obstacle | undefined }>();
  for (const rule of analysis.grammar.rules.values()) {
    if (rule.origin !== "rule" && rule.place.file !== root) continue;
    const nodes = descendants(rule.body);
    const obstacles = new Map<SurfaceNode, Obstacle | undefined>();
    for (const { items } of nodes.filter((node) => node.kind === "choice")) {
      const earlier = new EarlierAlternatives(analysis, openings, rule);
      for (const alternative of items.filter(isAlternative)) obstacles.set(alternative, earlier.add(alternative));
    }
    // Folding may have taken an alternative out of its choice, and then nothing stands in its way.
    for (const alternative of nodes.filter(isAlternative)) {
      const { place } = alternative;
      const key = `${place.start} ${place.end} ${place.file.path}`;
      const obstacle = obstacles.get(alternative);
      if (!obstacle || !verdicts.has(key)) verdicts.set(key, { place, obstacle });
    }
  }
  const told = new Set<Place>();
  for (const { place, obstacle } of verdicts.values()) {
    // One warning covers all that follows an alternative that cannot fail.
    if (!obstacle || told.has(obstacle.place)) continue;
    if (obstacle.kind !== "shadowed") told.add(obstacle.place);
    const [message, note] = WORDING[obstacle.kind];
    problems.report("unreachable", message, place, { message: note, place: obstacle.place });
  }
}

function isAlternative(node: SurfaceNode): node is Alternative {
  return node.kind === "note" && node.note.type === "alternative" && node.place !== undefined;
}

class EarlierAlternatives {
  readonly #analysis: Analysis<"surface">;
  readonly #openings: Openings;
  readonly #rule: Rule<"surface">;
  /** Who wins when the input starts with these characters; the same in any case; and with these elements. */
  readonly #texts = new Trie();
  readonly #caseless = new Trie();
  readonly #elements = new Trie();
  #last: Obstacle | undefined;

  constructor(analysis: Analysis<"surface">, openings: Openings, rule: Rule<"surface">) {
    this.#analysis = analysis;
    this.#openings = openings;
    this.#rule = rule;
  }

  /** Returns what keeps the alternative from ever matching, if anything does. */
  add(alternative: Alternative): Obstacle | undefined {
    if (this.#last) return this.#last;
    const { place } = alternative;
    const { sufficient, necessary } = this.#openings.of(alternative, this.#rule);
    const items = itemsOf(alternative.body).filter((item) => !onlyProduces(item));
    const elements = this.#comparable(items);

    const takers = necessary?.map((prefix) => this.#takerOf(prefix)) ?? [];
    const taker = this.#elements.atStartOf(elements) ?? (takers.includes(undefined) ? undefined : takers[0]);
    if (taker) return { kind: "shadowed", place: taker };

    const decisive = items.findLastIndex((item) => this.#analysis.of(item).fallible) + 1;
    if (decisive === 0) {
      const failsAtOnce = items.some((item) => unbound(item).kind === "commit" || item.kind === "fail");
      this.#last = { kind: failsAtOnce ? "committed" : "certain", place };
    }
    if (decisive <= elements.length) this.#elements.add(elements.slice(0, decisive), place);
    for (const { text, ignoreCase } of sufficient) {
      if (ignoreCase) this.#caseless.add(lowerAscii(text), place);
      else this.#texts.add(text, place);
    }
    return undefined;
  }

  #takerOf({ text, ignoreCase }: Prefix): Place | undefined {
    const fixed = ignoreCase ? /^[^a-z\x80-\uffff]*/i.exec(text)![0] : text;
    return this.#texts.atStartOf(fixed) ?? this.#caseless.atStartOf(lowerAscii(text));
  }

  /** The text of the leading items, as far as equal text means an equal outcome: no code has a say, and no cut. */
  #comparable(items: SurfaceNode[]): string[] {
    const texts: string[] = [];
    for (const item of items.map((each) => unbound(each))) {
      if (!item.place || item.kind === "commit" || this.#analysis.has(item, Act.logs)) break;
      texts.push(textAt(item.place));
    }
    return texts;
  }
}

function lowerAscii(text: string): string {
  return text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

class Trie {
  #place: Place | undefined;
  readonly #next = new Map<string, Trie>();

  add(keys: Iterable<string>, place: Place): void {
    const end = [...keys].reduce<Trie>((trie, key) => {
      if (!trie.#next.has(key)) trie.#next.set(key, new Trie());
      return trie.#next.get(key)!;
    }, this);
    end.#place ??= place;
  }

  /** The place of the shortest entry with which the keys start. */
  atStartOf(keys: Iterable<string>): Place | undefined {
    let branches = this.#next;
    for (const key of keys) {
      const trie = branches.get(key);
      if (!trie) break;
      if (trie.#place) return trie.#place;
      branches = trie.#next;
    }
    return undefined;
  }
}
