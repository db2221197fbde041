/** Inputs that follow a grammar, and near misses of them. */
import type { Syntax } from "../../src/syntax/tree.js";
import { kindOf, markedRule, ruleNamed, type Grammar } from "../reference/grammar.js";
import type { Scope } from "../reference/model.js";
import { scopeOf } from "../reference/rules.js";
import { patternOf } from "../reference/tokens.js";
import type { Random } from "./random.js";
import { SAMPLES } from "./samples.js";
import { TOKEN_CHARACTERS, tokenOf } from "./units.js";

const COMMON = [..."abc1,;() \nA"];
const PIECES = [...COMMON, ..."023zB_+*éÉkK\u212aſsSßİ😀😁𐐀𐐨", "\ud83d", "aa", "ab", "bc", "bb", "1.5", "\r\n", "\r"];
const GAPS = [" ", " ", " ", "  ", "\n", "_", "#a\n", "/*a*/", "cc"];
const INDENTS = [" ", " ", " ", "  ", "\t"];
const LINE_ENDS = ["\n", "\n", "\n", "\n", "\n", "\n", "\r\n", "\r", "\n\n", " \n", "\n  \n"];
const SMALL_NUMBERS = [..."\0\x01\x01\x02\x02\x03\x04"];
const BYTES = [...SMALL_NUMBERS, ...COMMON, "\xc3\xa9", "\xc3", "\x80", "\xff"];
const MAX_LENGTH = 40;

/** Half follow the grammar as far as a random walk can; the others have a slip or two. */
export function inputsFor(grammar: Grammar, random: Random, count: number): string[] {
  const inputs = new Set([""]);
  for (let attempt = 0; attempt < count * 2 && inputs.size < count; attempt++) {
    let input = new Walk(grammar, random).text;
    while (random.chance(0.4)) input = mutated(input, random);
    if (kindOf(grammar) !== "text") input = Buffer.from(input, "latin1").toString("latin1");
    inputs.add([...input].slice(0, MAX_LENGTH).join(""));
  }
  return [...inputs];
}

function mutated(input: string, random: Random): string {
  const characters = [...input];
  const at = Math.max(random.below(characters.length + 1), random.below(characters.length + 1));
  const piece = random.pick(random.pick([COMMON, PIECES, [...characters, "a"]]));
  const [removed, ...added] = random.pick<[number, ...string[]]>([[1], [Infinity], [0, piece], [1, piece]]);
  return characters.toSpliced(at, removed, ...added).join("");
}

class Walk {
  text = "";
  readonly #random: Random;
  readonly #gapChance: number;
  readonly #readsTokens: boolean;
  #fuel: number;
  #indentation = "";

  constructor(grammar: Grammar, random: Random) {
    const { root, files } = grammar;
    this.#readsTokens = kindOf(grammar) === "tokens";
    this.#random = random;
    this.#fuel = random.between(2, 14);
    this.#gapChance = files.some((file) => markedRule(file, "skip")) ? random.pick([0, 0.15, 0.4]) : 0;
    this.#visit(root.rules[0]!.syntax.body, { file: root, labels: {}, parameters: new Map() });
    this.#write("");
  }

  #write(token: string) {
    // A gap at the start of a line would change its indentation.
    const chance = /[\r\n][ \t]*$/.test(this.text) ? this.#gapChance / 4 : this.#gapChance;
    this.text += (this.#random.chance(chance) ? this.#random.pick(GAPS) : "") + token;
  }

  #token(fits: (token: { text: string; type: string }) => boolean, otherwise: string) {
    this.#write(this.#random.pick([otherwise, ...TOKEN_CHARACTERS].filter((each) => fits(tokenOf(each)))) ?? otherwise);
  }

  /** The first is mostly small, and those after it zero, so that they make a length in any order that starts with it. */
  #bytes(count: number) {
    const isLength = this.#random.chance(0.7);
    const byte = (index: number) => this.#random.pick(!isLength ? BYTES : index === 0 ? SMALL_NUMBERS : ["\0"]);
    this.#write(this.#random.several(count, count, byte).join("").slice(0, count));
  }

  #visit(node: Syntax, scope: Scope): void {
    const random = this.#random;
    switch (node.kind) {
      case "literal":
      case "keyword":
        if (this.#readsTokens)
          return this.#token(({ text }) => (node.ignoreCase ? text.toLowerCase() : text) === node.text, node.text);
        return this.#write(node.ignoreCase && random.chance(0.5) ? node.text.toUpperCase() : node.text);
      case "class":
      case "any":
      case "regex": {
        const pattern = patternOf(node);
        const fitting = random
          .pick([COMMON, PIECES])
          .filter((piece) => piece.replace(pattern, "") === "" || (pattern.lastIndex = 0));
        return this.#write(random.pick(fitting.length > 0 ? fitting : PIECES));
      }
      case "sequence":
        return node.items.forEach((item) => item.kind === "element" && this.#visit(item.body, scope));
      case "choice":
        return this.#visit((this.#fuel > 0 ? random.pick(node.alternatives) : node.alternatives.at(-1)!).body, scope);
      case "optional":
        return this.#repeat(random.below(2), node.body, null, scope);
      case "repeat": {
        const least = node.min?.kind === "number" ? node.min.value : 0;
        const most = node.max?.kind === "number" ? node.max.value : least + 2;
        return this.#repeat(this.#fuel > 0 ? random.between(least, most) : least, node.body, node.delimiter, scope);
      }
      case "text":
      case "required":
        return this.#visit(node.body, scope);
      case "reference":
        return node.namespace === "%" ? this.#library(node.name, node.args, scope) : this.#call(node, scope);
    }
  }

  #call(node: Syntax & { kind: "reference" }, scope: Scope) {
    const argument = scope.parameters.get(node.name);
    const rule = ruleNamed(scope.file, node);
    if (argument) this.#visit(argument.node, argument.scope);
    else if (rule && --this.#fuel > -20) this.#visit(rule.syntax.body, scopeOf(rule, node.args, scope));
  }

  #repeat(count: number, item: Syntax, delimiter: Syntax | null, scope: Scope) {
    for (let index = 0; index < count; index++) {
      if (delimiter && index > 0) this.#visit(delimiter, scope);
      this.#visit(item, scope);
    }
  }

  #block(indentation: string, count: number, item: Syntax, scope: Scope) {
    const outer = this.#indentation;
    this.#indentation = indentation;
    for (let index = 0; index < count; index++) {
      if (index > 0) this.#write(this.#random.pick(LINE_ENDS));
      this.text += this.#random.chance(0.04) ? this.#random.pick([outer, ...INDENTS]) : indentation;
      this.#visit(item, scope);
    }
    this.#indentation = outer;
  }

  #library(name: string, args: Syntax[], scope: Scope): void {
    const random = this.#random;
    const [first, second] = args as [Syntax, Syntax];
    const visit = (node: Syntax) => this.#visit(node, scope);
    const filler = () => this.#write(random.several(0, 2, () => random.pick(COMMON)).join(""));
    if (name in SAMPLES) return this.#write(random.pick(SAMPLES[name]!));
    if (/^[uif]\d/.test(name)) return this.#bytes(parseInt(name.slice(1)) / 8);
    switch (name) {
      case "kind":
        return this.#token(({ type }) => type === first.text, "a");
      case "varint":
        return this.#write(
          random.pick(["\x01", "a", "\x80\x01", `${"\xff".repeat(7)}\x0f`, `${"\xff".repeat(7)}\x10`]),
        );
      case "take":
        return this.#write(
          random
            .several(4, 4, () => random.pick(BYTES))
            .join("")
            .slice(0, first.value ?? this.text.charCodeAt(this.text.length - 1) % 16),
        );
      case "within": {
        const start = this.text.length;
        visit(second);
        // The byte before a part is mostly its length.
        const length = this.text.length - start + (/\d/.test(this.text[start - 1]) ? 48 : 0);
        if (first.kind !== "number" && start > 0)
          this.text = this.text.slice(0, start - 1) + String.fromCharCode(length) + this.text.slice(start);
        return;
      }
      case "eol":
        return this.#write("\n");
      case "same":
        return this.#write(this.text.slice(-1));
      case "near":
        return this.#write(first.kind === "literal" ? first.text : random.pick(COMMON));
      case "lines":
        this.#block("", random.between(1, 2), first, scope);
        return random.chance(0.4) ? this.#write(random.pick([...LINE_ENDS, " ", "\n "])) : undefined;
      case "indented":
        this.#write(random.pick(LINE_ENDS));
        return this.#block(
          this.#indentation + random.pick(INDENTS),
          this.#fuel > 0 ? random.between(1, 2) : 1,
          first,
          scope,
        );
      case "nextLine":
        this.#write(random.pick(LINE_ENDS));
        return this.#block(this.#indentation, 1, first, scope);
      case "expect":
        return random.chance(0.6) ? visit(first) : undefined;
      case "skipping":
        return visit(second);
      case "longest":
        return visit(random.pick(args));
      case "anyOrder":
        return random.shuffled(args).forEach(visit);
      case "list":
        return this.#repeat(random.below(3), first, second, scope);
      case "lazy":
      case "greedy":
        return this.#repeat(random.below(3), first, null, scope);
      case "rest":
      case "until":
        return filler();
      case "lineComment":
        visit(first);
        return filler();
      case "quoted":
      case "blockComment":
        visit(first);
        filler();
        if (args[2]) visit(args[2]);
        return visit(second);
      case "nestedComment":
      case "balanced":
        visit(first);
        if (random.chance(0.4)) this.#library(name, args, scope);
        filler();
        return visit(second);
      default:
        if (first && name !== "fail") visit(first);
    }
  }
}
