/** From Babel's tree to an outline: statements and declarations here, and expressions in the base class. */
import type * as Js from "@babel/types";
import { importBindings } from "./imports.js";
import {
  isGenerator,
  operandOf,
  type Binding,
  type BindingKind,
  type FunctionInfo,
  type Operand,
  type Outline,
} from "./model.js";
import { ExpressionOutliner } from "./outline-expressions.js";
import { parseCode, type ParsedCode } from "./parse.js";
import { resolveName, Scopes } from "./scopes.js";
import { keyName, namesInPattern, patternParts, spanOf, subtreesOf } from "./trees.js";
import { words, wordsIn } from "./words.js";

/** Outlines a list of statements. Never throws: code that it cannot follow comes out as `opaque`. */
export function outlineOf(text: string, { program, errors }: ParsedCode = parseCode(text)): Outline {
  const scopes = new Scopes();
  const outline: Outline = {
    // Where the code has an error, the list may have holes.
    statements: program?.body.filter(Boolean) ?? [],
    errors,
    top: scopes.top,
    operands: [],
    typeNames: new Set(),
    methodNames: new Set(),
    generatorNames: new Set(),
    shorthands: new Set(),
    exportedNames: new Set(),
    throws: [],
    specifiers: [],
    opaque: !program,
  };
  try {
    const outliner = new Outliner(outline, scopes);
    for (const statement of outline.statements) outliner.statement(statement);
  } catch (error) {
    // Nested more deeply than the stack allows, or a tree that lacks a part where the code has an error.
    if (!(error instanceof RangeError) && errors.length === 0) throw error;
    outline.opaque = true;
  }
  outline.operands.forEach(resolveName);
  for (const { name, binding } of outline.operands) noteGenerator(outline, name, binding?.values);
  for (const { name, values } of outline.top.bindings.values()) noteGenerator(outline, name, values);
  for (const name of outline.opaque ? new Set(wordsIn(text)) : []) {
    const unknown = operandOf("name", name, { type: "Identifier", name, start: -1 }, outline.top);
    outline.operands.push({ ...unknown, written: true });
  }
  return outline;
}

function noteGenerator({ generatorNames }: Outline, name: string, values: Binding["values"] = []): void {
  if (values.some(isGenerator)) generatorNames.add(name);
}

class Outliner extends ExpressionOutliner {
  statement(node: Js.Node): void {
    const { scopes, outline } = this;
    switch (node.type) {
      case "VariableDeclaration":
        return this.#variables(node, false);
      case "FunctionDeclaration":
      case "TSDeclareFunction":
        // A declared function that uses `this` is a constructor, unless it is given a receiver, which shows at the call.
        return this.#declareAs(node, "function", this.function(node, "new"));
      case "ClassDeclaration":
        return this.#declareAs(node, "class", this.class(node));
      case "TSEnumDeclaration":
        for (const { initializer } of node.members) if (initializer) this.expression(initializer);
        return this.#declareAs(node, "enum", null);
      case "TSModuleDeclaration":
        scopes.enter(() => scopes.enterBody(() => node.body && this.statement(node.body)));
        return this.#declareAs(node, "const", null);
      case "TSTypeAliasDeclaration":
      case "TSInterfaceDeclaration":
        scopes.declare(node.id.name, "type");
        return this.type(node);
      case "TSImportEqualsDeclaration":
        if (node.moduleReference.type === "TSExternalModuleReference")
          this.noteSpecifier(node.moduleReference.expression);
        return this.#declareAs(node, "import", null);
      case "ImportDeclaration":
        for (const { local, typeOnly } of importBindings(node)) scopes.declare(local, typeOnly ? "type" : "import");
        return this.noteSpecifier(node.source);
      case "ExportAllDeclaration":
      case "ExportNamedDeclaration":
        if (node.source) return this.noteSpecifier(node.source);
        for (const part of subtreesOf(node)) {
          if (part.type === "ExportSpecifier") outline.exportedNames.add(part.local.name);
          else this.statement(part);
        }
        return;
      case "ForInStatement":
      case "ForOfStatement":
        return scopes.enter(() => this.#forEach(node));
      case "CatchClause":
        return scopes.enter(() => {
          for (const binding of node.param ? this.#pattern(node.param, "parameter") : []) binding.values.push(null);
          this.statement(node.body);
        });
      case "BlockStatement":
      case "ForStatement":
        return scopes.enter(() => this.#parts(node));
      case "SwitchStatement":
        this.expression(node.discriminant);
        return scopes.enter(() => node.cases.forEach((each) => this.#parts(each)));
      case "LabeledStatement":
        return this.statement(node.body);
      case "BreakStatement":
      case "ContinueStatement":
      case "Directive":
      case "TSNamespaceExportDeclaration":
        return;
      default:
        if (node.type === "ThrowStatement") outline.throws.push(node.start!);
        if (node.type === "WithStatement") outline.opaque = true;
        return PLAIN_STATEMENTS.has(node.type) ? this.#parts(node) : void this.expression(node);
    }
  }

  protected override function(
    node: Js.Function | Js.TSDeclareFunction | Js.TSDeclareMethod,
    self: FunctionInfo["self"],
  ): Operand {
    const operand = this.newOperand("function", node);
    this.scopes.enter(() => {
      if (node.type === "FunctionExpression") this.#declareAs(node, "function", operand);
      operand.function = this.scopes.enterFunction(self, (info) => {
        this.types(node);
        for (const parameter of node.params) this.#parameter(parameter, info);
        if (!("body" in node)) return;
        Object.assign(info, { node, isStatic: "static" in node && node.static });
        if (node.body.type === "BlockStatement") this.scopes.enterBody(() => this.#parts(node.body));
        else this.expression(node.body);
      });
    });
    return operand;
  }

  protected override class(node: Js.Class): Operand {
    const operand = this.newOperand("class", node);
    this.scopes.enter(() => {
      if (node.type === "ClassExpression") this.#declareAs(node, "class", operand);
      this.types(node);
      this.#decorators(node);
      // Building an instance calls the base class.
      for (const base of node.superClass ? this.expression(node.superClass).operands : [])
        base.steps.push({ kind: "call", args: [] });
      for (const member of node.body.body) this.#member(member, operand);
    });
    return operand;
  }

  #parts(node: Js.Node): void {
    for (const part of subtreesOf(node)) this.statement(part);
  }

  #declareAs(node: Js.Node & { id?: Js.Node | null }, kind: BindingKind, value: Operand | null): void {
    if (node.id?.type !== "Identifier") return;
    const binding = this.scopes.declare(node.id.name, kind);
    if (node.type !== "TSDeclareFunction") binding.values.push(value);
    binding.ranges.push(spanOf(node));
  }

  #variables(node: Js.VariableDeclaration, isLoopVariable: boolean): void {
    if (node.kind === "await using") this.noteAwait(node);
    for (const declarator of node.declarations) {
      const isPlain = declarator.id.type === "Identifier";
      const bindings = this.#pattern(declarator.id, node.kind === "var" || node.kind === "let" ? node.kind : "const");
      const value = declarator.init && this.expression(declarator.init);
      if (value?.only && declarator.id.type === "ArrayPattern") value.only.role = "listed";
      for (const binding of bindings) {
        binding.ranges.push(spanOf(declarator));
        if (value || isLoopVariable) binding.values.push(isPlain && value ? value.only : null);
        if (isPlain && value) binding.initializer = value;
      }
    }
  }

  #forEach(node: Js.ForInStatement | Js.ForOfStatement): void {
    if (node.type === "ForOfStatement" && node.await) this.noteAwait(node);
    if (node.left.type === "VariableDeclaration") this.#variables(node.left, true);
    else this.write(node.left);
    this.listed(node.right);
    this.statement(node.body);
  }

  /** Declares the names of `a`, `[a, ...b]` or `{ a, b: c = 1 }`, and outlines the expressions between them. */
  #pattern(pattern: Js.Node, kind: BindingKind): Binding[] {
    const visit = (node: Js.Node): void => {
      this.types(node);
      this.#decorators(node);
      this.patternExpressions(node);
      patternParts(node).forEach(visit);
    };
    visit(pattern);
    return namesInPattern(pattern).map((name) => this.scopes.declare(name, kind));
  }

  #parameter(node: Js.Node, info: FunctionInfo): void {
    if (node.type === "Identifier" && node.name === "this") return this.types(node);
    if (node.type === "RestElement") info.arity = Infinity;
    const index = info.arity++;
    for (const binding of this.#pattern(node, "parameter")) {
      binding.values.push(null);
      if (node.type === "Identifier") binding.parameter = { of: info, index };
    }
  }

  #decorators(node: Js.Node): void {
    for (const { expression } of ("decorators" in node && node.decorators) || []) this.expression(expression);
  }

  #member(node: Js.ClassBody["body"][number], owner: Operand): void {
    if (node.type === "TSIndexSignature") return this.type(node);
    if (node.type === "StaticBlock") {
      this.scopes.enterFunction("receiver", () => this.scopes.enterBody(() => this.#parts(node)));
      owner.hasStaticState = true;
      return;
    }
    const isComputed = "computed" in node && node.computed === true;
    const key = keyName(node.key, isComputed);
    this.#decorators(node);
    if (isComputed) this.expression(node.key);
    if ("params" in node) {
      const first = this.outline.operands.length;
      this.noteMethod(key, this.function(node, node.kind === "constructor" ? "new" : "receiver"));
      owner.hasStaticState ||= !!node.static && this.outline.operands.slice(first).some(({ head }) => head === "this");
      return;
    }
    this.types(node);
    const { value } = node;
    if (value) this.scopes.enterFunction("receiver", () => this.noteMethod(key, this.expression(value).only));
    owner.hasStaticState ||= node.static;
  }
}

/** They declare nothing, and their parts are statements and expressions. */
const PLAIN_STATEMENTS = words(`
  DebuggerStatement DoWhileStatement EmptyStatement ExportDefaultDeclaration ExpressionStatement IfStatement
  ReturnStatement ThrowStatement TryStatement TSExportAssignment TSModuleBlock WhileStatement WithStatement
`);
