/** The half of outlining that turns expressions into operands. */
import type * as Js from "@babel/types";
import {
  isGenerator,
  memberAt,
  operandOf,
  type Expression,
  type FunctionInfo,
  type Head,
  type Operand,
  type Outline,
} from "./model.js";
import { Scopes } from "./scopes.js";
import { isTransparent, keyName, patternParts, spanOf, stringValue, subtreesOf, typesOf } from "./trees.js";
import { words } from "./words.js";

export abstract class ExpressionOutliner {
  protected readonly outline: Outline;
  protected readonly scopes: Scopes;

  constructor(outline: Outline, scopes: Scopes) {
    this.outline = outline;
    this.scopes = scopes;
  }

  protected abstract function(node: Js.Function, self: FunctionInfo["self"]): Operand;
  protected abstract class(node: Js.Class): Operand;

  protected expression(node: Js.Node): Expression {
    const spread = node.type === "SpreadElement";
    const inner = this.#withoutTypes(spread ? node.argument : node);
    const operands = this.#operandsOf(inner);
    const only = operands[0]?.node === inner ? operands[0] : null;
    if (spread && only) only.role = "listed";
    return { end: node.end!, operands, only: spread ? null : only, spread };
  }

  /** Outlines an expression of which only the keys or items are read. */
  protected listed(node: Js.Node): void {
    const { only } = this.expression(node);
    if (only) only.role = "listed";
  }

  /** Outlines a target of an assignment: for a destructuring pattern, each target in it. */
  protected write(target: Js.Node): Operand | null {
    if (!PATTERNS.has(target.type)) return Object.assign(this.#operand(target), { written: true });
    this.patternExpressions(target);
    for (const part of patternParts(target)) this.write(part);
    return null;
  }

  /** Outlines the default or the computed key of one part of a pattern. */
  protected patternExpressions(node: Js.Node): void {
    if (node.type === "AssignmentPattern") this.expression(node.right);
    if (node.type === "ObjectProperty") this.#key(node);
  }

  /** Notes the names in the types that a node holds directly. */
  protected types(node: Js.Node): void {
    for (const type of typesOf(node)) this.type(type);
  }

  protected type(node: Js.Node): void {
    if (node.type === "TSTypeQuery" || (node.type === "TSPropertySignature" && node.computed)) {
      const name = firstName(node.type === "TSTypeQuery" ? node.exprName : node.key);
      if (name) this.newOperand("name", name, name.name).inType = true;
    } else if (node.type === "TSTypeReference" || node.type === "TSExpressionWithTypeArguments") {
      const name = firstName(node.type === "TSTypeReference" ? node.typeName : node.expression)?.name;
      if (name && name !== "const") this.outline.typeNames.add(name);
    } else if (node.type === "TSImportType") this.noteSpecifier(node.argument);
    for (const subtree of subtreesOf(node)) this.type(subtree);
  }

  protected noteSpecifier(node: Js.Node | null | undefined): void {
    const specifier = node && stringValue(node);
    if (typeof specifier === "string") this.outline.specifiers.push({ ...spanOf(node!), specifier });
  }

  /** A function that is kept under a key may be called as a method. */
  protected noteMethod(key: string | null, value: Operand | null): void {
    if (key === null || !value?.function) return;
    this.outline.methodNames.add(key);
    if (isGenerator(value)) this.outline.generatorNames.add(key);
  }

  protected newOperand(head: Head, node: Js.Node, name = ""): Operand {
    const operand = operandOf(head, name, node, this.scopes.current);
    this.outline.operands.push(operand);
    return operand;
  }

  #withoutTypes(node: Js.Node): Js.Node {
    if (!isTransparent(node)) return node;
    this.types(node);
    return this.#withoutTypes(node.expression);
  }

  /** The operands that operators make a value of. */
  #operandsOf(node: Js.Node): Operand[] {
    switch (node.type) {
      case "BinaryExpression":
      case "LogicalExpression": {
        const left = node.left.type === "PrivateName" ? [] : this.expression(node.left).operands;
        const { operands, only } = this.expression(node.right);
        if (only && node.operator === "in") only.role = "listed";
        if (only && node.operator === "instanceof") only.role = "class";
        return left.concat(operands);
      }
      case "UnaryExpression":
      case "UpdateExpression":
        if (node.type === "UnaryExpression" && node.operator !== "delete")
          return this.expression(node.argument).operands;
        this.write(node.argument);
        return [this.newOperand("primitive", node.argument)];
      case "ConditionalExpression":
      case "SequenceExpression":
        return subtreesOf(node).flatMap((part) => this.expression(part).operands);
      case "AssignmentExpression": {
        const target = this.write(node.left);
        const value = this.expression(node.right).only;
        if (target && node.operator === "=") target.assigned = value;
        if (target) this.noteMethod(memberAt(target, target.steps.length - 1), value);
        return [this.newOperand("other", node.left)];
      }
      default:
        return [this.#operand(node)];
    }
  }

  /** A head, with the member accesses and calls after it. */
  #operand(wrapped: Js.Node): Operand {
    const node = this.#withoutTypes(wrapped);
    return Object.assign(this.#chain(node), { node });
  }

  #chain(node: Js.Node): Operand {
    switch (node.type) {
      case "MemberExpression":
      case "OptionalMemberExpression": {
        const operand = this.#operand(node.object);
        if (node.computed) this.expression(node.property);
        operand.steps.push({
          kind: "member",
          name: keyName(node.property, node.computed),
          optional: node.optional === true,
        });
        return operand;
      }
      case "CallExpression":
      case "OptionalCallExpression":
        if (node.callee.type === "Identifier" && node.callee.name === "require") this.noteSpecifier(node.arguments[0]);
        return this.#call(node, this.#operand(node.callee), node.arguments);
      case "NewExpression": {
        const callee = this.#operand(node.callee);
        // `constructed` speaks of the first call, so `new (f())()` must start anew.
        const operand = callee.steps.some(({ kind }) => kind === "call") ? this.newOperand("other", node) : callee;
        return Object.assign(this.#call(node, operand, node.arguments), { constructed: true });
      }
      case "TaggedTemplateExpression":
        return this.#call(node, this.#operand(node.tag), [node.quasi.quasis[0]!, ...node.quasi.expressions]);
      case "ImportExpression":
        this.noteSpecifier(node.source);
        // `import` is listed as an outside name that nothing is known about.
        return this.#call(node, this.newOperand("name", node, "import"), subtreesOf(node));
      default:
        return this.#head(node);
    }
  }

  #call(node: Js.Node, callee: Operand, nodes: readonly Js.Node[]): Operand {
    this.types(node);
    const args = nodes.map((arg) => this.expression(arg));
    args.forEach(({ only }, index) => only && (only.argumentOf = { callee, step: callee.steps.length, index }));
    callee.steps.push({ kind: "call", args });
    return callee;
  }

  #head(node: Js.Node): Operand {
    switch (node.type) {
      case "Identifier":
        return this.newOperand("name", node, node.name);
      case "MetaProperty":
        if (node.meta.name === "import") return this.newOperand("name", node, "import");
        // `new.target` is as good as `this.constructor`.
        return Object.assign(this.newOperand("other", node), {
          steps: [{ kind: "member", name: "constructor", optional: false }],
        });
      case "ThisExpression":
      case "Super":
        return this.newOperand("this", node, node.type === "Super" ? "super" : "this");
      case "TemplateLiteral":
        for (const part of node.expressions) this.expression(part);
        return this.newOperand("primitive", node);
      case "StringLiteral":
      case "NumericLiteral":
      case "BigIntLiteral":
      case "BooleanLiteral":
      case "NullLiteral":
        return this.newOperand("primitive", node);
      case "RegExpLiteral":
        return this.newOperand("regex", node);
      case "ArrayExpression":
        return Object.assign(this.newOperand("array", node), {
          parts: subtreesOf(node).map((item) => this.expression(item)),
        });
      case "ObjectExpression":
        return Object.assign(this.newOperand("object", node), {
          parts: node.properties.map((each) => this.#property(each)),
        });
      case "ArrowFunctionExpression":
        return this.function(node, "outer");
      case "FunctionExpression":
      case "ObjectMethod":
        return this.function(node, "receiver");
      case "ClassExpression":
        return this.class(node);
      case "AwaitExpression":
      case "YieldExpression":
        if (node.type === "AwaitExpression") this.noteAwait(node);
        if (node.type === "YieldExpression" && node.delegate) this.listed(node.argument!);
        else if (node.argument) this.expression(node.argument);
        return this.newOperand("other", node);
      case "TemplateElement":
        return this.newOperand("other", node);
      default:
        if (OPERATORS.has(node.type)) this.expression(node);
        else this.outline.opaque = true;
        return this.newOperand("other", node);
    }
  }

  protected noteAwait(node: Js.Node): void {
    if (!this.scopes.current.owner) this.outline.topLevelAwait ??= node.start!;
  }

  #key(node: Js.ObjectProperty | Js.ObjectMethod): void {
    if (node.computed) this.expression(node.key);
    if (node.type === "ObjectProperty" && node.shorthand) this.outline.shorthands.add(node.start!);
  }

  #property(node: Js.ObjectExpression["properties"][number]): Expression {
    if (node.type === "SpreadElement") return this.expression(node);
    this.#key(node);
    const value = this.expression(node.type === "ObjectMethod" ? node : node.value);
    this.noteMethod(keyName(node.key, node.computed), value.only);
    return value;
  }
}

const PATTERNS = words("ArrayPattern ObjectPattern ObjectProperty AssignmentPattern RestElement");

const OPERATORS = words(`
  BinaryExpression LogicalExpression UnaryExpression UpdateExpression ConditionalExpression SequenceExpression
  AssignmentExpression
`);

/** The `a` of `a.b.c`. */
function firstName(node: Js.Node): Js.Identifier | undefined {
  if (node.type === "TSQualifiedName") return firstName(node.left);
  if (node.type === "MemberExpression") return firstName(node.object);
  return node.type === "Identifier" ? node : undefined;
}
