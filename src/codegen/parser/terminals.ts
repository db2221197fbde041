import { regexProbe } from "../../analysis/regex-probe.js";
import { decidedByUnit, firstUnits, regexRanges, type CharSet } from "../../ir/char-set.js";
import type { NodeOf } from "../../ir/nodes.js";
import { ASCII, difference, intersection, NON_ASCII, overlaps, single, union } from "../../ir/ranges.js";
import { quote, stickyRegex } from "../text.js";
import { UNDEFINED, type Emitter, type Exits, type Value } from "./emitter.js";

export function matchLiteral(out: Emitter, { text }: NodeOf<"literal", "optimized">, exits: Exits): Value {
  const first = out.test(single(text.charCodeAt(0)), false);
  const later =
    first === "true" || text.length === 1 ? [] : out.output.reading.laterMismatches(() => out.source.use(), text);
  const tests = [first, ...later].filter((test) => test !== "false");
  out.failIf(tests.join(" || ") || "false", exits.fail);
  out.move(text.length === 1 ? "pos++;" : `pos += ${text.length};`);
  return { code: quote(text), stable: true, type: quote(text), isText: true };
}

export function matchClass(out: Emitter, { set }: NodeOf<"class", "optimized">, wanted: boolean, exits: Exits): Value {
  const { input } = out.output;
  if (!set.codePoints) {
    out.require(set.ranges, exits);
    out.move("pos++;");
    return out.output.reading.lastUnit();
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
  return wanted ? out.textFrom(() => start.use()) : { code: "" };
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
  const { reading } = out.output;
  if (reading.sameAs) {
    out.moveOrFail(reading.sameAs(out.nameOf(variable)), exits);
    return UNDEFINED;
  }
  const text = out.declare("again", ` = labelText(${out.nameOf(variable)})`);
  out.emit(`$run.log.push({ kind: "text", text: ${text} });`);
  out.failIf(`!${reading.hasText(text)}`, exits.fail);
  out.move(`pos += ${text}.length;`);
  return { code: text, stable: true, type: "string", isText: true };
}

export function matchWords(out: Emitter, { texts }: NodeOf<"words", "optimized">, exits: Exits): void {
  const trie = out.output.constant("$words", `wordTrie([${texts.map(quote).join(", ")}])`);
  out.moveOrFail(`matchLongestWord($run, ${trie}, pos)`, exits);
}
