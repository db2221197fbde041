import { difference, END_OF_INPUT, gapsOf, intersection, sizeOf, spansOf, type Ranges } from "../../ir/ranges.js";
import type { ModuleScope } from "../module-scope.js";
import { blockComment } from "../text.js";

const MOST_COMPARISONS = 4;
const OPPOSITES = { "===": "!==", ">=": "<", "<=": ">" } as const;

type Comparison = [operator: keyof typeof OPPOSITES, code: number];

/** How the values that are tested stand in the code. */
export interface Scale {
  label(value: number): string;
  /** Names a `memberTable` of a set. */
  tableFor(gaps: number[], set: Ranges): string;
}

export function scaleOf(scope: ModuleScope, label: Scale["label"], print: (set: Ranges) => string): Scale {
  return {
    label,
    tableFor: (gaps, set) => scope.constant("$set", `memberTable([${gaps.join(", ")}]) ${blockComment(print(set))}`),
  };
}

/** What a `switch` can tell of a unit. */
export interface Selector {
  of(unit: string): string;
  /** The values for which the unit is in the set, if they decide that, given that it is `possible`. */
  valuesOf(set: Ranges, possible: Ranges): Ranges | undefined;
  label(value: number): string;
}

export function wholeUnit({ label }: Scale): Selector {
  return { of: (unit) => unit, valuesOf: intersection, label };
}

/** A test of one code unit. */
export interface Condition {
  /** How often it names the unit. */
  reads: number;
  /** An expression that is true if the unit is in the set or, with `wanted` false, if it is not. */
  write(unit: () => string, wanted: boolean): string;
}

/** The cheapest test for `set`, given that the unit is in `possible`. */
export function conditionFor(set: Ranges, possible: Ranges, scale: Scale): Condition {
  const [members, others] = [intersection(set, possible), difference(possible, set)];
  if (members.length === 0 || others.length === 0)
    return { reads: 0, write: (_, wanted) => String(wanted === members.length > 0) };
  const [first = 0, , second] = members;
  if (sizeOf(members) === 2 && second === first + 32 && (first & 32) === 0) {
    return { reads: 1, write: (unit, wanted) => `(${unit()} | 32) ${wanted ? "===" : "!=="} ${scale.label(second)}` };
  }
  const [direct, inverse] = [comparing(members, others, true, scale), comparing(others, members, false, scale)];
  const best = inverse.reads < direct.reads ? inverse : direct;
  return best.reads <= MOST_COMPARISONS ? best : lookingUp(set, scale);
}

/** The unit passes `all` of the conditions, or `any` of them. */
export function joinConditions(needed: "all" | "any", conditions: Condition[]): Condition {
  const isSettled = (each: Condition, answer: boolean): boolean =>
    each.reads === 0 && each.write(() => "", answer) === "true";
  const decisive = conditions.find((each) => isSettled(each, needed === "any"));
  const open = conditions.filter(({ reads }) => reads > 0);
  if (decisive || open.length < 2) return decisive ?? open[0] ?? conditions[0]!;
  return {
    reads: open.reduce((sum, { reads }) => sum + reads, 0),
    write(unit, wanted) {
      const parts = open.map(({ reads, write }) => (reads > 1 ? `(${write(unit, wanted)})` : write(unit, wanted)));
      return parts.join((needed === "all") === wanted ? " && " : " || ");
    },
  };
}

function comparing(members: Ranges, others: Ranges, meansMember: boolean, { label }: Scale): Condition {
  const terms = spansOf(members)
    .reverse()
    .map(([first, last]): Comparison[] => {
      if (first === last) return [["===", first]];
      const bounds: Comparison[] = [];
      if (others[0]! < first) bounds.push([">=", first]);
      if (others.at(-1)! > last) bounds.push(["<=", last]);
      return bounds;
    });
  return {
    reads: terms.flat().length,
    write(unit, wanted) {
      const holds = wanted === meansMember;
      const [and, or] = holds ? [" && ", " || "] : [" || ", " && "];
      const written = terms.map((term) => {
        const text = term
          .map(([operator, code]) => `${unit()} ${holds ? operator : OPPOSITES[operator]} ${label(code)}`)
          .join(and);
        return term.length > 1 && terms.length > 1 ? `(${text})` : text;
      });
      return written.join(or);
    },
  };
}

/** The table ends where the set stops changing, but not within ASCII: text would make that test hard to predict. */
function lookingUp(set: Ranges, { tableFor }: Scale): Condition {
  const hasTail = set.at(-1)! >= 0x10000;
  const limit = Math.max(set.at(hasTail ? -2 : -1)!, 0x80);
  const boundaries = intersection(set, [END_OF_INPUT, limit]);
  return {
    reads: 2,
    write(unit, wanted) {
      const table = tableFor(gapsOf(boundaries), set);
      const lookup = `${table}[${unit()} + 1] ${wanted ? "===" : "!=="} 1`;
      return hasTail === wanted ? `${unit()} >= ${limit} || ${lookup}` : `${unit()} < ${limit} && ${lookup}`;
    },
  };
}
