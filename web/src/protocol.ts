// What the page can ask of Scrib. The other side is src/tools/playground.

export interface SourceFile {
  name: string;
  text: string;
}

/** Both count from 1, and a column counts characters. */
export interface Place {
  line: number;
  column: number;
}

export interface Problem {
  file: string;
  from: Place;
  to: Place;
  severity: "error" | "warning";
  code: string;
  message: string;
  hint: string | null;
  fix: { from: Place; to: Place; text: string } | null;
  drawing: string;
}

export interface Report {
  scripts: { id: string; file: string }[];
  results: number;
  problems: Problem[];
  notes: string[];
  failure: string | null;
}

export interface Description {
  code: string;
  documentation: string;
}

export interface Completions {
  from: Place;
  candidates: { name: string; typed: string; kind: string; description: Description | null }[];
}

export interface Word {
  bits: number;
  segment: number | null;
  fields: { name: "segment" | "opcode" | "a" | "b"; width: number; value: number }[];
  label: string | null;
  text: string;
  note: string | null;
  file: string;
  line: number | null;
}

export interface Code {
  words: Word[];
  end: string | null;
  ints: number[];
  floats: string[];
  strings: string[];
  bytes: number;
}

export interface TestResults {
  tests: { name: string; failure: string | null; transcript: string }[];
  notes: string[];
}

export type Action = { frames: number } | { press: number } | { type: string };

export interface Line {
  kind: "message" | "call" | "value" | "note" | "fault";
  frame: number;
  text: string;
}

export interface GameView {
  frame: number;
  lines: Line[];
  buttons: string[];
  variables: { owner: string | null; name: string; value: string; isHidden: boolean }[];
  suggestions: string[];
}

interface Project {
  files: SourceFile[];
}

/** The offset counts bytes of UTF-8. */
type Cursor = Project & { file: string; offset: number };
type Script = Project & { script: string };
type Base64 = string;

/** Each request's fields, and its answer. */
export interface Requests {
  check: [Project, Report];
  checkPlugins: [{ plugins: { name: string; length: number }[] }, Report];
  complete: [Cursor, Completions];
  describe: [Cursor, Description | null];
  format: [Project & { file: string }, string];
  list: [Script, Code];
  ship: [Script, string];
  build: [Script, Base64];
  pack: [Project, Base64];
  test: [Project, TestResults];
  start: [Project, GameView];
  play: [{ action: Action }, GameView];
}

export interface ToWorker {
  module: WebAssembly.Module;
  message: Blob;
}

export type FromWorker = { ok: unknown } | { error: string } | { crash: string };
