// The page's one modal dialog.

import { byId, element } from "./dom";
import { messageOf } from "./engine";

const dialog = byId<HTMLDialogElement>("dialog");

function open(title: string, accept: string, canCancel: boolean, body: Node[]): Promise<boolean> {
  byId("dialog-title").textContent = title;
  byId("dialog-body").replaceChildren(...body);
  byId("dialog-ok").textContent = accept;
  byId("dialog-cancel").hidden = !canCancel;
  dialog.returnValue = "";
  if (!dialog.open) dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue === "ok")));
}

export function confirm(title: string, accept: string, ...body: Node[]) {
  return open(title, accept, true, body);
}

export function tell(title: string, ...body: Node[]) {
  void open(title, "Close", false, body);
}

export function tellFailure(title: string, error: unknown) {
  tell(title, element("pre", "failure", messageOf(error)));
}
