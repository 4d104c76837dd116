// The view that checks plugins.

import { byId, counted, element, prose } from "./dom";
import { Engine, Stopped, messageOf } from "./engine";
import { summaryOf } from "./problems";
import type { Report } from "./protocol";

/** WebAssembly has 4 GB at most, and holds a plugin's bytes several times over. */
const MOST_BYTES = 500 << 20;
const MOST_PROBLEMS = 1_000;

export class PluginsView {
  private readonly engine = new Engine();
  private readonly summary = byId("plugin-summary");
  private readonly report = byId("plugin-report");

  constructor() {
    const input = byId<HTMLInputElement>("chosen");
    byId("choose").onclick = () => input.click();
    input.onchange = () => {
      if (input.files?.length) void this.check([...input.files]);
      input.value = "";
    };
  }

  async check(files: File[]) {
    const names = files.map((file) => file.name).join(", ");
    this.engine.stop();
    this.summary.textContent = `Checking ${names}…`;
    this.report.replaceChildren();
    try {
      if (files.reduce((sum, file) => sum + file.size, 0) > MOST_BYTES) {
        throw new Error("The playground checks at most 500 MB at once. `scrib check` takes more.");
      }
      const plugins = files.map(({ name, size }) => ({ name, length: size }));
      this.show(names, await this.engine.ask("checkPlugins", { plugins }, files));
    } catch (error) {
      if (error instanceof Stopped) return;
      this.summary.textContent = `${names} could not be checked.`;
      this.report.append(element("pre", "failure", messageOf(error)));
    }
    // Only the end of a worker gives its memory back.
    this.engine.stop();
  }

  private show(names: string, { scripts, results, problems, notes }: Report) {
    const checked = `${counted(scripts.length, "script")} and ${counted(results, "dialogue result")}`;
    this.summary.textContent = `${summaryOf(problems)} in ${checked} of ${names}.`;
    // The page has none of the command's options.
    const remarks = notes.map((note) => note.replace(/; see --[\w-]+$/, ""));
    if (problems.length > MOST_PROBLEMS) remarks.push(`only the first ${MOST_PROBLEMS} problems are shown`);
    const errorsFirst = problems.toSorted((a, b) => a.severity.localeCompare(b.severity));
    this.report.append(
      ...remarks.map((note) => element("p", "aside", "Note: ", ...prose(note))),
      ...errorsFirst
        .slice(0, MOST_PROBLEMS)
        .map(({ severity, drawing }) => element("pre", severity === "error" ? "failure" : "doubt", drawing.trimEnd())),
    );
  }
}
