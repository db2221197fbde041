import type { Analysis } from "../../analysis/facts.js";
import { Act } from "../../analysis/traits.js";
import { liveVariables } from "../../analysis/used-values.js";
import { ruleNamed, type Rule } from "../../ir/grammar.js";
import type { Decoding } from "../../ir/input.js";
import type { NodeOf, OptimizedNode, Variable } from "../../ir/nodes.js";
import { intersection, UNITS_OR_END, type Ranges } from "../../ir/ranges.js";
import { descendants } from "../../ir/traverse.js";
import { localNames } from "../names.js";
import type { Output } from "../output.js";
import { Locals, type Keyword } from "./locals.js";
import { exitBy, Jump, Local, type Exit, type Statement } from "./statements.js";

/** An expression. Unless it is `stable`, it must be evaluated exactly once, before any further statement. */
export interface Value {
  code: string;
  stable?: true;
  /** Its TypeScript type, if that is known. */
  type?: string;
  /** It is sure to be a string. */
  isText?: true;
  /** TypeScript knows all of its type that there is to know. */
  isTyped?: true;
}

/** The statements by which to fail. `pos` and the state are then the concern of whoever backtracks. */
export interface Exits {
  fail: Exit;
  hard: Exit;
}

/** What to do after a match. Without `put` the value is not needed; without `then`, control falls through. */
export interface Target {
  put?: ((value: Value) => void) | undefined;
  then?: Exit | undefined;
}

export const UNDEFINED: Value = { code: "undefined", stable: true };
export const RETURN = exitBy("return pos;");
export const FUNCTION_EXITS: Exits = { fail: exitBy("return -1;"), hard: exitBy("return -2;") };

/** A jump that also notices whether `pos` may have moved since it was made. */
export class Retreat extends Jump {
  moved = false;
  readonly #hasMoved: () => boolean;

  constructor(label: string, hasMoved: () => boolean) {
    super(label);
    this.#hasMoved = hasMoved;
  }

  override take(): string {
    this.moved ||= this.#hasMoved();
    return super.take();
  }
}

export interface Checkpoint {
  start: Local;
  /** Each register that backtracking restores, and its copy. */
  saved: [register: string, copy: Local][];
  next: NextUnit;
}

/** What is known of the code unit at `pos`. */
interface NextUnit {
  /** The variable that holds it. */
  name?: Local;
  possible: Ranges;
}

/** The register for the errors that have been recovered from. */
export const FINDINGS = "$run.findings";

export const UNKNOWN: NextUnit = { possible: UNITS_OR_END };

/** Writes the body of one rule's function. The forms of the IR are written by the functions beside this file. */
export abstract class Emitter {
  readonly output: Output;
  readonly analysis: Analysis<"optimized">;
  readonly rule: Rule<"optimized">;
  readonly live: ReadonlySet<Variable>;
  readonly locals: Locals;
  readonly labels = localNames();
  readonly variables = new Map<Variable, Local>();
  /** What is known of the value in each variable. */
  readonly knownValues = new Map<Variable, Pick<Value, "type" | "isText">>();
  statements: Statement[] = [];
  next = UNKNOWN;
  /** `pos` when the function was called. */
  readonly entry: Local;
  readonly level: Local;
  /** In a fold: the highest level that an operator may have. */
  maxLevel: Local | undefined;
  /** Whether any operator reads `maxLevel`. */
  readonly hasOperators: boolean;
  /** The input's units. In a local constant, engines check what kind of string or array it is once, not after each call. */
  readonly source: Local;
  #moves = 0;

  constructor(output: Output, rule: Rule<"optimized">) {
    this.output = output;
    this.analysis = output.analysis;
    this.rule = rule;
    this.live = liveVariables(rule.body, rule.valued);
    this.hasOperators =
      rule.levels !== undefined &&
      descendants(rule.body).some((node) => node.kind === "operator" && node.level !== null);
    this.locals = new Locals(this.analysis.calls.isRecursive(rule.name));
    this.level = new Local(this.locals.fresh("level"));
    const { units } = output.reading;
    this.source = output.mayReplaceInput ? new Local(units) : this.local("source", ` = ${units}`);
    this.entry = this.local("entry", " = pos");
  }

  /** Matches the node and gives its value, or any value if it is not `wanted`. */
  abstract match(node: OptimizedNode, wanted: boolean, exits: Exits): Value;

  /** Matches the node and goes on as the target says. */
  abstract matchInto(node: OptimizedNode, target: Target, exits: Exits): void;

  readonly toSlot = ({ code }: Value): void => {
    if (code !== "$value") this.emit(`$value = ${code};`);
  };

  /** A type annotation, if the output has them. */
  typed(type: string): string {
    return this.output.typed(type);
  }

  emit(statement: Statement): void {
    this.statements.push(statement);
  }

  /** Emits a statement that changes `pos`. */
  move(statement: Statement): void {
    this.emit(statement);
    this.noteMove();
  }

  noteMove(): void {
    this.#moves++;
    this.next = UNKNOWN;
  }

  /** The statements that `write` emits. What they find out about the next unit stays with them. */
  nested(write: () => void): Statement[] {
    const outer = this.statements;
    const inner = (this.statements = []);
    this.locals.inBlock(write);
    this.statements = outer;
    this.next = UNKNOWN;
    return inner;
  }

  /** Declares a variable, if anything comes to name it. With a `type`, it may be shared as `Locals` says. */
  local(hint: string, rest: string | (() => string), keyword: Keyword = "const", type?: string): Local {
    const [declarer, name] = this.locals.take(keyword, hint, type);
    const local = new Local(name, () => `${declarer} ${name}${typeof rest === "string" ? rest : rest()};`);
    this.emit(local);
    return local;
  }

  /** Declares a variable that is certain to be used. */
  declare(hint: string, rest: string, keyword: Keyword = "const", type?: string): string {
    return this.local(hint, rest, keyword, type).use();
  }

  /** A variable for the present position. */
  mark(hint = "start", keyword: Keyword = "const"): Local {
    return this.local(hint, " = pos", keyword, "number");
  }

  /** A new variable for the next unit. Earlier ones are no longer read, so their names are free again. */
  unit(keyword: Keyword, initial: () => string): Local {
    this.locals.release("CodeUnit");
    return this.local("c", () => `${this.typed("CodeUnit")} = ${initial()}`, keyword, "CodeUnit");
  }

  hold(value: Value): Value {
    if (value.stable) return value;
    // TypeScript would work out the type of an empty array from later uses.
    if (!this.locals.isRecursive && value.code !== "[]")
      return { ...value, code: this.declare("value", ` = ${value.code}`), stable: true };
    return {
      code: this.declare("value", `${this.typed("unknown")} = ${value.code}`, "const", "unknown"),
      stable: true,
    };
  }

  /** Gives a value for a form that can only deliver to a target. */
  throughVariable(wanted: boolean, write: (target: Target) => void, variable?: Variable): Value {
    const name = wanted && this.declare(variable?.name ?? "value", this.typed("unknown"), "let", "unknown");
    if (name && variable) this.variables.set(variable, new Local(name));
    write(name ? { put: ({ code }) => this.emit(`${name} = ${code};`) } : {});
    return name ? { code: name, stable: true } : UNDEFINED;
  }

  finish(value: Value, { put, then }: Target): void {
    put?.(value);
    if (then) this.emit(then.take());
  }

  nameOf(variable: Variable): string {
    return this.variables.get(variable)!.use();
  }

  invocation({ rule, args, level }: NodeOf<"call", "optimized">): string {
    const levelArgument = ruleNamed(this.analysis.grammar, rule).levels ? [level ?? 0] : [];
    return `${this.output.functionOf(rule)}(${["pos", ...levelArgument, ...args.map((arg) => this.nameOf(arg))].join(", ")})`;
  }

  jump(hint: string): Jump {
    return new Jump(this.labels.fresh(hint));
  }

  retreat(hint: string): Retreat {
    const moves = this.#moves;
    return new Retreat(this.labels.fresh(hint), () => this.#moves !== moves);
  }

  /** The registers that the node may change and backtracking must restore. */
  undoable(node: OptimizedNode): string[] {
    const changesState = this.output.hasState && this.analysis.has(node, Act.writesState);
    return [
      ...(changesState ? [this.output.builtin("state")] : []),
      ...(this.analysis.has(node, Act.recovers) ? [FINDINGS] : []),
    ];
  }

  checkpoint(node: OptimizedNode, keyword: Keyword = "const"): Checkpoint {
    const start = this.mark(keyword === "let" ? "mark" : "start", keyword);
    const saved = this.undoable(node).map((register): [string, Local] => [
      register,
      this.local("saved", ` = ${register}`, keyword),
    ]);
    return { start, saved, next: this.next };
  }

  restore({ start, saved, next }: Checkpoint, moved = true): void {
    if (moved) this.move(`pos = ${start.use()};`);
    for (const [register, copy] of saved) this.emit(`${register} = ${copy.use()};`);
    this.next = next;
  }

  /** An expression for the next unit, or -1 at the end. */
  peek(): string {
    return this.output.reading.peek(() => this.source.use());
  }

  /** What the next unit may be. */
  get possible(): Ranges {
    return intersection(this.next.possible, this.output.reading.possible);
  }

  /** Puts the next unit into a variable, for several tests to share. */
  look(): Local {
    const name = this.next.name ?? this.unit("const", () => this.peek());
    this.next = { ...this.next, name };
    return name;
  }

  /** An expression for whether the next unit is in the set or, with `wanted` false, is not. */
  test(set: Ranges, wanted: boolean): string {
    const condition = this.output.reading.condition(set, this.possible);
    if (condition.reads > 1) this.look();
    return condition.write(() => this.next.name?.use() ?? this.peek(), wanted);
  }

  assume(set: Ranges): void {
    this.next = { ...this.next, possible: intersection(this.next.possible, set) };
  }

  failIf(condition: string, exit: Exit): void {
    if (condition !== "false") this.emit(condition === "true" ? exit.take() : `if (${condition}) ${exit.take()}`);
  }

  require(set: Ranges, exits: Exits): void {
    this.failIf(this.test(set, false), exits.fail);
    this.assume(set);
  }

  /** Takes `pos` from a function that returns -1 for a failure. */
  moveOrFail(call: string, exits: Exits): void {
    this.move(`pos = ${call};`);
    this.failIf("pos < 0", exits.fail);
  }

  /** `start` is called only if the value needs it. */
  textFrom(start: () => string, as?: Decoding): Value {
    return this.output.reading.between(() => this.source.use(), start, "pos", as);
  }
}

export function exitAfter(statement: string, exit: Exit): Exit {
  return { take: () => `{ ${statement} ${exit.take()} }` };
}

export function exitsAfter(statement: string, { fail, hard }: Exits): Exits {
  return { fail: exitAfter(statement, fail), hard: exitAfter(statement, hard) };
}
