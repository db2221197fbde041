/** The state in the browser's address. */
import { LinkError, readLink, writeLink } from "../link.js";
import { normalized, stateOf, type Files, type State } from "../state.js";
import { examples, ownFiles } from "./embedded.js";

export function firstState(): State {
  return stateOf(ownFiles ? { files: ownFiles, input: "" } : examples[0]);
}

/** Throws `LinkError`. */
export async function stateInAddress(): Promise<State> {
  if (location.hash.length <= 1) return firstState();
  const { files, start, input, lineEnd, view } = await readLink(location.hash.slice(1));
  const known = files ?? ownFiles;
  if (known) return { files: known, start, input, lineEnd, view };
  throw new LinkError('This address lacks its grammar. Ask its sender for the link that "Copy link" gives.');
}

/** An address that holds all of the state. Throws `LinkError`. */
export async function linkTo(state: State): Promise<string> {
  return new URL(`#${await writeLink(state)}`, location.href).href;
}

/** It leaves out the page's own grammar until that is edited, so that a reload shows the file as it now is. */
export async function fragmentFor(state: State): Promise<string> {
  return `#${await writeLink({ ...state, files: isOwn(state.files) ? null : state.files })}`;
}

function isOwn(files: Files): boolean {
  const textsOf = (all: Files): string => JSON.stringify(all.map(({ name, text }) => [name, normalized(text)]));
  return ownFiles !== null && textsOf(files) === textsOf(ownFiles);
}
