// A row of tabs, which the arrow keys move along.

import { button } from "./dom";

export class Tabs {
  constructor(
    private readonly list: HTMLElement,
    private readonly onChoose: (name: string) => void,
  ) {
    list.onkeydown = (event) => {
      const tabs = this.tabs();
      const at = tabs.findIndex((tab) => tab === document.activeElement);
      const moves: Record<string, number> = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 };
      const to = moves[event.key];
      if (to === undefined) return;
      event.preventDefault();
      tabs.at(to)?.focus();
      tabs.at(to)?.click();
    };
  }

  setNames(names: string[]) {
    this.list.replaceChildren(...names.map((name) => button("", () => this.onChoose(name), name)));
    for (const tab of this.tabs()) tab.role = "tab";
  }

  select(name: string) {
    for (const tab of this.tabs()) {
      const isChosen = tab.textContent === name;
      tab.ariaSelected = String(isChosen);
      tab.tabIndex = isChosen ? 0 : -1;
      if (isChosen) this.list.scrollLeft = tab.offsetLeft + (tab.offsetWidth - this.list.clientWidth) / 2;
    }
  }

  private tabs() {
    return [...this.list.querySelectorAll("button")];
  }
}
