// The project's files: a tab for each, and one CodeMirror view that shows the open one.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import * as cm from "@codemirror/view";
import { assistance, positionOf, underlined } from "./assistance";
import { byId } from "./dom";
import type { Engine } from "./engine";
import { languageOf } from "./language";
import type { Place, Problem, SourceFile } from "./protocol";
import { Tabs } from "./tabs";

export interface EditorEvents {
  onEdit(): void;
  /** Another file is open, or the cursor is on another line. */
  onMove(): void;
}

export class Editor {
  /** The open file's entry is out of date, since the view has its state. */
  private states = new Map<string, EditorState>();
  private problems: Problem[] = [];
  private readonly view = new cm.EditorView({ parent: byId("editor") });
  private readonly tabs = new Tabs(byId("files"), (name) => this.open(name));
  openFile = "";

  constructor(
    private readonly engine: Engine,
    private readonly events: EditorEvents,
  ) {}

  files(): SourceFile[] {
    return this.names().map((name) => ({ name, text: this.stateOf(name)?.doc.toString() ?? "" }));
  }

  names(): string[] {
    return [...this.states.keys()];
  }

  /** Takes the place of all the files. There must be at least one. */
  load(files: SourceFile[]) {
    this.states = new Map(files.map((file) => [file.name, this.newState(file)]));
    this.problems = [];
    this.showAfresh(this.names()[0] ?? "");
  }

  /** Takes the place of a file with the same name. */
  add(file: SourceFile) {
    this.states.set(this.openFile, this.view.state);
    this.states.set(file.name, this.newState(file));
    this.showAfresh(file.name);
    this.events.onEdit();
  }

  removeOpenFile() {
    this.states.delete(this.openFile);
    this.showAfresh(this.names()[0] ?? "");
    this.events.onEdit();
  }

  open(name: string) {
    if (name === this.openFile || !this.states.has(name)) return;
    this.states.set(this.openFile, this.view.state);
    this.show(name);
  }

  goTo(file: string, place: Place) {
    if (!this.states.has(file)) return;
    this.open(file);
    this.view.dispatch({ selection: { anchor: positionOf(this.view.state.doc, place) }, scrollIntoView: true });
    this.focus();
  }

  focus() {
    this.view.focus();
  }

  cursorLine(): number {
    return lineOf(this.view.state);
  }

  lineText(file: string, line: number): string | undefined {
    const text = this.stateOf(file)?.doc;
    return text && line <= text.lines ? text.line(line).text : undefined;
  }

  underline(problems: Problem[]) {
    this.problems = problems;
    const { state } = this.view;
    const own = problems.filter((problem) => problem.file === this.openFile);
    this.view.dispatch(setDiagnostics(state, own.map((problem) => underlined(state.doc, problem))));
  }

  async format() {
    const before = this.view.state.doc;
    const text = await this.engine.ask("format", { files: this.files(), file: this.openFile });
    if (this.view.state.doc !== before || text === before.toString()) return;
    const line = this.cursorLine();
    const changes = this.view.state.changes({ from: 0, to: before.length, insert: text });
    this.view.dispatch({ changes, selection: { anchor: positionOf(changes.apply(before), { line, column: 1 }) } });
  }

  private stateOf(name: string) {
    return name === this.openFile ? this.view.state : this.states.get(name);
  }

  private showAfresh(name: string) {
    this.tabs.setNames(this.names());
    this.show(name);
  }

  private show(name: string) {
    const state = this.states.get(name);
    if (!state) return;
    this.openFile = name;
    this.view.setState(state);
    this.view.dispatch({ scrollIntoView: true });
    this.tabs.select(name);
    this.underline(this.problems);
    this.events.onMove();
  }

  private newState({ name, text }: SourceFile) {
    const onUpdate = (update: cm.ViewUpdate) => {
      if (update.docChanged) this.events.onEdit();
      if (lineOf(update.state) !== lineOf(update.startState)) this.events.onMove();
    };
    // Tab is left to the browser, so that the keyboard can leave the editor. The page has a use for Ctrl+Enter.
    const keys = [...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...lintKeymap];
    const extensions = [
      cm.lineNumbers(),
      cm.highlightActiveLine(),
      cm.highlightActiveLineGutter(),
      cm.highlightSpecialChars(),
      cm.keymap.of(keys),
      cm.EditorView.contentAttributes.of({ "aria-label": name }),
      cm.EditorView.updateListener.of(onUpdate),
      history(),
      bracketMatching(),
      indentOnInput(),
      languageOf(name),
      name.endsWith(".toml") ? [] : assistance(this.engine, name, () => this.files()),
    ];
    return EditorState.create({ doc: text, extensions });
  }
}

function lineOf(state: EditorState): number {
  return state.doc.lineAt(state.selection.main.head).number;
}
