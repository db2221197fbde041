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

/** Replays a run for its `tracer` option. A subject is a rule's name or, for coverage, `[place of an alternative]`. */
export function traceRun(run: Run, step: number, at: number): void {
  const tracer = "tracer" in run.options && run.options.tracer;
  if (typeof tracer !== "function") return;
  const open: { rule: string; frame: Frame }[] = [];
  const send = (
    type: TraceEvent["type"] | "alternative",
    rule: string,
    { anchor }: Frame,
    end: number,
    reused = false,
  ): void => tracer({ type, rule, depth: open.length, location: locateIn(run, anchor, Math.max(anchor, end)), reused });
  const walk = newWalk(run, at);
  walk.listener = {
    enter(rule, frame, reused) {
      if (typeof rule !== "string" || frame.muted & NO_TRACE) return;
      send("enter", rule, frame, -1, reused);
      open.push({ rule, frame });
    },
    leave(rule, frame, end, reused) {
      if (Array.isArray(rule) && end >= 0) send("alternative", String(rule), frame, end);
      if (typeof rule !== "string" || frame.muted & NO_TRACE) return;
      open.pop();
      send(end < 0 ? "fail" : "match", rule, frame, end, reused);
    },
  };
  walkFrom(walk, step);
  // An error from the grammar's code ends the parse in the middle of its rules.
  for (let top = open.pop(); top; top = open.pop()) send("fail", top.rule, top.frame, -1);
}
