/** The page's entry: the menu, the link and the browser's history, around a `Playground`. */
import { LinkError } from "../link.js";
import { stateOf, type Example } from "../state.js";
import { firstState, fragmentFor, linkTo, stateInAddress } from "./address.js";
import { byId, setText } from "./dom.js";
import { examples, ownFiles } from "./embedded.js";
import { Playground } from "./playground.js";

/** Browsers limit how often the address may change. In milliseconds, as is the next. */
const SAVE_PAUSE = 350;
const COPIED_FOR = 2000;

const menu = byId<HTMLSelectElement>("examples");
let saving: ReturnType<typeof setTimeout> | undefined;

const playground = new Playground(() => {
  clearTimeout(saving);
  saving = setTimeout(save, SAVE_PAUSE);
});

function notify(message: string): void {
  setText(byId("notice-text"), message);
  byId("notice").hidden = message === "";
}

function notifyOfLink(error: unknown): undefined {
  if (!(error instanceof LinkError)) throw error;
  notify(error.message);
}

async function save(): Promise<void> {
  const { state } = playground;
  const fragment = await fragmentFor(state).catch(notifyOfLink);
  if (fragment && state === playground.state) history.replaceState(null, "", fragment);
}

async function openAddress(): Promise<void> {
  clearTimeout(saving);
  notify("");
  menu.selectedIndex = 0;
  playground.open((await stateInAddress().catch(notifyOfLink)) ?? firstState());
}

/** The example is a new entry of the history, so Back returns to what it replaced. */
async function openExample(example: Example): Promise<void> {
  await save();
  history.pushState(null, "");
  notify("");
  playground.open({ ...stateOf(example), view: playground.state.view });
  await save();
}

async function copyLink(): Promise<void> {
  const link = await linkTo(playground.state).catch(notifyOfLink);
  if (!link) return;
  clearTimeout(saving);
  try {
    await navigator.clipboard.writeText(link);
    setText(byId("copy-link"), "Copied");
    setTimeout(() => setText(byId("copy-link"), "Copy link"), COPIED_FOR);
    await save();
  } catch {
    history.replaceState(null, "", link);
    notify("The browser keeps this page from the clipboard. The link is in the address bar.");
  }
}

const entries = [...(ownFiles ? [{ files: ownFiles, input: "" }] : []), ...examples];
for (const { files } of entries) menu.add(new Option(files[0].name + (files === ownFiles ? " (as saved)" : "")));
menu.onchange = () => void openExample(entries[menu.selectedIndex - 1]!);
// It keeps its choice while it has the focus, since the arrow keys go on from there.
menu.onblur = () => (menu.selectedIndex = 0);

byId("copy-link").onclick = () => void copyLink();
byId("dismiss").onclick = () => notify("");
addEventListener("popstate", () => void openAddress());
void openAddress();
