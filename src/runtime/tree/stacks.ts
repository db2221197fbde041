/**
 * A repair is chosen by what the whole stack does next. So rounds of a loop that hold repairs are reused only on a stack
 * that is like theirs, and of which no alternative would get as far as them.
 */
import { newMachine, NOWHERE, runMachine, stateOfMachine, type Machine, type StackFrame } from "./machine.js";

/** On a deeper stack, repairs are chosen again. */
const DEEPEST_COMPARED = 500;
/** Larger values count as different. */
const LARGEST_COMPARED = 20_000;

/** Whether two values are the same plain data. Errs towards false. */
export function isSameData(first: unknown, second: unknown): boolean {
  const pairs: [unknown, unknown][] = [[first, second]];
  for (const [a, b] of pairs) {
    if (Object.is(a, b)) continue;
    const [x, y] = [membersOfData(a), membersOfData(b)];
    if (!x || x.length !== y?.length || pairs.length + x.length > LARGEST_COMPARED) return false;
    x.forEach((member, i) => Object.is(member, y[i]) || pairs.push([member, y[i]]));
  }
  return true;
}

function membersOfData(value: unknown): unknown[] | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  const kind: unknown = Object.getPrototypeOf(value);
  if (kind === Array.prototype || kind === Set.prototype || kind === Map.prototype)
    return [kind, ...(value as unknown[])];
  return kind === Object.prototype ? [kind, ...Object.keys(value), ...Object.values(value)] : undefined;
}

/** All that decides what the machine does after a match, down to the frame `until`. Nothing if that is too much. */
export function describeStack(
  { frame: top, scope, progress }: Pick<Machine, "frame" | "scope" | "progress">,
  until?: StackFrame,
): unknown[] | undefined {
  const parts: unknown[] = [scope, progress.state];
  for (let frame = top, depth = 0; frame && frame !== until; frame = frame.outer) {
    if (++depth > DEEPEST_COMPARED || frame.site.role === "rewind") return undefined;
    parts.push(frame.site, frame.scope);
    if (frame.site.hasData) parts.push(frame.count, frame.data);
  }
  return parts;
}

/** The stack, if no failure can make the machine look at the text from `start` on again. */
export function settledStack(m: Machine, start: number): unknown[] | undefined {
  const parts = m.isTrial || m.explains ? undefined : describeStack(m);
  let probe: Machine | undefined;
  for (let frame = m.frame; parts && frame; frame = frame.outer) {
    if (frame.site.role !== "choice" || (m.store.settled.get(frame) ?? NOWHERE) <= start) continue;
    probe ??= Object.assign(newMachine(m.run, m.grammar, m.store), {
      changes: m.changes,
      epoch: m.epoch,
      isTrial: true,
      mostLost: 0,
      watch: () => undefined,
      watchFrom: start,
      reuseLimit: start,
    });
    const entry = frame;
    const resumed = stateOfMachine(m, (other) => entry.site.onFailure!(other, entry));
    runMachine(probe, { ...resumed, frame: entry.outer, pos: entry.pos, reach: 0, frontier: start });
    if (probe.reach > start || probe.pos >= start) return undefined;
    m.store.settled.set(frame, probe.reach);
  }
  return parts;
}
