/** What parts share when they link their instructions. */
import {
  backtrack,
  backtrackHard,
  popFrame,
  pushFrame,
  type FrameSite,
  type Instruction,
  type Machine,
  type Part,
  type StackFrame,
} from "./machine.js";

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
