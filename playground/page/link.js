// The link's format, which docs/playground.md gives. Every later release must read version 1.
import { figure } from "./dom.js";

const VERSION = 1;
export const LONGEST_LINK = 64_000;
export const MOST_BYTES = 500_000;

class LinkError extends Error {}
const damaged = () => new LinkError("This link is damaged, perhaps cut short when it was copied. Ask for it again.");
const oversized = (limit) => new LinkError(`This link is too large to open: the limit is ${limit}.`);

const through = (bytes, transform) => new Blob([bytes]).stream().pipeThrough(transform);

async function pack(text) {
  const bytes = new TextEncoder().encode(text);
  if (bytes.length > MOST_BYTES) return null;
  const packed = await new Response(through(bytes, new CompressionStream("deflate"))).arrayBuffer();
  const binary = Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function unpack(code) {
  const pieces = [];
  let size = 0;
  try {
    const bytes = Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
    const reader = through(bytes, new DecompressionStream("deflate")).getReader();
    for (let piece; size <= MOST_BYTES && (piece = (await reader.read()).value); size += piece.length) pieces.push(piece);
    if (size <= MOST_BYTES) return new TextDecoder("utf-8", { fatal: true }).decode(await new Blob(pieces).arrayBuffer());
    reader.cancel();
  } catch {
    throw damaged();
  }
  throw oversized(`a program of ${figure(MOST_BYTES)} bytes`);
}

// The part after `#`, or null if it would be too large to open.
// The program comes last, so that its checksum catches a link that was cut short.
export async function writeLink({ text, ...others }) {
  const code = await pack(text);
  const link = String(new URLSearchParams({ v: VERSION, ...others, code }));
  return code === null || link.length > LONGEST_LINK ? null : link;
}

// Its fields, as strings that are yet to be checked.
export async function readLink(link) {
  if (link.length > LONGEST_LINK + 100) throw oversized(`${figure(LONGEST_LINK)} characters`);
  const { v, code, ...fields } = Object.fromEntries(new URLSearchParams(link));
  if (!/^[1-9]\d*$/.test(v)) throw damaged();
  if (Number(v) > VERSION) {
    throw new LinkError("This link was made by a later version of the playground. Reload the page, or open the link where it was made.");
  }
  if (code === undefined && fields.text === undefined) throw damaged();
  return code === undefined ? fields : { ...fields, text: await unpack(code) };
}
