/** A state as the fragment of an address: its JSON, deflated, in base64url. No server is sent a fragment. */
import { isCount, list, oneOf, orNull, record, text } from "./checks.js";
import { VIEWS, type Files, type State } from "./state.js";

/** Without `files`, it is about the grammar that the page was made for. */
export type Link = Omit<State, "files"> & { files: Files | null };

export class LinkError extends Error {
  override name = "LinkError";
}

const VERSION = "v1.";

/** In bytes of JSON. A short link could otherwise inflate to gigabytes. */
const LARGEST_STATE = 8_000_000;

/** Chromium opens no address of more than 2 MiB. */
const LONGEST_FRAGMENT = 2_000_000;

const isFile = record({
  name: (value): value is string => text(1000)(value) && /^[^\p{Cc}]+$/u.test(value),
  text: text(LARGEST_STATE),
  imports: list(record({ specifier: text(4096), file: isCount }), 1000),
});

const isLink = record<Link>({
  files: orNull((value): value is Files => list(isFile, 1000)(value) && value.length > 0),
  start: orNull(text(1000)),
  input: text(LARGEST_STATE),
  lineEnd: oneOf(["\n", "\r\n"]),
  view: oneOf(VIEWS),
});

/** Throws `LinkError`. */
export async function writeLink(link: Link): Promise<string> {
  const tooLarge = new LinkError("The grammar and the input are too large for a link.");
  const json = new Blob([JSON.stringify(link)]);
  if (json.size > LARGEST_STATE) throw tooLarge;
  const bytes = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(bytes), (byte) => String.fromCharCode(byte)).join(""));
  if (base64.length > LONGEST_FRAGMENT) throw tooLarge;
  return VERSION + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Throws `LinkError`. */
export async function readLink(fragment: string): Promise<Link> {
  const link = fragment.startsWith(VERSION) && (await decode(fragment.slice(VERSION.length)).catch(() => null));
  if (!isLink(link)) throw new LinkError("This link is damaged. It may have been cut short when it was copied.");
  return link;
}

async function decode(base64url: string): Promise<unknown> {
  const binary = atob(base64url.replaceAll("-", "+").replaceAll("_", "/"));
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      if ((size += chunk.length) > LARGEST_STATE) stream.error(new RangeError("The state is too large."));
      else stream.enqueue(chunk);
    },
  });
  const bytes = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]).stream();
  return new Response(bytes.pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded)).json();
}
