/** JSON documents of about `size` characters. */
import { asRead, fill } from "./random.js";

const record = (random, id) => ({
  id,
  name: random.words(2, 3),
  price: Number(random.decimal()),
  active: random.chance(0.7),
  tags: random.some(1, 3, random.word),
  owner: random.chance(0.8) ? { city: random.pick("Zürich", "Oslo", "Porto"), zip: random.integer(1000, 9999) } : null,
});

const point = (random) => [random.fraction() * 360 - 180, random.fraction() * 180 - 90];

function paragraph(random) {
  const quotes = random.chance(0.25);
  return random.some(3, 8, () => `${random.words(5, 10)}${quotes ? ` "${random.word()}".\n` : ". "}`).join("");
}

function arrayOf(make, indent) {
  const item = (random, index) => JSON.stringify(make(random, index), null, indent);
  return (size) => asRead(`[${fill(size, item).join(indent ? ",\n" : ",")}]`);
}

export const JSON_DOCUMENTS = {
  records: arrayOf(record),
  indented: arrayOf(record, 2),
  numbers: arrayOf(point),
  prose: arrayOf(paragraph),
};
