// The Run view: a simulated game, with its messages, its console and its variables.

import { button, byId, element } from "./dom";
import { Engine, Stopped, messageOf } from "./engine";
import type { Action, GameView, Line, SourceFile } from "./protocol";

/** The game has 60 frames a second. */
const FRAMES_PER_TICK = 6;
const TICK_MS = 100;
const MOST_LINES = 500;
const MOST_VARIABLES = 500;

export class RunView {
  private readonly engine = new Engine();
  private readonly log = byId("log");
  private state: "stopped" | "playing" | "paused" = "stopped";
  private isAsking = false;
  private timer: number | undefined;
  private last: { kind: string; text: string; times: number; stamp: HTMLElement } | undefined;
  private variables: GameView["variables"] = [];
  /** Each variable's row, by its name. */
  private rows = new Map<string, HTMLElement>();

  constructor(private readonly files: () => SourceFile[]) {
    byId("start").onclick = () => void this.start("playing");
    byId("stop").onclick = () => {
      this.stop();
      this.write({ kind: "note", text: "Stopped." });
      byId("start").focus();
    };
    byId("pause").onclick = () => this.setState(this.state === "playing" ? "paused" : "playing");
    byId("step").onclick = () => {
      if (this.state === "stopped") void this.start("paused");
      this.setState("paused");
      void this.act({ frames: 1 });
    };
    byId("show-hidden").onchange = () => this.showVariables(this.variables);
    byId("console").onsubmit = (event) => {
      event.preventDefault();
      const input = byId<HTMLInputElement>("line");
      if (input.value.trim()) this.type(input.value);
      input.value = "";
    };
  }

  async start(state: "playing" | "paused") {
    this.clear();
    this.setState(state);
    await this.show(this.engine.ask("start", { files: this.files() }));
  }

  clear() {
    this.stop();
    this.last = undefined;
    this.showVariables([]);
    for (const id of ["log", "suggestions", "frame"]) byId(id).replaceChildren();
  }

  noteEdit() {
    byId("stale").hidden = this.state === "stopped";
  }

  private stop() {
    if (this.engine.isBusy) this.engine.stop();
    this.showButtons([]);
    byId("stale").hidden = true;
    this.setState("stopped");
  }

  private setState(state: typeof this.state) {
    this.state = state;
    byId("start").textContent = state === "stopped" ? "Run" : "Restart";
    byId("pause").textContent = state === "paused" ? "Resume" : "Pause";
    byId("pause").disabled = byId("stop").disabled = state === "stopped";
    this.schedule();
  }

  /** Time stands still while a question is open, as it does in the game. */
  private schedule() {
    clearTimeout(this.timer);
    if (this.state !== "playing" || this.isAsking) return;
    this.timer = window.setTimeout(() => {
      if (!this.engine.isBusy) void this.act({ frames: FRAMES_PER_TICK });
    }, TICK_MS);
  }

  private type(line: string) {
    if (this.state === "stopped") void this.start("playing");
    this.write({ kind: "typed", text: line });
    void this.act({ type: line });
  }

  private act(action: Action) {
    return this.show(this.engine.ask("play", { action }));
  }

  private async show(answer: Promise<GameView>) {
    try {
      const view = await answer;
      const screen = byId("screen");
      const isAtEnd = screen.scrollHeight - screen.scrollTop - screen.clientHeight < 40;
      byId("frame").textContent = `Frame ${view.frame.toLocaleString("en")}`;
      for (const line of view.lines) this.write(line);
      this.showButtons(view.buttons);
      this.showVariables(view.variables);
      if (!byId("suggestions").hasChildNodes()) {
        byId("suggestions").append(...view.suggestions.map((line) => button("", () => this.type(line), line)));
      }
      if (isAtEnd) screen.scrollTop = screen.scrollHeight;
      this.schedule();
    } catch (error) {
      if (error instanceof Stopped) return;
      this.stop();
      this.write({ kind: "fault", text: messageOf(error) });
    }
  }

  private write({ kind, text, frame }: { kind: Line["kind"] | "typed"; text: string; frame?: number }) {
    if (this.last?.kind === kind && this.last.text === text) {
      this.last.stamp.textContent = `${++this.last.times} times`;
      return;
    }
    const stamp = element("span", "stamp", frame ? `frame ${frame}` : "");
    stamp.ariaHidden = "true";
    if (kind === "message") this.log.querySelector(".latest")?.classList.remove("latest");
    this.last = { kind, text, times: 1, stamp };
    this.log.append(element("li", kind === "message" ? "message latest" : kind, element("span", "", text), stamp));
    if (this.log.childElementCount > MOST_LINES) this.log.firstElementChild?.remove();
    // What the page itself writes is an answer to the user.
    if (frame === undefined) byId("screen").scrollTop = byId("screen").scrollHeight;
  }

  private showButtons(labels: string[]) {
    const box = byId("buttons");
    this.isAsking = labels.length > 0;
    if (labels.join("\n") === [...box.children].map((shown) => shown.textContent).join("\n")) return;
    const press = (index: number, label: string) => {
      // The focus waits here for the next question.
      byId("screen").focus({ preventScroll: true });
      box.replaceChildren();
      this.write({ kind: "typed", text: label });
      void this.act({ press: index });
    };
    box.replaceChildren(...labels.map((label, index) => button("", () => press(index, label), label)));
    if (document.activeElement === byId("screen")) box.querySelector("button")?.focus({ preventScroll: true });
  }

  private showVariables(all: GameView["variables"]) {
    this.variables = all;
    const variables = all.filter(({ isHidden }) => !isHidden || byId<HTMLInputElement>("show-hidden").checked);
    byId("watch").hidden = all.length === 0;
    byId("hidden-choice").hidden = !all.some(({ isHidden }) => isHidden);
    const shown = variables.slice(0, MOST_VARIABLES).map(({ owner, name, value }) => ({
      name: owner === null ? name : `${owner}.${name}`,
      value,
    }));
    if (variables.length > shown.length) shown.push({ name: "left out", value: String(variables.length - shown.length) });
    if (shown.map(({ name }) => name).join() !== [...this.rows.keys()].join()) {
      this.rows = new Map(shown.map(({ name, value }) => [name, element("dd", "", value)]));
      const rows = [...this.rows].map(([name, cell]) => element("div", "", element("dt", "", name), cell));
      byId("variables").replaceChildren(...rows);
    }
    for (const { name, value } of shown) {
      const cell = this.rows.get(name);
      if (cell && cell.classList.toggle("changed", cell.textContent !== value)) cell.textContent = value;
    }
  }
}
