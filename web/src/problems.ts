// The list of problems below the editor.

import { button, byId, counted, element, prose } from "./dom";
import type { Editor } from "./editor";
import type { Problem, Report } from "./protocol";

export function summaryOf(problems: Problem[]): string {
  const errors = problems.filter((problem) => problem.severity === "error").length;
  return problems.length ? `${counted(errors, "error")}, ${counted(problems.length - errors, "warning")}` : "No problems";
}

export function showProblems({ problems, failure }: Pick<Report, "problems" | "failure">, editor: Editor) {
  const verdict = byId("verdict");
  verdict.textContent = failure ?? summaryOf(problems);
  const hasError = failure !== null || problems.some((problem) => problem.severity === "error");
  verdict.className = hasError ? "error" : problems.length ? "warning" : "passed";
  const rows = problems.map(({ file, from, severity, message, hint }) =>
    button(
      "",
      () => editor.goTo(file, from),
      element("span", `severity ${severity}`, severity),
      element("span", "", ...prose(message), !!hint && element("span", "hint", ...prose(hint))),
      element("span", "aside", `${file}:${from.line}`),
    ),
  );
  byId("problem-list").replaceChildren(...rows.map((row) => element("li", "", row)));
  editor.underline(problems);
}
