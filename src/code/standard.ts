/** What is known about JavaScript's standard library. */
import { argumentsAt, calledName, memberAt, type Operand } from "./model.js";
import { words } from "./words.js";

const VALUES = words("undefined NaN Infinity");

const FUNCTIONS = words(`
  Object Array String Number Boolean BigInt Symbol RegExp Map Set WeakMap WeakSet
  Error SyntaxError TypeError RangeError ReferenceError EvalError URIError AggregateError
  parseInt parseFloat isNaN isFinite encodeURI encodeURIComponent decodeURI decodeURIComponent escape unescape
  atob btoa structuredClone ArrayBuffer Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array
  Uint32Array Float32Array Float64Array BigInt64Array BigUint64Array
`);

/** Methods that change an array and nothing else. */
export const ARRAY_MUTATORS = words("push pop shift unshift splice sort reverse fill copyWithin");

/** Methods that may change their receiver and nothing else. A regex keeps its `lastIndex`. */
export const RECEIVER_MUTATORS: ReadonlySet<string> = new Set([
  ...ARRAY_MUTATORS,
  ...words("set add delete clear test exec"),
]);

/** Functions of `Object` that change their first argument. */
export const OBJECT_MUTATORS = words(
  "assign defineProperty defineProperties setPrototypeOf freeze seal preventExtensions",
);

/** Methods that leave their receiver alone and return a new object, or a primitive. */
export const COPYING_METHODS = words(`
  concat slice map filter flat flatMap split toSorted toReversed toSpliced with keys values entries match
`);

/** Methods that change nothing, unless a callback does. */
export const READING_METHODS: ReadonlySet<string> = new Set([
  ...COPYING_METHODS,
  ...words(`
    at join indexOf lastIndexOf includes every some find findIndex findLast findLastIndex forEach reduce reduceRight
    get has hasOwnProperty isPrototypeOf propertyIsEnumerable toString valueOf toFixed toPrecision toExponential
    charAt charCodeAt codePointAt startsWith endsWith localeCompare matchAll normalize padStart padEnd repeat replace
    replaceAll search substr substring toLowerCase toUpperCase toLocaleLowerCase toLocaleUpperCase trim trimStart
    trimEnd trimLeft trimRight getTime toISOString
  `),
]);

/** For the standard methods and functions that take a callback, its place among the arguments. */
export const CALLBACK_PLACES: ReadonlyMap<string, number> = new Map([
  ...[
    ...words(
      "map filter flatMap every some find findIndex findLast findLastIndex forEach reduce reduceRight sort toSorted",
    ),
  ].map((name) => [name, 0] as const),
  ...[...words("replace replaceAll from groupBy parse stringify")].map((name) => [name, 1] as const),
]);

/** Whether the operand is the callback of a standard method. */
export function isCallback(operand: Operand): boolean {
  return operand.argumentOf !== null && operand.argumentOf.index === CALLBACK_PLACES.get(calledName(operand));
}

export function isStandardGlobal(name: string): boolean {
  return VALUES.has(name) || FUNCTIONS.has(name) || name === "Math" || name === "JSON" || name === "Date";
}

/** Whether this use of a global gives the same result every time, and lets no shared object out to be changed. */
export function isDeterministicUse(use: Operand): boolean {
  const { name, steps } = use;
  if (use.written || !isStandardGlobal(name)) return false;
  const member = memberAt(use, 0);
  const args = argumentsAt(use, 0);
  if (name === "Date")
    return member === "UTC" || member === "parse" || (use.constructed && args?.[0]?.spread === false);
  if (name === "Math" || name === "JSON") return member !== null && member !== "random";
  if (steps.length === 0 || args) return true;
  if (member === "prototype") return memberAt(use, 2) === "call" || memberAt(use, 2) === "apply";
  // The static properties of RegExp hold the last match.
  return member !== null && name !== "RegExp";
}
