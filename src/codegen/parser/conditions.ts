import { difference, END_OF_INPUT, gapsOf, intersection, sizeOf, spansOf, type Ranges } from "../../ir/ranges.js";
import { unitCode } from "../text.js";

const MOST_COMPARISONS = 4;
const OPPOSITES = { "===": "!==", ">=": "<", "<=": ">" } as const;

type Comparison = [operator: keyof typeof OPPOSITES, code: number];

type TableNamer = (gaps: number[], set: Ranges) => string;

/** A test of one code unit. */
export interface Condition {
  /** How often it names the unit. */
  reads: number;
  /** An expression that is true if the unit is in the set or, with `wanted` false, if it is not. */
  write(unit: () => string, wanted: boolean): string;
}

/** The cheapest test for `set`, given that the unit is in `possible`. `tableFor` names a `memberTable` of a set. */
export function conditionFor(set: Ranges, possible: Ranges, tableFor: TableNamer): Condition {
  const [members, others] = [intersection(set, possible), difference(possible, set)];
  if (members.length === 0 || others.length === 0)
    return { reads: 0, write: (_, wanted) => String(wanted === members.length > 0) };
  const [first = 0, , second] = members;
  if (sizeOf(members) === 2 && second === first + 32 && (first & 32) === 0) {
    return { reads: 1, write: (unit, wanted) => `(${unit()} | 32) ${wanted ? "===" : "!=="} ${unitCode(second)}` };
  }
  const [direct, inverse] = [comparing(members, others, true), comparing(others, members, false)];
  const best = inverse.reads < direct.reads ? inverse : direct;
  return best.reads <= MOST_COMPARISONS ? best : lookingUp(set, tableFor);
}

function comparing(members: Ranges, others: Ranges, meansMember: boolean): Condition {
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
          .map(([operator, code]) => `${unit()} ${holds ? operator : OPPOSITES[operator]} ${unitCode(code)}`)
          .join(and);
        return term.length > 1 && terms.length > 1 ? `(${text})` : text;
      });
      return written.join(or);
    },
  };
}

/** The table ends where the set stops changing, but not within ASCII: text would make that test hard to predict. */
function lookingUp(set: Ranges, tableFor: TableNamer): Condition {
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
