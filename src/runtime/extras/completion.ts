import type { LogEntry } from "../core/log.js";
import { previousCharacter } from "../core/matching.js";
import { newRun, startPointOf, type BaseOptions, type Engine } from "../core/run.js";
import { walkFrom } from "../explainer/descend.js";
import { newWalk, NO_OFFERS, type Walk, type WalkListener } from "../explainer/walk.js";
import { forgetLastMatch, runRoute } from "../parsing.js";

export interface Completion {
  text: string;
  /** The offset from which `text` replaces the input. */
  start: number;
  score: number;
  tag?: string;
  description?: string;
  meta?: unknown;
}

/** What `#complete` says of a rule. */
export interface CompletionHints<Options> {
  tag?: string;
  score?: number;
  description?: string;
  meta?: unknown;
  values?: readonly string[] | ((options: Options) => Iterable<string>);
}

/** A rule's `#complete`, as the explainer's table holds it. */
export class CompletionSubject {
  readonly kind = "completion";
  readonly read: (options: BaseOptions) => CompletionHints<never> & { values: string[] };

  constructor(read: CompletionSubject["read"]) {
    this.read = read;
  }
}

export function completionSubject<Options>(hintsOf: (options: Options) => CompletionHints<Options>): CompletionSubject {
  return new CompletionSubject((given) => {
    const options: Options = Object(given);
    const { values = [], ...hints } = hintsOf(options);
    return { ...hints, values: [...(typeof values === "function" ? values(options) : values)] };
  });
}

/** Stands for the text that is yet to come. No literal starts with it. */
const SOME_TEXT = "\uffff";

function isWordAt(text: string, at: number): boolean {
  return at >= 0 && /^\p{ID_Continue}/u.test(text.slice(at, at + 2));
}

function completionListener(typed: string, walk: Walk, found: Map<string, Completion>): WalkListener {
  const { options, log } = walk.run;
  // What follows a recovery that found no `sync` could not stand at the cursor.
  const ranOut = new Set(
    (log as LogEntry[]).flatMap((entry) => (entry.kind === "recovery" && entry.ranOut ? [entry.error] : [])),
  );
  const known = new Map<CompletionSubject, ReturnType<CompletionSubject["read"]>>();
  const open: CompletionSubject[] = [];
  const hintsOf = (subject: CompletionSubject): ReturnType<CompletionSubject["read"]> =>
    known.get(subject) ?? known.set(subject, subject.read(options)).get(subject)!;

  function offer(text: string, ignoreCase: boolean, start: number): void {
    if (walk.muted & NO_OFFERS || start > typed.length || typed.length - start > text.length) return;
    // Nor could what follows a missing token.
    if (ranOut.has(walk.findings?.error) || start <= (walk.findings?.missingAt ?? -1)) return;
    const begun = typed.slice(start);
    if (!(ignoreCase ? text.toLowerCase().startsWith(begun.toLowerCase()) : text.startsWith(begun))) return;
    if (isWordAt(text, 0) && isWordAt(typed, previousCharacter(typed, start))) return;
    const subject = open.at(-1);
    const { tag, score = 0, description, meta }: CompletionHints<never> = subject ? hintsOf(subject) : {};
    const key = `${start} ${text}`;
    if (score <= (found.get(key)?.score ?? -Infinity)) return;
    const completion: Completion = { text, start, score };
    found.set(
      key,
      Object.assign(
        completion,
        tag !== undefined && { tag },
        description !== undefined && { description },
        meta !== undefined && { meta },
      ),
    );
  }

  return {
    literal: offer,
    enter(subject, anchor) {
      if (!(subject instanceof CompletionSubject)) return;
      open.push(subject);
      for (const value of hintsOf(subject).values) offer(value, false, anchor);
    },
    leave(subject) {
      if (subject instanceof CompletionSubject) open.pop();
    },
  };
}

function walkText(
  engine: Engine,
  text: string,
  options: BaseOptions | undefined,
  listenTo: (walk: Walk) => WalkListener,
): void {
  const run = newRun(engine, text, options);
  const { whole, replays } = startPointOf(run);
  if (replays) runRoute(run, whole, 0);
  const walk = newWalk(run, true);
  walk.listener = listenTo(walk);
  walkFrom(walk, whole.step, 0);
  forgetLastMatch();
}

export function completeWith(
  engine: Engine,
  typed: string,
  options: BaseOptions | undefined,
  limit: number = Infinity,
): Completion[] {
  const found = new Map<string, Completion>();
  const endsSkipped = (text: string, listenTo: (walk: Walk) => WalkListener): boolean => {
    let result = false;
    const skipped = (start: number, end: number): void => {
      result ||= end === text.length && /\S/.test(text.slice(start));
    };
    walkText(engine, text, options, (walk) => ({ ...listenTo(walk), skipped }));
    return result;
  };
  const offers = (walk: Walk): WalkListener => completionListener(typed, walk, found);
  // If a further letter would be skipped too, the cursor is inside a comment.
  if (endsSkipped(typed, offers) && endsSkipped(`${typed}a`, () => ({}))) return [];
  // What could be typed here would not stand at the end of the input, and a grammar may test for that.
  walkText(engine, typed + SOME_TEXT, options, offers);
  // A word that is half typed may match as a name, and so hide the keywords of later alternatives.
  let wordStart = typed.length;
  while (isWordAt(typed, previousCharacter(typed, wordStart))) wordStart = previousCharacter(typed, wordStart);
  if (wordStart < typed.length) walkText(engine, typed.slice(0, wordStart) + SOME_TEXT, options, offers);
  return [...found.values()]
    .sort((a, b) => b.score - a.score || Number(a.text > b.text) - Number(a.text < b.text) || a.start - b.start)
    .slice(0, limit);
}
