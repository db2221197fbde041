/** What the JSON parsers that are built on libraries share. */

export const STRING = /"(?:[^"\\\0-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"/; // eslint-disable-line no-control-regex
export const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/;

const ESCAPES = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

const unescape = (_, hex, letter) => (hex ? String.fromCharCode(parseInt(hex, 16)) : (ESCAPES[letter] ?? letter));

export function decodeString(literal) {
  const body = literal.slice(1, -1);
  return body.includes("\\") ? body.replace(/\\(?:u(.{4})|(.))/g, unescape) : body;
}

export function toObject(members) {
  const object = {};
  for (const [key, value] of members) {
    if (key !== "__proto__") object[key] = value;
    else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  }
  return object;
}
