// The projects that the page offers. It opens on the first.

import cardsTests from "../../examples/cards/cards.mwtest";
import cards from "../../examples/cards/cards.scrib";
import cardsSettings from "../../examples/cards/scrib.toml";
import ferryTests from "../../examples/ferry/ferry.mwtest";
import ferry from "../../examples/ferry/ferry.scrib";
import ferrySettings from "../../examples/ferry/scrib.toml";
import bellDeclarations from "../../examples/starter/mod.decl";
import bell from "../../examples/starter/scripts/bell.mwscript";
import bellTests from "../../examples/starter/tests/bell.mwtest";
import toll from "../../examples/toll.mwscript";
import mistakes from "../examples/mistakes.mwscript";
import riddleTests from "../examples/riddle.mwtest";
import riddle from "../examples/riddle.scrib";
import type { SourceFile } from "./protocol";

function project(texts: Record<string, string>): SourceFile[] {
  return Object.entries(texts).map(([name, text]) => ({ name, text }));
}

/** What a new file of this name starts with. */
export function firstText(name: string): string {
  const id = name.replace(/\..*/, "").replace(/\W/g, "_").replace(/^\d/, "_$&");
  if (name.endsWith(".scrib")) return `begin ${id}\n    MessageBox "Hello."\n    wait 5\nend\n`;
  if (name.endsWith(".mwscript")) return `Begin ${id}\n\nMessageBox "Hello."\nStopScript ${id}\n\nEnd\n`;
  if (name.endsWith(".mwtest")) return 'test "a second goes by"\n    wait 1 second\nend\n';
  return "";
}

export const EXAMPLES = new Map([
  ["A riddle (dialect)", project({ "riddle.scrib": riddle, "riddle.mwtest": riddleTests })],
  ["A ferry (dialect)", project({ "ferry.scrib": ferry, "ferry.mwtest": ferryTests, "scrib.toml": ferrySettings })],
  ["A card game (dialect)", project({ "cards.scrib": cards, "cards.mwtest": cardsTests, "scrib.toml": cardsSettings })],
  ["A toll bridge (MWScript)", project({ "toll.mwscript": toll })],
  ["A bell (MWScript)", project({ "bell.mwscript": bell, "bell.mwtest": bellTests, "mod.decl": bellDeclarations })],
  ["Three mistakes (MWScript)", project({ "mistakes.mwscript": mistakes })],
  ["New script (dialect)", project({ "hello.scrib": firstText("hello.scrib") })],
  ["New script (MWScript)", project({ "hello.mwscript": firstText("hello.mwscript") })],
]);
