import { basename } from "pathe";
import { inputKindOf, rulesOf, stating, withBases, withReplaced, withSupers } from "../../resolve/lookup.js";
import { syntaxBelow, type Definition, type Unit } from "../../resolve/unit.js";
import type { RuleSyntax, Syntax, SyntaxOf } from "../../syntax/tree.js";
import { printable } from "../labels.js";
import { ruleComments } from "../../syntax/rule-comments.js";
import { drawDiagram } from "./draw.js";
import { escapeMarkup } from "./shapes.js";
import { DIAGRAM_STYLE, PAGE_STYLE } from "./style.js";

/** One rule as an SVG file. */
export function diagramImage(rule: Definition, root: Unit): string {
  return drawDiagram({ rule, input: inputKindOf(root), hrefOf: () => undefined }, DIAGRAM_STYLE);
}

/** All rules, those of its bases too, as an HTML page that has no script and loads nothing. */
export function diagramPage(unit: Unit): string {
  const rules = rulesOf(unit);
  const users = usersOf(rules);
  const comments = new Map(
    withBases(unit).flatMap(({ file, syntax }) =>
      ruleComments(file.text, syntax).map((text, index) => [syntax.rules[index]!, text]),
    ),
  );
  const title = html(basename(unit.file.path));
  const hrefOf = (name: string): string | undefined => (users.has(name) ? `#${name}` : undefined);

  const sections = rules.map((definition) => {
    const rule = definition.syntax;
    const [text = ""] = stating(definition, (each) => comments.get(each) || undefined);
    const comment = text.split("\n").map(html).join("\n");
    const usedBy = [...users.get(rule.name.text)!].map(link).join(", ");
    return [
      `<section id="${html(rule.name.text)}">`,
      headingOf(definition),
      comment && `<p>${comment}</p>`,
      drawDiagram({ rule: definition, input: inputKindOf(unit), hrefOf }),
      usedBy && `<p class="users">Used by ${usedBy}</p>`,
      "</section>",
    ];
  });

  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${PAGE_STYLE}${DIAGRAM_STYLE}</style>
</head>
<body>
<nav>
${[...users.keys()].map(link).join("\n")}
</nav>
<main>
<h1>${title}</h1>
${sections.flat().filter(Boolean).join("\n")}
</main>
</body>
</html>
`;
}

function headingOf(definition: Definition): string {
  const { name, parameters } = definition.syntax;
  const [displayName] = stating(definition, (rule) => rule.displayName);
  const attributes = new Set(
    withReplaced(definition).flatMap(({ syntax }) => syntax.attributes.map((each) => `#${each.name}`)),
  );
  const list = parameters.length > 0 ? `<${parameters.map(({ text }) => text).join(", ")}>` : "";
  const remarks = [...(displayName ? [`"${displayName}"`] : []), ...attributes];
  return `<h2>${html(name.text + list)}${remarks.length > 0 ? ` <small>${html(remarks.join(" "))}</small>` : ""}</h2>`;
}

/** For each rule's name, the other rules that refer to it. */
function usersOf(rules: readonly Definition[]): Map<string, Set<string>> {
  const users = new Map(rules.map(({ syntax }) => [syntax.name.text, new Set<string>()]));
  for (const { syntax: rule } of rules.flatMap(withSupers)) {
    for (const node of syntaxBelow(rule.body))
      if (namesRule(node, rule) && node.name !== rule.name.text) users.get(node.name)?.add(rule.name.text);
  }
  return users;
}

function namesRule(node: Syntax, { parameters }: RuleSyntax): node is SyntaxOf<"reference"> {
  return node.kind === "reference" && node.namespace === null && !parameters.some(({ text }) => text === node.name);
}

function link(rule: string): string {
  return `<a href="#${html(rule)}">${html(rule)}</a>`;
}

function html(text: string): string {
  return escapeMarkup(printable(text.replaceAll("\t", "    ")));
}
