// The Tests view.

import { byId, element, prose } from "./dom";
import { Engine, Stopped, messageOf } from "./engine";
import type { SourceFile, TestResults } from "./protocol";

export class TestsView {
  private readonly engine = new Engine();
  private readonly results = byId("test-results");
  private readonly summary = byId("test-summary");

  constructor(private readonly files: () => SourceFile[]) {
    byId("test").onclick = () => void this.run();
    byId("stop-tests").onclick = () => {
      this.clear("Stopped");
      byId("test").focus();
    };
  }

  async run() {
    this.clear("Running…");
    byId("stop-tests").disabled = false;
    try {
      this.show(await this.engine.ask("test", { files: this.files() }));
    } catch (error) {
      if (error instanceof Stopped) return;
      this.summary.textContent = "No test ran";
      this.results.append(element("pre", "failure", messageOf(error)));
    }
    byId("stop-tests").disabled = true;
  }

  clear(summary = "") {
    if (this.engine.isBusy) this.engine.stop();
    byId("stop-tests").disabled = true;
    this.summary.textContent = summary;
    this.results.replaceChildren();
  }

  noteEdit() {
    if (this.results.hasChildNodes()) this.summary.textContent = "The files have changed since this run";
  }

  private show({ tests, notes }: TestResults) {
    if (tests.length === 0) {
      this.summary.textContent = "No test ran";
      this.results.append(element("p", "empty", ...prose("There are no tests. Add a file such as `checks.mwtest` with the + above the editor.")));
      return;
    }
    const failed = tests.filter((test) => test.failure !== null).length;
    this.summary.textContent = `${tests.length - failed} passed, ${failed} failed`;
    for (const { name, failure, transcript } of tests) {
      const mark = failure === null ? element("span", "severity passed", "passed") : element("span", "severity error", "failed");
      const details = element(
        "details",
        "test",
        element("summary", "", mark, name),
        failure !== null && element("pre", "failure", failure.trimEnd()),
        element("pre", "", transcript.trimEnd() || "Nothing happened."),
      );
      details.open = failure !== null;
      this.results.append(details);
    }
    this.results.append(...notes.map((note) => element("p", "aside", "Note: ", ...prose(note))));
  }
}
