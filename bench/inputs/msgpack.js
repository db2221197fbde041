/** MessagePack documents of the values that `size` characters of JSON hold. */
import { encode } from "@msgpack/msgpack";
import { JSON_DOCUMENTS } from "./json.js";

const packed = (make, reviver) => (size) => encode(JSON.parse(make(size), reviver));

/** A timestamp, some bytes and a text beyond ASCII in each record. */
function enriched(key, value) {
  if (key === "zip") return new Date(value * 1e8 + 1);
  if (key === "tags") return new TextEncoder().encode(value.join());
  return key === "name" ? value.replaceAll("e", "é").replaceAll("o", "お") : value;
}

export const PACKED_DOCUMENTS = {
  records: packed(JSON_DOCUMENTS.records),
  "dates, bytes and Unicode": packed(JSON_DOCUMENTS.records, enriched),
  numbers: packed(JSON_DOCUMENTS.numbers),
  prose: packed(JSON_DOCUMENTS.prose),
};
