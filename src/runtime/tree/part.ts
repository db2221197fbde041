/** An expression of the grammar, and how it is linked into the machine's instructions. */
import {
  backtrack,
  backtrackHard,
  popFrame,
  pushFrame,
  type FrameSite,
  type Instruction,
  type Machine,
  type StackFrame,
} from "./machine.js";

/** Matches with no frames, and gives the next position or a failure. It notes in `m.reach` how far it looked. */
export type Scan = (m: Machine, pos: number) => number;

export interface Part {
  /** The instructions that match it and go on with `next`. Those that explain note what fails, and take no shortcut. */
  link(next: Instruction, explains: boolean): Instruction;
  /** As `link`, but its failure is hard. A part has this if it needs no further frame for that. */
  linkHard?: ((next: Instruction) => Instruction) | undefined;
  /** For a literal. */
  text?: string;
  /** For a plain part of a token. */
  scan?: Scan | undefined;
  /** For a token with a plain body: that body's scan. */
  scanToken?: Scan | undefined;
  /** The ASCII characters that it surely takes one at a time, and does nothing else at. */
  units?: Uint8Array | undefined;
}

/** The instructions of a part, which are one scan where that will do. */
export function linkPart(part: Part, next: Instruction, explains: boolean): Instruction {
  const { scan } = part;
  if (!scan || explains) return part.link(next, explains);
  return (m) => {
    const { out } = m;
    const end = scan(m, m.pos);
    if (end < 0) m.out = out;
    else m.pos = end;
    return end >= 0 || m.isEnding ? next : end === -1 ? backtrack(m) : backtrackHard(m);
  };
}

export function passUnits(input: string, units: Uint8Array, start: number): number {
  let pos = start;
  for (let code; pos < input.length && (code = input.charCodeAt(pos)) < 128 && units[code] === 1;) pos++;
  return pos;
}

/** Matches the body in a frame of its own. After a match, `onMatch` gets the frame, which has been popped. */
export function linkInFrame(
  body: Part,
  explains: boolean,
  site: FrameSite,
  onMatch: (m: Machine, frame: StackFrame) => Instruction | undefined,
): Instruction {
  const first = linkPart(body, (m) => onMatch(m, popFrame(m)), explains);
  return (m) => {
    pushFrame(m, site);
    return first;
  };
}
