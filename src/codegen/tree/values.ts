/** The parts that run steering code, and make the values that it reads. */
import { usesSpan, type Builtin } from "../../ir/code.js";
import type { Code, CoreNode, NodeOf, ProducerKind, SpanStart, Variable } from "../../ir/nodes.js";
import { unreachable } from "../../ir/unreachable.js";
import { mustAnswerAtOnce } from "../grammar-code/answers.js";
import type { Output } from "../output.js";
import { memberText, nodeLiteral } from "../parser/code.js";
import { primitive, quote } from "../text.js";
import { optionalPlan, part } from "./text.js";

const POSITIONAL: Builtin[] = [
  "offset",
  "range",
  "location",
  "peg$currPos",
  "peg$savedPos",
  "peg$computeLocation",
  "peg$computePosDetails",
];

export class ValueParts {
  readonly #output: Output;
  readonly #numbers = new Map<Variable, number>();

  constructor(output: Output) {
    this.#output = output;
  }

  readonly numberOf = (variable: Variable): number => {
    if (!this.#numbers.has(variable)) this.#numbers.set(variable, this.#numbers.size);
    return this.#numbers.get(variable)!;
  };

  /** `write` is given the text for each argument's value. */
  value(args: Variable[], write: (values: string[]) => string, span?: SpanStart | null, isPinned = false): string {
    const body = write(args.map((_, i) => `$args[${i}]${this.#output.language === "ts" ? "!" : ""}`));
    const used = ["$args", "$spanStart", "$spanEnd"].map((name) => (body.includes(name) ? name : `_${name}`));
    const params = used.slice(0, used.findLastIndex((name) => !name.startsWith("_")) + 1);
    const members = {
      args: args.length > 0 && `[${args.map(this.numberOf).join(", ")}]`,
      span: span && `[${this.numberOf(span.variable)}, ${span.recorded}]`,
      isPinned,
    };
    return part("value", `(${params.join(", ")}) => (${body})`, optionalPlan(members));
  }

  code(code: Code, args: Variable[], from: SpanStart | null): string {
    const output = this.#output;
    const write = (values: string[]): string => {
      const call = `${output.code.callee(code)}(${values.join(", ")})`;
      const span = usesSpan(code.facts)
        ? `${output.builtin("peg$savedPos")} = $spanStart, ${output.builtin("peg$currPos")} = $spanEnd, `
        : "";
      return span + (mustAnswerAtOnce(code) ? `refusePromise(${call}, ${quote(code.rule)})` : call);
    };
    return this.value(
      args,
      write,
      from,
      POSITIONAL.some((name) => code.facts.builtins.has(name)),
    );
  }

  producer(node: Extract<CoreNode, { kind: ProducerKind }>): string {
    switch (node.kind) {
      case "constant":
        return this.value([], () => primitive(node.value));
      case "position":
        return "markPart";
      case "get":
        return this.value([node.variable], ([value]) => value!);
      case "slice":
        return this.value([], () => `copyOfText(${this.#output.input}, $spanStart, $spanEnd)`, node.from);
      case "action":
        return this.code(node.code, node.args, node.from);
      case "build":
        return this.#build(node);
      default:
        return unreachable(node);
    }
  }

  #build({ name, shape, fields, args, from }: NodeOf<"build", "core">): string {
    const write = (values: string[]): string => {
      const members = fields.map((field, i) =>
        field === null ? `...Object(${values[i]})` : memberText(field, values[i]!),
      );
      return nodeLiteral(name, shape, members, "$spanStart", "$spanEnd");
    };
    return this.value(args, write, from, shape.start !== null || shape.end !== null);
  }
}
