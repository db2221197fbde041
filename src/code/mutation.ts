/** Which objects an operand may change, and whether it calls code that cannot be seen from here. */
import type { Environment, Referent, Site } from "./environment.js";
import {
  argumentsAt,
  isBare,
  isReassignment,
  memberAt,
  selfOf,
  type Binding,
  type Expression,
  type Operand,
} from "./model.js";
import {
  CALLBACK_PLACES,
  COPYING_METHODS,
  isStandardGlobal,
  OBJECT_MUTATORS,
  READING_METHODS,
  RECEIVER_MUTATORS,
} from "./standard.js";

/** What the first `depth` steps of an operand give. The operand is null when the value is a larger expression. */
interface Value {
  operand: Operand | null;
  depth: number;
}

export interface Changes {
  /** The objects that it changes, other than those that the code has just made. */
  targets: Value[];
  callsUnknown: boolean;
}

export class MutationFinder {
  readonly #environment: Environment;
  readonly #site: Site;

  constructor(environment: Environment, site: Site) {
    this.#environment = environment;
    this.#site = site;
  }

  changesOf(operand: Operand): Changes {
    const changes: Changes = { targets: [], callsUnknown: false };
    const change = (value: Value): void => void (this.#isFresh(value) || changes.targets.push(value));
    operand.steps.forEach((step, index) => {
      if (step.kind === "call" && !this.#followCall(operand, index, step.args, change)) changes.callsUnknown = true;
    });
    if (operand.written && operand.steps.length > 0) change({ operand, depth: operand.steps.length - 1 });
    return changes;
  }

  /** Whether the expression is surely an object that the code has just made. */
  isNewObject(expression: Expression): boolean {
    return expression.only?.head !== "primitive" && this.#isFresh(whole(expression));
  }

  /** Reports what the call at a step changes. False if what it calls is unknown. */
  #followCall(operand: Operand, step: number, args: readonly Expression[], change: (value: Value) => void): boolean {
    if (step === 0) return this.#isKnownFunction(operand);
    const method = memberAt(operand, step - 1);
    if (method === null) return false;
    const referent = this.#resolve(operand);
    const nature = referent?.kind === "shared" ? referent.shared.nature : null;

    if (method === "call" || method === "apply") {
      // `Array.prototype.push.apply(a, b)` is `a.push(...b)`.
      const borrowed = memberAt(operand, step - 2) ?? "";
      if (RECEIVER_MUTATORS.has(borrowed)) change(whole(args[0]));
      else if (!READING_METHODS.has(borrowed) && !(step === 3 && /^(?:Math|String)$/.test(operand.name))) return false;
      return !CALLBACK_PLACES.has(borrowed);
    }
    if (step === 1 && referent?.kind === "global" && isStandardGlobal(operand.name)) {
      if (OBJECT_MUTATORS.has(method)) change(whole(args[0]));
    } else if (step === 1 && (nature === "import" || referent?.kind === "global" || operand.name === "options")) {
      // `library.normalize(a)` only looks like a standard method.
      return false;
    } else if (step === 1 && nature === "helper") {
      return method !== "bind";
    } else if (nature !== "constant" && this.#environment.methodNames.has(method)) {
      return false;
    } else if (RECEIVER_MUTATORS.has(method)) {
      if (nature !== "constant") change({ operand, depth: step - 1 });
    } else if (!READING_METHODS.has(method)) {
      return false;
    }
    const place = CALLBACK_PLACES.get(method);
    if (place === undefined) return true;
    return args.slice(0, place + 1).every((arg, index) => !arg.spread && (index < place || this.#isKnownCallback(arg)));
  }

  #isKnownCallback({ only }: Expression): boolean {
    if (!only || only.steps.length > 0) return false;
    return only.head === "primitive" || this.#isKnownFunction(only);
  }

  /** Whether the operand's head is a standard function, or one whose text is judged along with this code. */
  #isKnownFunction(operand: Operand): boolean {
    const referent = this.#resolve(operand);
    switch (referent?.kind) {
      case undefined:
        return operand.head === "function" || operand.head === "class" || operand.name === "super";
      case "label":
        return false;
      case "builtin":
        return !this.#environment.overwritten.has(referent.name);
      case "global":
        return isStandardGlobal(operand.name);
      case "shared":
        return referent.shared.nature === "helper";
      case "local":
        return this.#isWrittenAtEveryCall(referent.binding) || holdsOnly(referent.binding, isFunctionLiteral);
    }
  }

  /** A helper's parameter for which every caller writes out a function: that is judged as part of the caller. */
  #isWrittenAtEveryCall({ parameter, values, uses }: Binding): boolean {
    if (!parameter || values.length > 1 || uses.some(isReassignment)) return false;
    const helper = this.#environment.helperOf(parameter.of);
    if (!helper) return false;
    return helper.uses.every((operand) => {
      const args = argumentsAt(operand, 0);
      return args !== null && !args.some(({ spread }) => spread) && isBare(args[parameter.index]?.only, "function");
    });
  }

  #isFresh(value: Value): boolean {
    const { operand, depth } = value;
    if (!operand) return false;
    if (depth > 0 || (operand.head !== "name" && operand.head !== "this")) return makesNewObject(operand, depth);
    if (operand.head === "this") return selfOf(operand.scope)?.self === "new";
    const referent = this.#resolve(operand);
    if (referent?.kind === "label") return this.#site.fresh?.includes(operand.name) ?? false;
    return referent?.kind === "local" && holdsOnly(referent.binding, (held) => makesNewObject(held, held.steps.length));
  }

  #resolve(operand: Operand): Referent | null {
    return operand.head === "name" ? this.#environment.resolve(operand, this.#site) : null;
  }
}

function whole(expression: Expression | undefined): Value {
  const operand = expression?.only ?? null;
  return { operand, depth: operand?.steps.length ?? 0 };
}

function isFunctionLiteral(operand: Operand): boolean {
  return isBare(operand, "function") || isBare(operand, "class");
}

function holdsOnly({ values, uses }: Binding, test: (value: Operand) => boolean): boolean {
  const held = [...values, ...uses.filter(isReassignment).map((use) => use.assigned)];
  return held.every((value) => value !== null && test(value));
}

/** Whether nothing else can refer to what the first steps of an operand give. */
function makesNewObject(operand: Operand, depth: number): boolean {
  const { head, name, steps } = operand;
  if (depth === 0) return head !== "name" && head !== "this" && head !== "other";
  if (steps[depth - 1]?.kind !== "call") return false;
  const isFirstCall = steps.findIndex((step) => step.kind === "call") === depth - 1;
  // `new Object(a)` is `a` itself, and a proxy passes changes on.
  if (operand.constructed && isFirstCall)
    return name !== "Proxy" && (name !== "Object" || argumentsAt(operand, 0)?.length === 0);
  const method = memberAt(operand, depth - 2) ?? "";
  const isStatic = depth === 2 && !operand.binding && (name === "Object" || name === "Array");
  return COPYING_METHODS.has(method) || (isStatic && /^(?:create|from|fromEntries|of)$/.test(method));
}
