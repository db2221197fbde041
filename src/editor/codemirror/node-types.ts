/** Lezer's node types for a grammar, made as its nodes are met. */
import { indentNodeProp, languageDataProp, type Language } from "@codemirror/language";
import { NodeSet, NodeType, type NodePropSource } from "@lezer/common";
import { styleTags, tags, type Tag } from "@lezer/highlight";
import type { TreeNode } from "../../runtime/tree/nodes.js";
import { bracketOf } from "../brackets.js";
import { highlightOf } from "../highlights.js";

/** By the token types of the Language Server Protocol, and by the text of punctuation. */
export const TAGS: Record<string, Tag> = {
  namespace: tags.namespace,
  type: tags.typeName,
  class: tags.className,
  enum: tags.typeName,
  interface: tags.typeName,
  struct: tags.typeName,
  typeParameter: tags.local(tags.typeName),
  parameter: tags.local(tags.variableName),
  variable: tags.variableName,
  property: tags.propertyName,
  enumMember: tags.atom,
  event: tags.special(tags.propertyName),
  function: tags.function(tags.variableName),
  method: tags.function(tags.propertyName),
  macro: tags.macroName,
  keyword: tags.keyword,
  modifier: tags.modifier,
  comment: tags.comment,
  string: tags.string,
  number: tags.number,
  regexp: tags.regexp,
  operator: tags.operator,
  decorator: tags.annotation,
  label: tags.labelName,
  "(": tags.paren,
  ")": tags.paren,
  "[": tags.squareBracket,
  "]": tags.squareBracket,
  "{": tags.brace,
  "}": tags.brace,
  ",": tags.separator,
  ";": tags.separator,
  bracket: tags.bracket,
};

/** `styleTags` reads its keys as selectors, which a literal's text may not be. So the tag is given to a plain name. */
function tagged(tag: Tag): NodePropSource {
  return () => styleTags({ leaf: tag })(NodeType.define({ id: 0, name: "leaf" }));
}

type TypeSpec = Omit<Parameters<typeof NodeType.define>[0], "id">;

export class NodeTypes {
  /** Holds part of a long list. It is not anonymous, since the highlighter would then step through all that it holds. */
  readonly group: NodeType = NodeType.define({ id: 1, name: "" });
  readonly #known = new Map<string, NodeType>();
  readonly #data: Language["data"];
  readonly #props: readonly NodePropSource[];

  constructor(data: Language["data"], props: readonly NodePropSource[]) {
    this.#data = data;
    this.#props = props;
  }

  /** `isPaired` says that the node is a bracket whose partner is its sibling. */
  of(node: TreeNode, text: string, isPaired = false): NodeType {
    const { kind, type, parent } = node;
    if (!parent) {
      // With no indentation of its own, a new line gets that of the line before.
      const props = [languageDataProp.add(() => this.#data), indentNodeProp.add(() => () => null)];
      return this.#define(`top ${type}`, { name: type, top: true, props });
    }
    if (kind === "rule") return this.#define(`rule ${type}`, { name: type });
    if (kind === "error" || kind === "missing") return this.#define("error", { name: "⚠", error: true });
    // CodeMirror pairs siblings by their names. Other brackets it finds in the text, if they are all of one type.
    const bracket = bracketOf(node);
    const name = !bracket ? type : isPaired ? bracket : "bracket";
    const style = bracket ? name : (highlightOf(node, text) ?? (name === "," || name === ";" ? name : ""));
    return this.#define(`${kind} ${style} ${name}`, { name, skipped: kind === "comment" }, TAGS[style]);
  }

  #define(key: string, spec: TypeSpec, tag?: Tag): NodeType {
    let type = this.#known.get(key);
    if (type) return type;
    // A set is the only way to merge two props of one kind, and its first type must have the id 0.
    const { types } = new NodeSet([NodeType.define({ ...spec, id: 0 })]).extend(
      ...(tag ? [tagged(tag)] : []),
      ...this.#props,
    );
    type = Object.assign(types[0]!, { id: this.#known.size + 2 });
    this.#known.set(key, type);
    return type;
  }
}
