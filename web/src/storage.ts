// Keeps files in a link or in the browser. A link has them after its `#`, which a browser sends to no server.

import { fromBase64 } from "./dom";
import type { SourceFile } from "./protocol";

export const MOST_FILES = 50;
/** A short link can unpack to a thousand times its size. */
export const MOST_BYTES = 1 << 20;
export const FILE_NAME = /^([\p{L}\p{N}_][\p{L}\p{N}_ .\-]{0,63}\.(scrib|mwscript|mwtest|decl)|scrib\.toml)$/u;
const LINK_PREFIX = "#v1=";
const MOST_DRAFTS = 10;

/** A draft is a project that has been edited. `drafts` lists their numbers, with the last edited first. */
type Key = "theme" | "drafts" | `draft-${number}`;

function parseFiles(json: string): SourceFile[] {
  const files: unknown = JSON.parse(json);
  if (!Array.isArray(files) || files.length === 0 || files.length > MOST_FILES) {
    throw new Error(`it does not hold between 1 and ${MOST_FILES} files`);
  }
  const names = new Set<string>();
  return files.map((file) => {
    const { name, text } = file ?? {};
    if (typeof name !== "string" || typeof text !== "string" || !FILE_NAME.test(name) || names.has(name)) {
      throw new Error("it holds something that is not a project's file");
    }
    names.add(name);
    return { name, text };
  });
}

export async function linkTo(files: SourceFile[]): Promise<string> {
  const json = new Blob([JSON.stringify(files)]);
  if (json.size > MOST_BYTES) throw new Error("A link can hold at most 1 MB of text.");
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return new URL(LINK_PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""), location.href).href;
}

export async function filesInLink(hash: string): Promise<SourceFile[]> {
  if (!hash.startsWith(LINK_PREFIX)) throw new Error("it is not one that this playground has made");
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      size += chunk.length;
      if (size > MOST_BYTES) throw new Error();
      output.enqueue(chunk);
    },
  });
  let json;
  try {
    const packed = new Blob([fromBase64(hash.slice(LINK_PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"))]);
    json = await new Response(packed.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit)).text();
  } catch {
    throw new Error(size > MOST_BYTES ? "it holds more than 1 MB of text" : "it is damaged, or a part of it is missing");
  }
  return parseFiles(json);
}

/** Gives whether the browser took it. A private window may not. */
export function remember(key: Key, value: string): boolean {
  try {
    localStorage.setItem(`scrib-${key}`, value);
    return true;
  } catch {
    return false;
  }
}

export function recall(key: Key): string | null {
  try {
    return localStorage.getItem(`scrib-${key}`);
  } catch {
    return null;
  }
}

export function draftNumbers(): number[] {
  return (recall("drafts")?.match(/\d+/g) ?? []).map(Number);
}

export function draft(number: number): SourceFile[] | undefined {
  try {
    return parseFiles(recall(`draft-${number}`) ?? "");
  } catch {
    return undefined;
  }
}

/** Gives whether the browser took it. */
export function keepDraft(number: number, files: SourceFile[]): boolean {
  const numbers = [number, ...draftNumbers().filter((other) => other !== number)];
  if (!remember(`draft-${number}`, JSON.stringify(files))) return false;
  for (const old of numbers.splice(MOST_DRAFTS)) localStorage.removeItem(`scrib-draft-${old}`);
  return remember("drafts", numbers.join());
}
