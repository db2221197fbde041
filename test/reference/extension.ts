/** `#extends` as rewriting: a file and its base become one file. Their code must not declare the same names. */
import { isLibraryUse, type FileSyntax, type RuleSyntax, type Snippet, type Syntax } from "../../src/syntax/tree.js";

export function merged(base: FileSyntax, own: FileSyntax): FileSyntax {
  const isOverride = ({ attributes }: RuleSyntax) => attributes.some(({ name }) => name === "override");
  const inherited = base.rules.map((old) => {
    const rule = own.rules.find(({ name }) => name.text === old.name.text);
    return rule ? overriding(old, rule) : old;
  });
  const added = own.rules.filter((rule) => !isOverride(rule));
  const both = (a: Snippet | null, b: Snippet | null, gap: string) =>
    a && b ? { ...a, text: a.text + gap + b.text } : (a ?? b);
  return {
    ...own,
    imports: [...base.imports, ...own.imports],
    moduleCode: both(base.moduleCode, own.moduleCode, "\n"),
    perParseCode: both(base.perParseCode, own.perParseCode, "\n"),
    input: own.input ? { ...own.input, fields: both(base.input?.fields, own.input.fields, ", ") } : base.input,
    state: both(base.state, own.state, ", "),
    nodes: base.nodes || own.nodes ? [...(base.nodes ?? []), ...(own.nodes ?? [])] : null,
    rules: own.rules[0] && !isOverride(own.rules[0]) ? [...added, ...inherited] : [...inherited, ...added],
  };
}

function overriding(old: RuleSyntax, rule: RuleSyntax): RuleSyntax {
  const names = new Map(old.parameters.map(({ text }, index) => [text, rule.parameters[index]!.text]));
  const body = rewritten(old.body, (node) =>
    node.kind === "reference" && !node.namespace ? { ...node, name: names.get(node.name) ?? node.name } : node,
  );
  const spliced = (node: Syntax): Syntax => {
    if (node.kind !== "choice" || body.kind !== "choice") return isLibraryUse(node, "super") ? body : node;
    return {
      ...node,
      alternatives: node.alternatives.flatMap((each) => (each.body === body ? withLevel(each.level) : each)),
    };
  };
  const withLevel = (level) =>
    body.alternatives.map((each, index) => (index === 0 ? { ...each, level: each.level ?? level } : each));
  return {
    ...rule,
    attributes: [...old.attributes, ...rule.attributes],
    displayName: rule.displayName ?? old.displayName,
    body: rewritten(rule.body, spliced),
  };
}

/** From the leaves up. */
function rewritten(value, change: (node: Syntax) => Syntax) {
  if (Array.isArray(value)) return value.map((each) => rewritten(each, change));
  if (typeof value !== "object" || value === null) return value;
  const copy = Object.fromEntries(Object.entries(value).map(([key, part]) => [key, rewritten(part, change)]));
  if (value.kind === "repeat" && value.min === value.max) copy.max = copy.min;
  return "kind" in copy ? change(copy) : copy;
}
