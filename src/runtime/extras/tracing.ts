import { locateIn, type Run } from "../core/run.js";
import type { SourceLocation } from "../errors/location.js";
import { walkFrom } from "../explainer/descend.js";
import { newWalk, NO_TRACE } from "../explainer/walk.js";

export interface TraceEvent {
  type: "enter" | "match" | "fail";
  rule: string;
  depth: number;
  location: SourceLocation;
  /** The result came from a memo, so there are no events from inside the rule. */
  reused: boolean;
}

/** Peggy's form of a tracer. */
export interface PeggyTracer {
  trace(event: { type: "rule.enter" | "rule.match" | "rule.fail"; rule: string; location: SourceLocation }): void;
}

/** An alternative that has matched is reported too, for the coverage of examples. */
type AnyTraceEvent = Omit<TraceEvent, "type"> & { type: TraceEvent["type"] | "alternative" };

function tracerOf(options: object): ((event: AnyTraceEvent) => void) | undefined {
  const { tracer } = options as { tracer?: PeggyTracer | ((event: AnyTraceEvent) => void) };
  if (typeof tracer === "function") return tracer;
  if (typeof tracer?.trace !== "function") return undefined;
  return ({ type, rule, location }) => type !== "alternative" && tracer.trace({ type: `rule.${type}`, rule, location });
}

/** Replays a run for its `tracer` option. */
export function traceRun(run: Run, step: number, at: number): void {
  const tracer = tracerOf(run.options);
  if (!tracer) return;
  const open: { rule: string; anchor: number }[] = [];
  const send = (type: AnyTraceEvent["type"], rule: string, anchor: number, end: number, reused = false): void =>
    tracer({ type, rule, depth: open.length, location: locateIn(run, anchor, Math.max(anchor, end)), reused });
  const walk = newWalk(run, true);
  walk.listener = {
    enter(subject, anchor, reused) {
      if (subject.kind !== "rule" || walk.muted & NO_TRACE) return;
      send("enter", subject.name, anchor, -1, reused);
      open.push({ rule: subject.name, anchor });
    },
    leave(subject, anchor, end, reused) {
      if (subject.kind === "alternative" && end >= 0) send("alternative", subject.name, anchor, end);
      if (subject.kind !== "rule" || walk.muted & NO_TRACE) return;
      open.pop();
      send(end < 0 ? "fail" : "match", subject.name, anchor, end, reused);
    },
  };
  walkFrom(walk, step, at);
  // An error from the grammar's code ends the parse in the middle of its rules.
  for (let top = open.pop(); top; top = open.pop()) send("fail", top.rule, top.anchor, -1);
}
