// The compiler's help inside the editor: completion, descriptions and underlined problems.

import { type CompletionContext, autocompletion } from "@codemirror/autocomplete";
import type { Diagnostic } from "@codemirror/lint";
import type { Extension, Text } from "@codemirror/state";
import { type EditorView, hoverTooltip } from "@codemirror/view";
import { element, prose } from "./dom";
import type { Engine } from "./engine";
import type { Description, Place, Problem, SourceFile } from "./protocol";

const NAME_BEGUN = /(\b[a-z_]\w*\.?|->)$/i;
const NEW_NAME = /\b(short|long|float|text|id|begin|const|func|enum|record|template|once|for)\s+\w*$/i;

export function positionOf(text: Text, { line, column }: Place): number {
  if (line > text.lines) return text.length;
  const found = text.line(line);
  return found.from + [...found.text].slice(0, column - 1).join("").length;
}

function described({ code, documentation }: Description) {
  return element("div", "description", element("pre", "", code), !!documentation && element("p", "", ...prose(documentation)));
}

/** Where the project cannot be loaded there is no help, and the list of problems says why. */
export function assistance(engine: Engine, file: string, files: () => SourceFile[]): Extension {
  const cursor = (text: Text, position: number) => ({
    files: files(),
    file,
    offset: new TextEncoder().encode(text.sliceString(0, position)).length,
  });

  async function complete(context: CompletionContext) {
    if (!context.explicit && (!context.matchBefore(NAME_BEGUN) || context.matchBefore(NEW_NAME))) return null;
    const text = context.state.doc;
    const found = await engine.ask("complete", cursor(text, context.pos)).catch(() => null);
    if (!found) return null;
    const from = positionOf(text, found.from);
    // After a whole word, Enter must start a new line.
    const word = text.sliceString(from, context.pos).toLowerCase();
    if (!context.explicit && found.candidates.some(({ name }) => name.toLowerCase() === word)) return null;
    const options = found.candidates.map(({ name, typed, kind, description }) => ({
      label: name,
      apply: typed,
      detail: kind.replace("EnumValue", "value").toLowerCase(),
      info: description ? () => described(description) : undefined,
    }));
    return { from, options };
  }

  async function describe(view: EditorView, position: number) {
    const found = await engine.ask("describe", cursor(view.state.doc, position)).catch(() => null);
    return found && { pos: position, above: true, create: () => ({ dom: described(found) }) };
  }

  return [autocompletion({ override: [complete], icons: false }), hoverTooltip(describe)];
}

export function underlined(text: Text, { from, to, severity, code, message, hint, fix }: Problem): Diagnostic {
  const mend = (view: EditorView) => {
    // The fix's place is only known for the text that was checked.
    if (!fix || view.state.doc !== text) return;
    view.dispatch({ changes: { from: positionOf(text, fix.from), to: positionOf(text, fix.to), insert: fix.text } });
  };
  const [start, end] = [positionOf(text, from), positionOf(text, to)];
  // Something that is missing has no text to underline, so the word before it stands in.
  const wordBefore = start === end ? text.sliceString(text.lineAt(start).from, start).split(" ").at(-1) : "";
  return {
    from: start - (wordBefore?.length ?? 0),
    to: end,
    severity,
    source: code,
    message,
    renderMessage: () => element("span", "", ...prose(message), !!hint && element("span", "hint", ...prose(hint))),
    actions: fix ? [{ name: fix.text.trim() ? `Write ${fix.text.trim()}` : "Remove it", apply: mend }] : [],
  };
}
