import type { Span } from "../../../editor/parser.js";
import type { View } from "../../state.js";
import { byId, setText } from "../dom.js";
import { DiagramView } from "./diagram-view.js";
import { TextView } from "./text-view.js";
import { TreeView } from "./tree-view.js";

/** The five views, and the note that goes with the one in front. */
export class Output {
  readonly value = new TextView(byId("value-panel"), "value");
  readonly trace = new TextView(byId("trace-panel"), "trace");
  readonly code = new TextView(byId("code-panel"), "code");
  readonly diagram = new DiagramView(byId("diagram-panel"));
  readonly tree: TreeView;

  constructor(onChooseNode: (span: Span) => void) {
    this.tree = new TreeView(byId("tree-panel"), onChooseNode);
  }

  /** What is shown is out of date until `finish` or `withhold`. */
  begin(): void {
    byId("output").setAttribute("aria-busy", "true");
  }

  finish(view: View, note = ""): void {
    this.#settle(view, note, true);
  }

  /** The view has nothing to show, and the note says why. */
  withhold(view: View, note: string): void {
    this.#settle(view, note, false);
  }

  #settle(view: View, note: string, isFilled: boolean): void {
    byId(`${view}-panel`).classList.toggle("empty", !isFilled);
    setText(byId("note"), note);
    byId("output").setAttribute("aria-busy", "false");
  }
}
