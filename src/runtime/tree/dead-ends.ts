/**
 * After each error in a long right-recursive list, the machine would return through all of the list, only to fail. So a
 * frame notes the text at which returning into it has failed, and the next run that comes there with that text stops.
 */
import { MOST_LOST, NOWHERE, type Machine, type StackFrame } from "./machine.js";

/** More text than this is not noted. */
const LONGEST_DEAD_END = 40;

/** Asked when a frame from before the last repair has returned. */
export function isDeadEnd(m: Machine, frame: StackFrame): boolean {
  if (++m.returned <= MOST_LOST) return false;
  if (m.isTrial) return m.input.length - m.pos > MOST_LOST;
  if (m.returned === MOST_LOST + 1) m.returnedTo = frame;
  const isHere = ({ text }: { text: string }): boolean => m.pos === m.frontier && m.input.startsWith(text, m.pos);
  const known = m.changeAt === NOWHERE ? m.deadEnds.get(frame)?.find(isHere) : undefined;
  if (known) {
    m.skippedTo = m.pos + known.skipped;
    m.reach = m.pos + known.text.length;
  }
  return known !== undefined;
}

/** After a run that has failed. */
export function noteDeadEnd(m: Machine): void {
  const { returnedTo: frame, frontier, reach, input } = m;
  if (!frame || m.returned <= MOST_LOST || reach > input.length || reach - frontier > LONGEST_DEAD_END) return;
  const known = m.deadEnds.get(frame) ?? [];
  m.deadEnds.set(frame, [...known, { text: input.slice(frontier, reach), skipped: m.skippedTo - frontier }]);
}
