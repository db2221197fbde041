import { regexProbe } from "../../analysis/regex-probe.js";
import { decidedByUnit, firstUnits, regexRanges, type CharSet } from "../../ir/char-set.js";
import type { NodeOf } from "../../ir/nodes.js";
import { ASCII, difference, intersection, NON_ASCII, overlaps, single, union } from "../../ir/ranges.js";
import { quote, stickyRegex, unitCode } from "../text.js";
import type { Emitter, Exits, Value } from "./emitter.js";

/** Beyond this, a call of `startsWith` is smaller, and no slower. */
const LONGEST_UNROLLED = 4;

function hasText(out: Emitter, text: string): string {
  return out.output.streams ? `streamHasText($run, ${text}, pos)` : `${out.output.input}.startsWith(${text}, pos)`;
}

/** Tests of all but the first unit. */
function laterMismatches(out: Emitter, text: string): string[] {
  if (text.length === 1) return [];
  if (out.output.streams || text.length > LONGEST_UNROLLED) return [`!${hasText(out, quote(text))}`];
  const differs = (i: number): string =>
    `${out.source.use()}.charCodeAt(pos + ${i}) !== ${unitCode(text.charCodeAt(i))}`;
  const offsets = Array.from({ length: text.length - 1 }, (_, i) => i + 1);
  return [`pos + ${text.length} > ${out.source.use()}.length`, ...offsets.map(differs)];
}

export function matchLiteral(out: Emitter, { text }: NodeOf<"literal", "optimized">, exits: Exits): Value {
  const first = out.test(single(text.charCodeAt(0)), false);
  const tests = first === "true" ? [first] : [first, ...laterMismatches(out, text)].filter((test) => test !== "false");
  out.failIf(tests.join(" || ") || "false", exits.fail);
  out.move(text.length === 1 ? "pos++;" : `pos += ${text.length};`);
  return { code: quote(text), stable: true, type: quote(text), isText: true };
}

export function matchClass(out: Emitter, { set }: NodeOf<"class", "optimized">, wanted: boolean, exits: Exits): Value {
  const { input } = out.output;
  if (!set.codePoints) {
    out.require(set.ranges, exits);
    out.move("pos++;");
    return { code: `${input}.charAt(pos - 1)`, type: "string", isText: true };
  }
  const start = out.mark();
  const unit = out.look();
  if (decidedByUnit(set)) {
    out.require(firstUnits(set), exits);
    out.move(`pos = ${unit.use()} < 0xd800 ? pos + 1 : nextCharacter(${input}, pos);`);
  } else {
    const ascii = intersection(set.ranges, ASCII);
    out.require(union(ascii, NON_ASCII), exits);
    const wide = `matchPattern(${out.output.constant("$class", wideRegex(set))}, ${input}, pos)`;
    out.move(`pos = ${overlaps(ascii, out.next.possible) ? `${unit.use()} < 128 ? pos + 1 : ${wide}` : wide};`);
    out.failIf("pos < 0", exits.fail);
  }
  return wanted ? out.textFrom(start.use()) : { code: "" };
}

/** The members beyond ASCII. */
function wideRegex({ ranges, pattern }: CharSet): string {
  const wide = difference(ranges, ASCII);
  const parts = [...(wide.length > 0 ? [`[${regexRanges(wide, true)}]`] : []), ...(pattern ? [pattern.source] : [])];
  return `/${parts.join("|")}/${pattern?.flags ?? "u"}y`;
}

export function matchRegex(out: Emitter, { source, flags }: NodeOf<"regex", "optimized">, exits: Exits): void {
  const { output } = out;
  const sticky = (pattern: string): string => output.constant("$regex", stickyRegex(pattern, flags));
  if (output.streams) out.emit(`probeStream($run, ${sticky(regexProbe(source, flags))}, pos);`);
  out.moveOrFail(`matchPattern(${sticky(source)}, ${output.input}, pos)`, exits);
}

export function matchSame(out: Emitter, { variable }: NodeOf<"same", "optimized">, exits: Exits): Value {
  const text = out.declare("again", ` = labelText(${out.nameOf(variable)})`);
  out.emit(`$run.log.push({ kind: "text", text: ${text} });`);
  out.failIf(`!${hasText(out, text)}`, exits.fail);
  out.move(`pos += ${text}.length;`);
  return { code: text, stable: true, type: "string", isText: true };
}

export function matchWords(out: Emitter, { texts }: NodeOf<"words", "optimized">, exits: Exits): void {
  const trie = out.output.constant("$words", `wordTrie([${texts.map(quote).join(", ")}])`);
  out.moveOrFail(`matchLongestWord($run, ${trie}, pos)`, exits);
}
