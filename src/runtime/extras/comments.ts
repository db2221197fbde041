/** The explainer finds the comments, after the parse has succeeded. So the compiled code knows nothing of them. */
import { listFindings, type Finding } from "../core/findings.js";
import { newRun, startPointOf, type AnyInput, type BaseOptions, type Engine } from "../core/run.js";
import { walkChild, walkFrom } from "../explainer/descend.js";
import { afterChild, newWalk, type Child, type Step } from "../explainer/walk.js";
import { forgetLastMatch, outcomeOfRun, valueOrThrow } from "../parsing.js";

export interface ParsedComment<Text = string> {
  text: Text;
  start: number;
  end: number;
}

/** Notes the span of a comment or, if that holds one, of skipped text. A comment may also be matched as a token. */
export function spanStep(body: Child, isComment: boolean): Step {
  return (walk, start) => {
    const { findings } = walk;
    return afterChild(walk, walkChild(walk, body, start), (end) => {
      if (end <= start || !(isComment || walk.findings !== findings)) return end;
      walk.reads++;
      if (walk.wantsComments) walk.findings = { previous: walk.findings, span: { isComment, start, end } };
      return end;
    });
  };
}

/** Newest first, a span comes before those inside it. */
function outermostComments<Text>(input: AnyInput, newest: Finding | undefined): ParsedComment<Text>[] {
  const comments: ParsedComment<Text>[] = [];
  let [skippedFrom, takenFrom] = [Infinity, Infinity];
  for (const { span } of listFindings(newest)) {
    const { isComment, start, end } = span!;
    if (!isComment) skippedFrom = Math.min(skippedFrom, start);
    else if (start >= skippedFrom && end <= takenFrom) {
      const text = typeof input === "string" ? input.slice(start, end) : input.itemsBetween(start, end);
      comments.push({ text: text as Text, start: (takenFrom = start), end });
    }
  }
  return comments.reverse();
}

export function parseCommented<Value, Text>(
  engine: Engine,
  input: AnyInput,
  options: BaseOptions | undefined,
): { value: Value; comments: ParsedComment<Text>[] } {
  const run = newRun(engine, input, options);
  const value = valueOrThrow(outcomeOfRun<Value>(run, 0));
  const walk = newWalk(run, false, (engine.commentSteps ??= engine.table()));
  walk.wantsComments = true;
  walkFrom(walk, startPointOf(run).whole.step, 0);
  forgetLastMatch();
  return { value, comments: outermostComments(run.input, walk.findings) };
}
