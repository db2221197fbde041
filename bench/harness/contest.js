/**
 * A contest is `{ name, input, parsers, normalize? }`. `parsers` maps a contestant's name to a function of the input.
 * `normalize` maps it to a function that makes its result comparable, which is never timed.
 */
import { isDeepStrictEqual } from "node:util";
import { race } from "./race.js";
import { bytes, duration, rounded } from "./units.js";

export function checkAgreement({ name, input, parsers, normalize = {} }) {
  const resultOf = (who) => (normalize[who] ?? ((result) => result))(parsers[who](input));
  const [first, ...others] = Object.keys(parsers);
  const wanted = resultOf(first);
  for (const other of others)
    if (!isDeepStrictEqual(resultOf(other), wanted)) throw new Error(`${name}: ${first} and ${other} disagree.`);
}

/** Checks the contestants, races them and prints the outcome. Returns each one's speed in MB/s. */
export function runContest(contest, rounds) {
  checkAgreement(contest);
  const { name, input, parsers } = contest;
  const size = Buffer.byteLength(input);
  const jobs = Object.values(parsers).map((parse) => () => parse(input));
  const times = race(jobs, rounds);
  const results = Object.keys(parsers).map((who, i) => ({ who, time: times[i], speed: size / 1000 / times[i] }));
  const cells = results.map(({ who, time, speed }) => `${who} ${duration(time)} (${rounded(speed)} MB/s)`);
  console.log(`  ${name}, ${bytes(size)}: ${cells.join(", ")}`);
  return Object.fromEntries(results.map(({ who, speed }) => [who, speed]));
}
