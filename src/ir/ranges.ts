/** A set of integers as its ascending boundaries: `[48, 58, 65, 71]` is `[0-9A-F]`. Each range excludes its end. */
export type Ranges = readonly number[];

/** What reading past the input gives. */
export const END_OF_INPUT = -1;

export const ASCII: Ranges = [0, 0x80];
export const NON_ASCII: Ranges = [0x80, 0x10000];
export const CODE_UNITS: Ranges = [0, 0x10000];
export const CODE_POINTS: Ranges = [0, 0x110000];
export const SURROGATES: Ranges = [0xd800, 0xe000];
export const UNITS_OR_END: Ranges = [END_OF_INPUT, 0x10000];

export function single(member: number): Ranges {
  return [member, member + 1];
}

function combine(a: Ranges, b: Ranges, keep: (inA: boolean, inB: boolean) => boolean): Ranges {
  const result: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const boundary = Math.min(a[i] ?? Infinity, b[j] ?? Infinity);
    if (a[i] === boundary) i++;
    if (b[j] === boundary) j++;
    if (keep(i % 2 === 1, j % 2 === 1) !== (result.length % 2 === 1)) result.push(boundary);
  }
  return result;
}

export function union(a: Ranges, b: Ranges): Ranges {
  if (a.length === 0 || a === b) return b;
  return b.length === 0 ? a : combine(a, b, (inA, inB) => inA || inB);
}

export function intersection(a: Ranges, b: Ranges): Ranges {
  return combine(a, b, (inA, inB) => inA && inB);
}

export function difference(a: Ranges, b: Ranges): Ranges {
  return combine(a, b, (inA, inB) => inA && !inB);
}

export function overlaps(a: Ranges, b: Ranges): boolean {
  return intersection(a, b).length > 0;
}

export function covers(whole: Ranges, part: Ranges): boolean {
  return difference(part, whole).length === 0;
}

/** Each range as its first and last member. */
export function spansOf(ranges: Ranges): [first: number, last: number][] {
  const spans: [number, number][] = [];
  for (let i = 0; i < ranges.length; i += 2) spans.push([ranges[i]!, ranges[i + 1]! - 1]);
  return spans;
}

/** The distances between the boundaries, from -1 on: the compact form that generated code holds. */
export function gapsOf(ranges: Ranges): number[] {
  return ranges.map((boundary, i) => boundary - (ranges[i - 1] ?? -1));
}

export function fromSpans(spans: readonly (readonly [first: number, last: number])[]): Ranges {
  const result: number[] = [];
  for (const [first, last] of spans.toSorted((a, b) => a[0] - b[0])) {
    const end = result.at(-1) ?? -Infinity;
    if (first > end) result.push(first, last + 1);
    else result[result.length - 1] = Math.max(end, last + 1);
  }
  return result;
}

export function fromMembers(members: readonly number[]): Ranges {
  return fromSpans(members.map((member) => [member, member]));
}

export function sizeOf(ranges: Ranges): number {
  return spansOf(ranges).reduce((size, [first, last]) => size + last - first + 1, 0);
}

export function membersOf(ranges: Ranges): number[] {
  return spansOf(ranges).flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, i) => first + i));
}
