import type { Analysis } from "../../analysis/facts.js";
import { Trait } from "../../analysis/traits.js";
import { liveVariables } from "../../analysis/used-values.js";
import type { Rule } from "../../ir/grammar.js";
import type { Node, Variable } from "../../ir/nodes.js";
import { intersection, UNITS_OR_END, type Ranges } from "../../ir/ranges.js";
import { descendants } from "../../ir/traverse.js";
import { localNames } from "../names.js";
import type { Output } from "../output.js";
import { conditionFor } from "./conditions.js";
import { Locals, type Keyword } from "./locals.js";
import { Jump, Local, type Lazy, type Statement } from "./statements.js";

/** An expression. Unless it is `stable`, it must be evaluated exactly once, before any further statement. */
export interface Value {
  code: string;
  stable?: true;
  /** Its TypeScript type, if that is known. */
  type?: string;
  /** TypeScript knows all of its type that there is to know. */
  isTyped?: true;
}

/** The statements by which to fail. `pos` and the state are then the concern of whoever backtracks. */
export interface Exits {
  fail: Lazy;
  hard: Lazy;
}

/** What to do after a match. Without `put` the value is not needed; without `then`, control falls through. */
export interface Target {
  put?: ((value: Value) => void) | undefined;
  then?: Lazy | undefined;
}

export const UNDEFINED: Value = { code: "undefined", stable: true };
export const RETURN = "return pos;";
export const FUNCTION_EXITS: Exits = { fail: "return -1;", hard: "return -2;" };

/** A jump that also notices whether `pos` may have moved since it was made. */
export class Retreat extends Jump {
  moved = false;
  readonly #hasMoved: () => boolean;

  constructor(label: string, hasMoved: () => boolean) {
    super(label);
    this.#hasMoved = hasMoved;
  }

  override toString(): string {
    this.moved ||= this.#hasMoved();
    return super.toString();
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
  name?: Lazy;
  possible: Ranges;
}

export const UNKNOWN: NextUnit = { possible: UNITS_OR_END };

/** Writes the body of one rule's function. The forms of the IR are written by the functions beside this file. */
export abstract class Emitter {
  readonly output: Output;
  readonly analysis: Analysis;
  readonly rule: Rule;
  readonly live: ReadonlySet<Variable>;
  readonly locals: Locals;
  readonly labels = localNames();
  readonly variables = new Map<Variable, Lazy>();
  readonly variableTypes = new Map<Variable, string>();
  statements: Statement[] = [];
  next = UNKNOWN;
  /** `pos` when the function was called. */
  readonly entry: Local;
  readonly level: Local;
  ceiling: Local | undefined;
  /** Whether any operator reads the ceiling. */
  readonly hasOperators: boolean;
  /** The input. In a local constant, engines check what kind of string it is once, not after each call. */
  readonly source: Lazy;
  #moves = 0;

  constructor(output: Output, rule: Rule) {
    this.output = output;
    this.analysis = output.analysis;
    this.rule = rule;
    this.live = liveVariables(rule.body, rule.valued);
    this.hasOperators =
      rule.levels !== undefined &&
      descendants(rule.body).some((node) => node.kind === "operator" && node.level !== null);
    this.locals = new Locals(this.analysis.calls.isRecursive(rule.name));
    this.level = new Local(this.locals.fresh("level"));
    this.source = output.mayReplaceInput ? output.input : this.local("source", ` = ${output.input}`);
    this.entry = this.local("entry", " = pos");
  }

  /** Matches the node and gives its value, or any value if it is not `wanted`. */
  abstract match(node: Node, wanted: boolean, exits: Exits): Value;

  /** Matches the node and goes on as the target says. */
  abstract matchInto(node: Node, target: Target, exits: Exits): void;

  readonly toSlot = ({ code }: Value): void => {
    if (code !== "$value") this.emit(`$value = ${code};`);
  };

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
  local(hint: string, rest: Lazy, keyword: Keyword = "const", type?: string): Local {
    const [declarer, name] = this.locals.take(keyword, hint, type);
    const local = new Local(name, () => `${declarer} ${name}${rest};`);
    this.emit(local);
    return local;
  }

  /** Declares a variable that is certain to be used. */
  declare(hint: string, rest: string, keyword: Keyword = "const", type?: string): string {
    return `${this.local(hint, rest, keyword, type)}`;
  }

  /** A variable for the present position. */
  mark(hint = "start", keyword: Keyword = "const"): Local {
    return this.local(hint, " = pos", keyword, "number");
  }

  /** A variable for the next unit. What was known of that before is outdated, or moves into it. */
  unit(keyword: Keyword, initial: () => string): Local {
    this.locals.release("CodeUnit");
    return this.local("c", { toString: () => `: CodeUnit = ${initial()}` }, keyword, "CodeUnit");
  }

  hold(value: Value): Value {
    if (value.stable) return value;
    if (!this.locals.isRecursive) return { ...value, code: this.declare("value", ` = ${value.code}`), stable: true };
    return { code: this.declare("value", `: unknown = ${value.code}`, "const", "unknown"), stable: true };
  }

  /** Gives a value for a form that can only deliver to a target. */
  throughVariable(wanted: boolean, write: (target: Target) => void, variable?: Variable): Value {
    const name = wanted && this.declare(variable?.name ?? "value", ": unknown", "let", "unknown");
    if (name && variable) this.variables.set(variable, name);
    write(name ? { put: ({ code }) => this.emit(`${name} = ${code};`) } : {});
    return name ? { code: name, stable: true } : UNDEFINED;
  }

  finish(value: Value, { put, then }: Target): void {
    put?.(value);
    if (then) this.emit(`${then}`);
  }

  nameOf(variable: Variable): string {
    return `${this.variables.get(variable)!}`;
  }

  jump(hint: string): Jump {
    return new Jump(this.labels.fresh(hint));
  }

  retreat(hint: string): Retreat {
    const moves = this.#moves;
    return new Retreat(this.labels.fresh(hint), () => this.#moves !== moves);
  }

  /** The registers that the node may change and backtracking must restore. */
  undoable(node: Node): string[] {
    const changesState = this.output.hasState && this.analysis.has(node, Trait.writesState);
    return [
      ...(changesState ? [this.output.builtin("state")] : []),
      ...(this.analysis.has(node, Trait.recovers) ? ["$run.recovered"] : []),
    ];
  }

  checkpoint(node: Node, keyword: Keyword = "const"): Checkpoint {
    const start = this.mark(keyword === "let" ? "mark" : "start", keyword);
    const saved = this.undoable(node).map((register): [string, Local] => [
      register,
      this.local("saved", ` = ${register}`, keyword),
    ]);
    return { start, saved, next: this.next };
  }

  restore({ start, saved, next }: Checkpoint, moved = true): void {
    if (moved) this.move(`pos = ${start};`);
    for (const [register, copy] of saved) this.emit(`${register} = ${copy};`);
    this.next = next;
  }

  /** An expression for the next unit, or -1 at the end. Reading past the end would make the engine deoptimize. */
  peek(): string {
    if (this.output.streams) return "streamUnitAt($run, pos)";
    return `(pos < ${this.source}.length ? ${this.source}.charCodeAt(pos) : -1)`;
  }

  /** Puts the next unit into a variable, for several tests to share. */
  look(): Lazy {
    const name = this.next.name ?? this.unit("const", () => this.peek());
    this.next = { ...this.next, name };
    return name;
  }

  /** An expression for whether the next unit is in the set or, with `wanted` false, is not. */
  test(set: Ranges, wanted: boolean): string {
    const condition = conditionFor(set, this.next.possible, this.output.tableFor);
    if (condition.reads > 1) this.look();
    return condition.write(() => `${this.next.name ?? this.peek()}`, wanted);
  }

  assume(set: Ranges): void {
    this.next = { ...this.next, possible: intersection(this.next.possible, set) };
  }

  failIf(condition: string, exit: Lazy): void {
    if (condition !== "false") this.emit(condition === "true" ? `${exit}` : `if (${condition}) ${exit}`);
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

  textFrom(start: Lazy): Value {
    return { code: `${this.output.input}.slice(${start}, pos)`, type: "string" };
  }
}

/** The same exits, each after a statement. */
export function exitsAfter(statement: Lazy, { fail, hard }: Exits): Exits {
  const after = (exit: Lazy): Lazy => ({ toString: () => `{ ${statement} ${exit} }` });
  return { fail: after(fail), hard: after(hard) };
}
