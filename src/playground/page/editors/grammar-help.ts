/** Hover and completion in the grammar, from the services that the language server has too. */
import { autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";
import type { Description } from "../../../editor/grammar/index.js";
import type { Project } from "../../compiler/project.js";
import { Compiler } from "../compiler.js";
import { element } from "../dom.js";

const NAME = /^[%#]?[\p{ID_Continue}$]*$/u;

export function grammarHelp(currentProject: () => Project): Extension {
  // A worker of its own, so that no answer waits for a compilation.
  const compiler = new Compiler();
  let question = new AbortController();
  const asLatest = (): AbortSignal => {
    question.abort();
    return (question = new AbortController()).signal;
  };

  const hover = hoverTooltip(async (_view, offset, side) => {
    const found = await compiler.ask(asLatest(), "hover", currentProject(), side < 0 ? offset - 1 : offset).catch(none);
    return found ? { pos: found.start, end: found.end, above: true, create: () => ({ dom: helpOf(found) }) } : null;
  });

  const complete: CompletionSource = async (context) => {
    // Unasked, it only finishes a name.
    if (!context.explicit && !context.matchBefore(/[%#\w]$/)) return null;
    const found = await compiler.ask(asLatest(), "complete", currentProject(), context.pos).catch(none);
    if (!found) return null;
    const typed = context.state.sliceDoc(found.start, context.pos);
    const isWhole = (text: string): boolean => found.offers.some((offer) => offer.text === text);
    // After a whole name, Enter must start a line and not accept a longer one.
    if (!context.explicit && isWhole(typed)) return null;
    const options = found.offers.map(({ text, kind, signature, description = "" }) => ({
      label: text,
      detail: kind,
      ...(signature !== undefined && { info: () => helpOf({ signature, description }) }),
    }));
    return { from: found.start, options, validFor: (text) => NAME.test(text) && !isWhole(text) };
  };

  return [hover, autocompletion({ override: [complete], icons: false })];
}

/** For a question that a later one has replaced. Help is not worth an error message. */
function none(): undefined {
  return undefined;
}

function helpOf({ signature, description }: Description): HTMLElement {
  const parts = description.split("`").map((part, index) => (index % 2 === 1 ? element("code", {}, part) : part));
  return element("div", { class: "help" }, element("code", {}, signature), description && element("p", {}, ...parts));
}
