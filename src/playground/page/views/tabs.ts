import { VIEWS, type View } from "../../state.js";
import { byId } from "../dom.js";

/** The tabs are one stop for Tab, and the arrow keys move among them. */
export function listenToTabs(onChoose: (view: View) => void): void {
  for (const [index, view] of VIEWS.entries()) {
    const tab = byId(`${view}-tab`);
    const targets: Record<string, number> = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 };
    tab.onclick = () => onChoose(view);
    tab.onkeydown = (event) => {
      const target = targets[event.key];
      if (target === undefined || event.altKey || event.metaKey) return;
      event.preventDefault();
      const next = VIEWS.at(target % VIEWS.length)!;
      onChoose(next);
      byId(`${next}-tab`).focus();
    };
  }
}

export function showTab(chosen: View): void {
  for (const view of VIEWS) {
    const tab = byId(`${view}-tab`);
    tab.setAttribute("aria-selected", String(view === chosen));
    tab.tabIndex = view === chosen ? 0 : -1;
    byId(`${view}-panel`).hidden = view !== chosen;
  }
}
