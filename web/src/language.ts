// Colours and indentation. They go by the look of a line; what it means is left to the compiler.

import { StreamLanguage, type StringStream, indentService, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";
import { classHighlighter } from "@lezer/highlight";

const MWSCRIPT = "begin end if elseif else endif while endwhile return set to";
const DECLARATIONS = "import const global extern object runs start event handle func export enum record template script";
const DIALECT =
  `${MWSCRIPT} ${DECLARATIONS} endfunc endrecord endtemplate for in step endfor break continue wait until ask option ` +
  "endask match case endmatch once endonce on endon every endevery and or not";
const TESTS =
  `${MWSCRIPT} test expect no message call fault activation said snapshot stub wait frame frames second seconds start ` +
  "send activate press talk topic choose goodbye take equip unequip drop hit kill enter menu";
const KEYWORDS: Record<string, string> = { mwscript: MWSCRIPT, scrib: DIALECT, decl: DECLARATIONS, mwtest: TESTS };

const TYPE = /^(short|long|float|text|id|number|any)$/;
const OPENS_BLOCK =
  /^\s*(if|elseif|else|while|for|(export\s+)?func|record|template|option|case|once|on|every|test)\b(?!\s*[-+*/%]?=)/i;
const CLOSES_BLOCK = /^\s*(end(if|while|for|func|record|template|ask|match|once|on|every)?|else|elseif|option|case)\b/i;
/** Their branches stand in line with them. */
const OPENS_BRANCHES = /^\s*(ask|match)\b/i;
const INDENT = 4;

function tokenizer(extension: string) {
  const keywords = new Set(KEYWORDS[extension]?.split(" "));
  const commentMark = extension === "toml" ? "#" : ";";
  const token = (stream: StringStream) => {
    if (stream.eatSpace()) return null;
    if (stream.eat(commentMark)) {
      stream.skipToEnd();
      return "comment";
    }
    if (stream.match(/^"[^"]*"?/)) return "string";
    if (stream.match(/^(\d+\.?\d*|\.\d+)(?!\w)/)) return "number";
    if (stream.match(/^(->|[-+*/%=<>!]=?)/)) return "operator";
    if (!stream.match(/^\w+/)) {
      stream.next();
      return null;
    }
    const word = stream.current().toLowerCase();
    if (keywords.has(word)) return "keyword";
    if (word === "true" || word === "false") return "number";
    if (TYPE.test(word) && stream.match(/^(\s+[a-z_]|\s*$)/i, false)) return "typeName";
    return isCall(stream) ? "labelName" : null;
  };
  return StreamLanguage.define({
    token,
    languageData: { commentTokens: { line: commentMark }, indentOnInput: /^\s*(end\w*|else|option |case )$/i },
  });
}

/** A word before a parenthesis, after an arrow, or at the start of a line that declares and assigns nothing. */
function isCall(stream: StringStream): boolean {
  const before = stream.string.slice(Math.max(0, stream.start - 200), stream.start).trimEnd();
  if (stream.peek() === "(" || before.endsWith("->")) return true;
  return before === "" && !stream.match(/^\s*(->|[.[]|[-+*/%]?=)/, false);
}

function indentation(extension: string) {
  return indentService.of((context, position) => {
    const line = context.lineAt(position, 1);
    let above = line;
    while (above.from > 0 && (above === line || !above.text.trim())) above = context.lineAt(above.from - 1, -1);
    // A line that is being broken has its first half above it.
    if (context.simulatedBreak === position && context.lineAt(position, -1).text.trim()) {
      above = context.lineAt(position, -1);
    }
    const opens = OPENS_BLOCK.test(above.text) || (extension === "scrib" && /^begin\b/i.test(above.text));
    const closes = CLOSES_BLOCK.test(line.text) && !OPENS_BRANCHES.test(above.text);
    return Math.max(0, context.lineIndent(above.from, -1) + INDENT * (Number(opens) - Number(closes)));
  });
}

export function extensionOf(file: string): string {
  return file.slice(file.lastIndexOf(".") + 1).toLowerCase();
}

export function isScript(file: string): boolean {
  return ["scrib", "mwscript"].includes(extensionOf(file));
}

export function languageOf(file: string): Extension {
  const extension = extensionOf(file);
  return [
    tokenizer(extension),
    indentation(extension),
    indentUnit.of(" ".repeat(INDENT)),
    EditorState.tabSize.of(INDENT),
    syntaxHighlighting(classHighlighter),
  ];
}
