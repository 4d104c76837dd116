// Draws a script's words under the lines that they came from, and its pools.

import { counted, element } from "./dom";
import type { Code, Word } from "./protocol";

/** Each takes a dozen elements. */
const MOST_WORDS = 10_000;
const MOST_LITERALS = 2_000;

type LineText = (file: string, line: number) => string | undefined;

export function drawBytecode(code: Code, lineText: LineText): HTMLElement[] {
  const drawn: HTMLElement[] = [legend()];
  let block: HTMLElement | undefined;
  let previous: Word | undefined;
  for (const [offset, word] of code.words.slice(0, MOST_WORDS).entries()) {
    if (!block || word.file !== previous?.file || word.line !== previous.line) {
      block = element("div", "block", heading(word, lineText));
      block.dataset.file = word.file;
      block.dataset.line = String(word.line);
      drawn.push(block);
    }
    block.append(row(word, offset));
    previous = word;
  }
  if (code.words.length > MOST_WORDS) {
    drawn.push(leftOut(code.words.length - MOST_WORDS, "more word"));
  } else if (code.end) {
    const end = element("span", "instruction", element("b", "", `${code.end}:`));
    drawn.push(element("div", "word", element("span", "offset", padded(code.words.length)), element("span", "hex"), element("span"), end));
  }
  const strings = code.strings.map((text) => JSON.stringify(text));
  drawn.push(element("div", "pools", pool("Integers", code.ints.map(String)), pool("Floats", code.floats), pool("Strings", strings)));
  return drawn;
}

function legend() {
  const names = { segment: "segment", opcode: "opcode", a: "A", b: "B" };
  const fields = Object.entries(names).map(([name, label]) => element("span", `field-${name}`, label));
  return element("div", "word legend", element("span", "", "at"), element("span", "hex", "word"), element("span", "fields", ...fields), element("span", "", "instruction"));
}

function heading({ file, line }: Word, lineText: LineText) {
  const text = line === null ? "Added by the compiler" : (lineText(file, line)?.trim() ?? `In ${file}`);
  return element("div", "line", element("span", "offset", String(line ?? "")), element("span", "", text));
}

function row({ bits, segment, fields, label, text, note }: Word, offset: number) {
  const boxes = fields.map(({ name, width, value }) => {
    const shown = name === "segment" ? `S${segment}` : name === "opcode" ? `0x${value.toString(16)}` : String(value);
    const box = element("span", `field-${name}`, shown);
    box.style.flexGrow = String(width);
    box.title = `${name}, ${width} bits: ${value.toString(2).padStart(width, "0")}`;
    return box;
  });
  return element(
    "div",
    "word",
    element("span", "offset", padded(offset)),
    element("span", "hex", bits.toString(16).padStart(8, "0")),
    element("span", "fields", ...boxes),
    element("span", "instruction", !!label && element("b", "", `${label}: `), text, !!note && element("i", "", ` ${note}`)),
  );
}

function pool(title: string, literals: string[]) {
  const list = element("ol", "", ...literals.slice(0, MOST_LITERALS).map((literal) => element("li", "", literal)));
  list.start = 0;
  const rest = literals.length > MOST_LITERALS && leftOut(literals.length - MOST_LITERALS, "more literal");
  return element("section", "", element("h2", "", title), literals.length ? list : element("p", "aside", "None"), rest);
}

function leftOut(count: number, noun: string) {
  return element("p", "empty", `Not shown: ${counted(count, noun)}.`);
}

function padded(offset: number) {
  return String(offset).padStart(4, "0");
}
