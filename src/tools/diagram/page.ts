import { basename } from "pathe";
import type { SourceFile } from "../../ir/source.js";
import { syntaxChildren, type FileSyntax, type RuleSyntax, type Syntax, type SyntaxOf } from "../../syntax/tree.js";
import { printable } from "../labels.js";
import { ruleComments } from "./comments.js";
import { drawDiagram } from "./draw.js";
import { escapeMarkup } from "./shapes.js";
import { DIAGRAM_STYLE, PAGE_STYLE } from "./style.js";

/** One rule as an SVG file. */
export function diagramImage(file: SourceFile, rule: RuleSyntax): string {
  return drawDiagram(
    rule.body,
    { source: file.text, parameters: rule.parameters, hrefOf: () => undefined },
    DIAGRAM_STYLE,
  );
}

/** All rules as an HTML page that has no script and loads nothing. */
export function diagramPage(file: SourceFile, syntax: FileSyntax): string {
  const users = usersOf(syntax.rules);
  const comments = ruleComments(file.text, syntax);
  const title = html(basename(file.path));

  const sections = syntax.rules.map((rule, index) => {
    const hrefOf = (reference: SyntaxOf<"reference">): string | undefined =>
      namesRule(reference, rule) && users.has(reference.name) ? `#${reference.name}` : undefined;
    const comment = comments[index]!.split("\n").map(html).join("\n");
    const usedBy = [...users.get(rule.name.text)!].map(link).join(", ");
    return [
      `<section id="${html(rule.name.text)}">`,
      headingOf(rule),
      comment && `<p>${comment}</p>`,
      drawDiagram(rule.body, { source: file.text, parameters: rule.parameters, hrefOf }),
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

function headingOf({ name, parameters, displayName, attributes }: RuleSyntax): string {
  const list = parameters.length > 0 ? `<${parameters.map(({ text }) => text).join(", ")}>` : "";
  const remarks = [...(displayName ? [`"${displayName}"`] : []), ...attributes.map(({ name }) => `#${name}`)];
  return `<h2>${html(name.text + list)}${remarks.length > 0 ? ` <small>${html(remarks.join(" "))}</small>` : ""}</h2>`;
}

/** For each rule's name, the other rules that refer to it. */
function usersOf(rules: readonly RuleSyntax[]): Map<string, Set<string>> {
  const users = new Map(rules.map(({ name }) => [name.text, new Set<string>()]));
  const visit = (node: Syntax, rule: RuleSyntax): void => {
    if (node.kind === "reference" && namesRule(node, rule) && node.name !== rule.name.text) {
      users.get(node.name)?.add(rule.name.text);
    }
    for (const child of syntaxChildren(node)) visit(child, rule);
  };
  for (const rule of rules) visit(rule.body, rule);
  return users;
}

function namesRule({ namespace, name }: SyntaxOf<"reference">, { parameters }: RuleSyntax): boolean {
  return namespace === null && !parameters.some(({ text }) => text === name);
}

function link(rule: string): string {
  return `<a href="#${html(rule)}">${html(rule)}</a>`;
}

function html(text: string): string {
  return escapeMarkup(printable(text.replaceAll("\t", "    ")));
}
