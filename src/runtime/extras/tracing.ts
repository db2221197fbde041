import { locateIn, type Run } from "../core/run.js";
import type { SourceLocation } from "../errors/location.js";
import { newWalk, NO_TRACE, walkFrom, type Frame } from "../explainer/walk.js";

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
  const open: { rule: string; frame: Frame }[] = [];
  const send = (type: AnyTraceEvent["type"], rule: string, { anchor }: Frame, end: number, reused = false): void =>
    tracer({ type, rule, depth: open.length, location: locateIn(run, anchor, Math.max(anchor, end)), reused });
  const walk = newWalk(run, at);
  walk.listener = {
    enter(subject, frame, reused) {
      if (subject.kind !== "rule" || frame.muted & NO_TRACE) return;
      send("enter", subject.name, frame, -1, reused);
      open.push({ rule: subject.name, frame });
    },
    leave(subject, frame, end, reused) {
      if (subject.kind === "alternative" && end >= 0) send("alternative", subject.name, frame, end);
      if (subject.kind !== "rule" || frame.muted & NO_TRACE) return;
      open.pop();
      send(end < 0 ? "fail" : "match", subject.name, frame, end, reused);
    },
  };
  walkFrom(walk, step);
  // An error from the grammar's code ends the parse in the middle of its rules.
  for (let top = open.pop(); top; top = open.pop()) send("fail", top.rule, top.frame, -1);
}
