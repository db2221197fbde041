/** What running a piece of code may do, through all the helpers that it reaches. */
import { BUILTINS, isBuiltin, isVariableBuiltin, type Builtin } from "../ir/code.js";
import type { Span } from "../ir/source.js";
import { isEval, type Environment, type Shared, type Site } from "./environment.js";
import { leaksIterator } from "./iterators.js";
import {
  argumentsAt,
  calledName,
  isWithin,
  memberAt,
  selfOf,
  type FunctionInfo,
  type Operand,
  type Outline,
} from "./model.js";
import { MutationFinder } from "./mutation.js";
import { CALLBACK_PLACES, isCallback, isDeterministicUse, isStandardGlobal } from "./standard.js";
import { words } from "./words.js";

export type Act =
  /** It is not provably free of effects. */
  | "impure"
  /** It names a binding of the per-parse block, or a module-level `let` or `var`; or it changes a static field. */
  | "stateful"
  | "mutates"
  /** It makes an iterator that may get out, and that only one reader can have. */
  | "makesIterator"
  /** It gives a field of the state a new object. */
  | "renewsState"
  /** It changes an object that it has not made itself. `mutates` also covers what unknown code may do. */
  | "writes"
  /** It takes a shared function, class or regular expression as a value, which may then be changed under another name. */
  | "holdsShared"
  | "throws"
  | "moves"
  | "callsUnknown"
  | "readsVariable";

/** A set, so that the behaviour of a whole is the union of its parts. */
export type Behaviour = Set<Act | Builtin>;

/** The behaviour of some text alone, and the shared bindings that it names. */
interface Summary {
  own: Behaviour;
  reaches: Set<Shared>;
}

const HARMLESS_BUILTINS = words("input text offset range location error expected state setState");
const CLASS_LINKS = words("constructor __proto__ getPrototypeOf");
const PATTERN_METHODS = words("match matchAll replace replaceAll search split");
/** What a closure brings to the code that ends up calling it. Its effects count where it is written. */
const CARRIED: readonly (Act | Builtin)[] = [...BUILTINS, "throws", "moves"];

const EVERYWHERE: Span = { start: 0, end: Infinity };

export class BehaviourFinder {
  readonly #environment: Environment;
  readonly #summaries = new Map<Shared, Summary>();
  #ofEscapingCode: Behaviour | undefined;
  #ofStoredCode: Behaviour | undefined;
  #addsEffects: boolean | undefined;

  constructor(environment: Environment) {
    this.#environment = environment;
  }

  behaviourOf(site: Site): Behaviour {
    const { outline } = site;
    const behaviour = this.#close(this.#summarize(site, outline.operands, [EVERYWHERE]));
    const carry = (from: Behaviour): void => CARRIED.forEach((item) => from.has(item) && behaviour.add(item));
    if (behaviour.has("callsUnknown")) carry((this.#ofEscapingCode ??= this.#acrossFile(escapingOperands)));
    if (behaviour.has("writes") && behaviour.has("holdsShared")) behaviour.add("impure");
    if (behaviour.has("callsUnknown") && (this.#addsEffects ??= this.#extendsPrototypesWithEffects()))
      behaviour.add("impure");
    if (behaviour.has("readsVariable")) {
      const stored = (from: Outline): Operand[] =>
        this.#environment.isInitializer(from)
          ? from.operands
          : [...from.operands.filter(({ scope }) => scope.owner), ...escapingOperands(from)];
      carry((this.#ofStoredCode ??= this.#acrossFile(stored)));
    }
    return behaviour;
  }

  usesBuiltins(helper: Shared): boolean {
    const behaviour = this.#close({ own: new Set(), reaches: new Set([helper]) });
    return BUILTINS.some((name) => behaviour.has(name));
  }

  /** After `Array.prototype.note = function () { count++ }`, a method of any value may have effects. */
  #extendsPrototypesWithEffects(): boolean {
    const isExtension = (operand: Operand): boolean =>
      !operand.binding &&
      isStandardGlobal(operand.name) &&
      memberAt(operand, 0) === "prototype" &&
      !isDeterministicUse(operand);
    const escaping = (outline: Outline, isInitializer: boolean): Operand[] =>
      outline.operands.some(isExtension)
        ? escapingOperands(outline, isInitializer).filter((operand) => !isExtension(operand))
        : [];
    return this.#acrossFile(escaping).has("impure");
  }

  /** The behaviour of some operands from each piece of code in the file. */
  #acrossFile(select: (outline: Outline, isInitializer: boolean) => Operand[]): Behaviour {
    const environment = this.#environment;
    const all: Summary = { own: new Set(), reaches: new Set() };
    for (const outline of environment.outlines) {
      const operands = select(outline, environment.isInitializer(outline));
      const ranges = operands.some(({ scope }) => scope.owner) ? [EVERYWHERE] : [];
      const { own, reaches } = this.#summarize({ outline, labels: [] }, operands, ranges);
      for (const item of own) all.own.add(item);
      for (const shared of reaches) all.reaches.add(shared);
    }
    return this.#close(all);
  }

  #close({ own, reaches }: Summary): Behaviour {
    // A set's iterator also visits what is added on the way.
    for (const shared of reaches) {
      const summary = this.#summaryOf(shared);
      for (const item of summary.own) own.add(item);
      for (const next of summary.reaches) reaches.add(next);
    }
    return own;
  }

  #summaryOf(shared: Shared): Summary {
    let summary = this.#summaries.get(shared);
    if (summary) return summary;
    const { outline, binding, nature } = shared;
    const ranges = nature === "constant" ? [] : binding.ranges;
    const operands = outline.operands.filter(({ at }) => isWithin(at, ranges));
    summary = this.#summarize({ outline, labels: [] }, operands, ranges);
    if (isStateful(shared, this.#environment)) summary.own.add("stateful");
    if (nature === "variable") summary.own.add("readsVariable");
    if (nature === "variable" || nature === "import") summary.own.add("impure");
    this.#summaries.set(shared, summary);
    return summary;
  }

  #summarize(site: Site, operands: readonly Operand[], ranges: readonly Span[]): Summary {
    const summary: Summary = { own: new Set(), reaches: new Set() };
    const { own } = summary;
    const mutations = new MutationFinder(this.#environment, site);
    for (const operand of operands) {
      if (operand.inType) continue;
      if (operand.head === "name") this.#noteName(operand, site, summary);
      if (operand.head === "this" && !selfOf(operand.scope)) own.add("impure");
      if (operand.steps.length === 0) continue;
      if (leadsToClass(operand)) own.add("holdsShared");
      if (leaksIterator(operand, this.#environment.generatorNames)) own.add("makesIterator");
      const changes = operand.name === "setState" ? argumentsAt(operand, 0)?.[0]?.only?.parts : undefined;
      if (changes?.some((value) => mutations.isNewObject(value))) own.add("renewsState");
      const { targets, callsUnknown } = mutations.changesOf(operand);
      if (callsUnknown) own.add("callsUnknown").add("mutates");
      for (const { operand: target } of targets) {
        own.add("mutates").add("writes");
        const kind = target?.head === "name" ? this.#environment.resolve(target, site).kind : "local";
        if (kind !== "local" && kind !== "label") own.add("impure");
        if (target && this.#changesClass(target, site)) own.add("impure").add("stateful");
      }
    }
    if (site.outline.throws.some((at) => isWithin(at, ranges))) own.add("throws");
    if (site.outline.opaque) own.add("impure").add("mutates").add("throws").add("callsUnknown");
    return summary;
  }

  /** A static field is a variable, wherever its class is declared. */
  #changesClass(target: Operand, site: Site): boolean {
    if (target.head === "this" && selfOf(target.scope)?.isStatic) return true;
    const referent = target.head === "name" && this.#environment.resolve(target, site);
    if (referent && referent.kind === "shared") return referent.shared.binding.values[0]?.head === "class";
    return leadsToClass(target);
  }

  #noteName(operand: Operand, site: Site, { own, reaches }: Summary): void {
    const environment = this.#environment;
    const referent = environment.resolve(operand, site);
    if (referent.kind === "label" || referent.kind === "local") return;
    const { name, written } = operand;
    // Listed even where an initializer redeclares it: `var options = options || {}`.
    const isDeclaredByModule = site.outline === environment.of(site.outline).moduleCode && referent.kind === "shared";
    if (isBuiltin(name) && environment.seesBuiltins(site.outline) && !isDeclaredByModule) own.add(name);
    if (written) own.add("impure");
    if (written && name === "peg$currPos") own.add("moves");

    if (referent.kind === "shared") {
      reaches.add(referent.shared);
      if (letsObjectOut(operand, referent.shared)) own.add("holdsShared");
    } else if (referent.kind === "builtin") {
      if (!HARMLESS_BUILTINS.has(name) || environment.overwritten.has(referent.name)) own.add("impure");
    } else if (!isDeterministicUse(operand)) own.add("impure");

    if (isEval(operand)) {
      for (const item of CARRIED) own.add(item);
      for (const shared of environment.shared.values()) reaches.add(shared);
    }
  }
}

/** `instanceof` keeps nothing, and nor does a standard method keep its callback or pattern. */
function letsObjectOut(use: Operand, { binding, nature }: Shared): boolean {
  if (use.steps.length > 0 || use.role === "class") return false;
  if (isCallback(use)) return false;
  return nature === "helper" || (binding.values[0]?.head === "regex" && !PATTERN_METHODS.has(calledName(use)));
}

/** From any object, these lead to what all objects of its class share. */
function leadsToClass(operand: Operand): boolean {
  return operand.steps.some(
    (_, index) => CLASS_LINKS.has(memberAt(operand, index) ?? "") && memberAt(operand, index + 1) !== "name",
  );
}

function isStateful({ outline, binding }: Shared, environment: Environment): boolean {
  return outline === environment.of(outline).perParse || binding.kind === "let" || binding.kind === "var";
}

/**
 * What may run later, called by other code: the insides of closures and methods, and whatever is named without being
 * called. Callbacks of standard methods run at once, and top-level helpers are reached by name.
 */
function escapingOperands(outline: Outline, isInitializer = false): Operand[] {
  const contained = new Set<FunctionInfo | null | undefined>();
  for (const operand of outline.operands) {
    if (operand.function && CALLBACK_PLACES.has(calledName(operand))) contained.add(operand.function);
  }
  if (isInitializer) for (const { values } of outline.top.bindings.values()) contained.add(values[0]?.function);
  return outline.operands.filter((operand) => {
    for (let owner = operand.scope.owner; owner; owner = owner.outer) if (!contained.has(owner)) return true;
    return operand.head === "name" && !isVariableBuiltin(operand.name) && argumentsAt(operand, 0) === null;
  });
}
