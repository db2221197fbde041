/** The parts that only word errors. Each hands what failed in its body to the explainer's step for the same note. */
import { FAILED, FAILED_HARD } from "../core/run.js";
import { NO_FAILURE, type Failure } from "../errors/failure.js";
import type { Step } from "../explainer/walk.js";
import { linkInFrame, linkPart } from "./linking.js";
import {
  boundValue,
  FrameSite,
  popFrame,
  pushFrame,
  returnTo,
  type Machine,
  type Part,
  type StackFrame,
} from "./machine.js";
import { OPERAND_START } from "./parts-loops.js";

export function takeAnchor(m: Machine): number {
  const { anchor } = m;
  m.anchor = -1;
  return anchor < 0 ? m.pos : anchor;
}

/** `makeStep` is given a step that stands for the body. */
export function notePart<Args extends unknown[]>(
  body: Part,
  makeStep: (body: Step, ...args: Args) => Step,
  ...args: Args
): Part {
  return {
    ...body,
    link(next, explains) {
      if (!explains) return body.link(next, explains);
      let [bodyEnd, inner]: [number, Failure] = [FAILED, NO_FAILURE];
      const step = makeStep((walk) => ((walk.failure = inner), bodyEnd), ...args);
      const close = (m: Machine, frame: StackFrame, end: number): undefined => {
        const { walk } = m;
        const { fatal } = walk;
        [bodyEnd, inner, walk.failure] = [end, walk.failure, frame.data as Failure];
        step(walk, frame.pos, frame.count);
        // A later error in a construct is no error at its start, whatever its name or message.
        if (end < 0 && frame.epoch < m.epoch && (walk.fatal ?? walk.failure).offset < (fatal ?? inner).offset)
          [walk.failure, walk.fatal] = [inner, fatal];
        inner = NO_FAILURE;
      };
      const site = new FrameSite("other", (m, frame) => close(m, frame, m.isHard ? FAILED_HARD : FAILED));
      const first = linkPart(body, (m) => (close(m, popFrame(m), m.pos), next), explains);
      return (m) => {
        pushFrame(m, site, 0, takeAnchor(m), m.walk.failure);
        m.walk.failure = NO_FAILURE;
        return first;
      };
    },
  };
}

/** Reports the body's failure after what `skip` would skip. */
export function afterSkipPart(skip: Part, body: Part): Part {
  return {
    ...body,
    link(next, explains) {
      const first = linkPart(body, next, explains);
      if (!explains) return first;
      const site = new FrameSite("other", (m, frame) => begin(m, frame, frame.pos));
      const begin = (m: Machine, frame: StackFrame, anchor: number): typeof first => {
        const [failure, outer] = m.frame!.data as [Failure, number];
        popFrame(m);
        returnTo(m, frame);
        Object.assign(m.walk, { failure, fatal: undefined });
        [m.isHard, m.anchor] = [false, outer === frame.pos ? anchor : outer];
        return first;
      };
      const probe = linkInFrame(skip, explains, site, (m, frame) => begin(m, frame, m.pos));
      const holder = new FrameSite("other");
      return (m) => (pushFrame(m, holder, 0, 0, [m.walk.failure, takeAnchor(m)]), probe);
    },
  };
}

/** Reports the body's failure at the start of the left operand. */
export function fromOperandPart(body: Part): Part {
  return {
    link(next, explains) {
      const first = linkPart(body, next, explains);
      return explains ? (m) => ((m.anchor = boundValue(m, OPERAND_START) as number), first) : first;
    },
  };
}
