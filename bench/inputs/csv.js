/** CSV tables of about `size` characters, each with one kind of field. */
import { asRead, fill } from "./random.js";

const COLUMNS = 10;

function tableOf(field) {
  const row = (random) => random.some(COLUMNS, COLUMNS, () => field(random)).join(",");
  return (size) => asRead(fill(size, row).join("\n"));
}

export const CSV_TABLES = {
  long: tableOf(({ words }) => words(4, 10)),
  quoted: tableOf(({ chance, word, words }) => `"${words(1, 3)}, ${chance(0.05) ? `""${word()}""` : words(1, 3)}"`),
  short: tableOf(({ integer }) => integer(10, 99)),
};
