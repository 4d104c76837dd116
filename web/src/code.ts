// The Bytecode and MWScript views: what one script compiles to.

import { EditorState } from "@codemirror/state";
import { EditorView, lineNumbers } from "@codemirror/view";
import { drawBytecode } from "./bytecode";
import { tellFailure } from "./dialog";
import { byId, counted, download, element } from "./dom";
import type { Editor } from "./editor";
import { type Engine, messageOf } from "./engine";
import { languageOf } from "./language";
import type { Report } from "./protocol";

export class CodeView {
  private readonly listing = byId("listing");
  private readonly scripts = byId<HTMLSelectElement>("script");
  private readonly shipped = new EditorView();
  /** None while another view is open. */
  private form: "bytecode" | "mwscript" | undefined;
  /** Counts the requests, so that only the last is drawn. */
  private asked = 0;

  constructor(
    private readonly engine: Engine,
    private readonly editor: Editor,
  ) {
    this.scripts.onchange = () => void this.refresh();
    byId("build").onclick = () => void this.download();
    this.listing.onclick = ({ target }) => {
      const { file, line } = (target as HTMLElement).closest<HTMLElement>(".block")?.dataset ?? {};
      if (file && Number(line) && getSelection()?.isCollapsed) editor.goTo(file, { line: Number(line), column: 1 });
    };
  }

  setForm(form: typeof this.form) {
    this.form = form;
    byId("build").hidden = form !== "bytecode";
    this.listing.replaceChildren();
    void this.refresh();
  }

  /** Without a choice it shows the last script, since a file often starts with a short one that sets things up. */
  setScripts(scripts: Report["scripts"]) {
    const chosen = scripts.find(({ id }) => id === this.scripts.value) ?? scripts.at(-1);
    this.scripts.replaceChildren(...scripts.map((script) => new Option(script.id, script.id, false, script === chosen)));
    this.scripts.disabled = byId("build").disabled = !chosen;
    void this.refresh();
  }

  /** Marks the words of the line that the cursor is on. */
  followCursor(shouldScroll: boolean) {
    const line = String(this.editor.cursorLine());
    const blocks = [...this.listing.querySelectorAll<HTMLElement>(".block")];
    const current = blocks.filter((block) =>
      block.classList.toggle("current", block.dataset.file === this.editor.openFile && block.dataset.line === line),
    );
    const { scrollTop, clientHeight } = this.listing;
    const isInView = ({ offsetTop }: HTMLElement) => offsetTop >= scrollTop && offsetTop < scrollTop + clientHeight - 60;
    if (shouldScroll && current[0] && !current.some(isInView)) this.listing.scrollTop = current[0].offsetTop - clientHeight / 4;
  }

  private async refresh() {
    const asked = ++this.asked;
    if (!this.form) return;
    const show = (summary: string, ...drawn: Node[]) => {
      byId("code-summary").textContent = summary;
      this.listing.replaceChildren(...drawn);
    };
    const script = this.scripts.value;
    if (!script) return show("", element("p", "empty", "There is no script to compile."));
    const request = { files: this.editor.files(), script };
    try {
      if (this.form === "bytecode") {
        const code = await this.engine.ask("list", request);
        if (asked !== this.asked) return;
        const drawn = drawBytecode(code, (file, line) => this.editor.lineText(file, line));
        show(`${counted(code.words.length, "word")}, ${counted(code.bytes, "byte")}`, ...drawn);
        this.followCursor(false);
      } else {
        const doc = await this.engine.ask("ship", request);
        if (asked !== this.asked) return;
        const label = EditorView.contentAttributes.of({ "aria-label": "The MWScript that ships" });
        const extensions = [lineNumbers(), languageOf(".mwscript"), EditorState.readOnly.of(true), label];
        this.shipped.setState(EditorState.create({ doc, extensions }));
        show("The text that goes into the plugin", this.shipped.dom);
      }
    } catch (error) {
      if (asked === this.asked) show("", element("div", "padded", element("pre", "failure", messageOf(error))));
    }
  }

  private async download() {
    const script = this.scripts.value;
    try {
      download(`${script.toLowerCase()}.mwb`, await this.engine.ask("build", { files: this.editor.files(), script }));
    } catch (error) {
      tellFailure("The script does not compile", error);
    }
  }
}
