import type { RuleDiagram } from "../../compiler/services.js";
import { element } from "../dom.js";

/** A railroad diagram for each rule. A rule's box leads to its diagram. */
export class DiagramView {
  readonly #root = element("div", { class: "diagrams", role: "group", "aria-label": "Diagrams", tabindex: 0 });
  #shown: readonly RuleDiagram[] | undefined;
  #sections = new Map<string, HTMLElement>();

  constructor(parent: HTMLElement) {
    parent.append(this.#root);
    this.#root.onclick = (event) => {
      const link = (event.target as Element).closest("a");
      if (!link) return;
      // Following it would replace the state in the address.
      event.preventDefault();
      const section = this.#sections.get(link.getAttribute("href")!);
      section?.focus({ preventScroll: true });
      section?.scrollIntoView({ block: "nearest" });
    };
  }

  show(diagrams: readonly RuleDiagram[]): void {
    if (diagrams === this.#shown) return;
    this.#shown = diagrams;
    this.#sections = new Map(diagrams.map((diagram) => [`#${diagram.name}`, sectionOf(diagram)]));
    this.#root.replaceChildren(...this.#sections.values());
  }
}

function sectionOf({ name, svg }: RuleDiagram): HTMLElement {
  const section = element("section", { tabindex: -1 }, element("h3", {}, name));
  // The page's only markup from outside it. The compiler made it, and has escaped the grammar's text.
  section.insertAdjacentHTML("beforeend", svg);
  return section;
}
