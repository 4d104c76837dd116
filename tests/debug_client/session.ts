// Whole sessions with `scrib dap`, on the project in tests/data/debugged. `scrib` must be on the PATH.

import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";

import { DebugClient } from "@vscode/debugadapter-testsupport";
import type { DebugProtocol } from "@vscode/debugprotocol";

const project = path.resolve("../data/debugged");
const thread = { threadId: 1 };

class Client extends DebugClient {
  async open(launch: object, breakpoints: Record<string, DebugProtocol.SourceBreakpoint[]> = {}) {
    await Promise.all([this.waitForEvent("initialized"), this.launch(launch)]);
    for (const [file, inFile] of Object.entries(breakpoints)) {
      const set = await this.breakAt(file, inFile);
      assert.ok(set.body.breakpoints.every((breakpoint) => breakpoint.verified));
    }
  }

  breakAt(file: string, breakpoints: DebugProtocol.SourceBreakpoint[]) {
    return this.setBreakpointsRequest({ source: { path: path.join(project, file) }, breakpoints });
  }

  /** Sends `command`, and gives the stack at the stop that follows. */
  async stopAfter(command: string, reason: string, file: string, line: number) {
    const stopped = this.assertStoppedLocation(reason, { path: path.join(project, file), line });
    const [stack] = await Promise.all([stopped, this.customRequest(command, thread)]);
    return stack.body.stackFrames;
  }

  async endAfter(command: string) {
    const events = [this.waitForEvent("exited"), this.waitForEvent("terminated")];
    const [exited] = await Promise.all([...events, this.customRequest(command, thread)]);
    return (exited as DebugProtocol.ExitedEvent).body.exitCode;
  }

  async scope(frameId: number, name: string) {
    const scope = (await this.scopesRequest({ frameId })).body.scopes.find((scope) => scope.name === name);
    assert.ok(scope, name);
    return scope.variablesReference;
  }

  async variables(variablesReference: number) {
    return (await this.variablesRequest({ variablesReference })).body.variables;
  }

  async shown(reference: number) {
    return (await this.variables(reference)).map(({ name, type, value }) => `${type} ${name} = ${value}`);
  }

  async value(expression: string, frameId?: number) {
    return (await this.evaluateRequest({ expression, frameId, context: "repl" })).body.result;
  }
}

function session(name: string, drive: (client: Client, output: string[]) => Promise<void>) {
  test(name, async () => {
    const client = new Client("scrib", "dap", "scrib");
    const output: string[] = [];
    client.defaultTimeout = 60_000;
    client.on("output", (event: DebugProtocol.OutputEvent) => output.push(event.body.output));
    await client.start();
    try {
      await drive(client, output);
    } finally {
      await client.stop();
    }
  });
}

session("a breakpoint in a function, a step over a wait, a data breakpoint and a step back", async (client, output) => {
  await client.open({ test: path.join(project, "mill.mwtest"), line: 2 }, { "grain.scrib": [{ line: 15 }] });
  const stack = await client.stopAfter("configurationDone", "breakpoint", "grain.scrib", 15);
  assert.deepEqual(stack.map(({ name, line }) => [name, line]), [["grind", 15], ["Mill", 10], ["the test", 2]]);
  const locals = await client.scope(stack[0].id, "Locals");
  assert.deepEqual(await client.shown(locals), ['Sack sack = Sack(Grain.Wheat, 3, "Ada")', "short meal = 6"]);
  const outer = await client.variables(await client.scope(stack[1].id, "Locals"));
  assert.deepEqual(outer.map(({ name }) => name), ["sacks", "rounds", "sack"]);
  const [, second] = await client.variables(outer[0].variablesReference);
  assert.deepEqual(await client.shown(second.variablesReference), [
    "Grain grain = Grain.Rye",
    "short weight = 5",
    'text owner = "Bo"',
  ]);
  await client.setVariableRequest({ variablesReference: locals, name: "meal", value: "4" });
  await client.setVariableRequest({ variablesReference: second.variablesReference, name: "weight", value: "6" });
  await client.breakAt("grain.scrib", []);

  await client.stopAfter("stepOut", "step", "mill.scrib", 11);
  const [afterWait] = await client.stopAfter("next", "step", "mill.scrib", 12);
  assert.notEqual(await client.value("rounds"), "0");

  const variablesReference = await client.scope(afterWait.id, "Globals");
  const { dataId } = (await client.dataBreakpointInfoRequest({ variablesReference, name: "flour" })).body;
  assert.ok(dataId);
  await client.setDataBreakpointsRequest({ breakpoints: [{ dataId }] });
  await client.stopAfter("continue", "data breakpoint", "mill.scrib", 12);
  await client.stopAfter("continue", "data breakpoint", "mill.scrib", 12);
  assert.equal(await client.value("flour"), "16");

  await client.stopAfter("stepBack", "step", "mill.scrib", 12);
  assert.equal(await client.value("flour"), "4");
  await client.stopAfter("stepBack", "step", "mill.scrib", 11);
  await client.stopAfter("reverseContinue", "data breakpoint", "mill.scrib", 12);
  assert.equal(await client.value("sacks[1].weight"), "6");

  await client.setDataBreakpointsRequest({ breakpoints: [] });
  assert.equal(await client.endAfter("continue"), 0);
  assert.equal(output.filter((line) => line === "> wait 2 seconds\n").length, 1);
  assert.ok(output.includes("16 of flour\n"));
});

session("conditions, log points, test steps in the console, and a watch on one copy of a script", async (client, output) => {
  await client.open(
    { project, frames: 40 },
    { "mill.scrib": [{ line: 11, logMessage: "{sack.owner} gets {ground * 2}" }, { line: 15, condition: "rounds == 1" }] },
  );
  await client.stopAfter("configurationDone", "breakpoint", "mill.scrib", 15);
  await client.breakAt("sail.mwscript", [{ line: 4 }]);
  const [sail] = await client.stopAfter("continue", "breakpoint", "sail.mwscript", 4);
  assert.equal(sail.name, "Sail on north_sail");
  const [id] = await client.variables(await client.scope(sail.id, "Object"));
  assert.equal(id.value, '"north_sail"');
  await client.breakAt("sail.mwscript", []);

  const { dataId } = (await client.dataBreakpointInfoRequest({ name: "turns", frameId: sail.id })).body;
  assert.ok(dataId);
  await client.setDataBreakpointsRequest({ breakpoints: [{ dataId }] });
  await client.value("activate south_sail");
  await client.value("activate north_sail");
  assert.equal(await client.value("expect south_sail.turns == 1"), "this holds");
  await assert.rejects(client.value("expect flour == 99"), /the left side is/);
  await assert.rejects(client.evaluateRequest({ expression: "OnActivate", context: "hover" }), /calls a function/);
  await client.stopAfter("continue", "data breakpoint", "sail.mwscript", 7);
  await client.stopAfter("stepBack", "step", "sail.mwscript", 7);
  assert.deepEqual([await client.value("turns"), await client.value("south_sail.turns")], ["0", "1"]);
  assert.ok(output.includes("Ada gets 12\n"));
});

session("a fault and a failed test stop the run", async (client) => {
  await client.open({ test: path.join(project, "mill.mwtest"), stopOnEntry: true });
  await client.stopAfter("configurationDone", "entry", "mill.mwtest", 2);
  await client.stopAfter("continue", "exception", "mill.mwtest", 8);
  await client.stopAfter("continue", "exception", "mill.scrib", 24);
  assert.equal((await client.exceptionInfoRequest(thread)).body.description, "division by zero");
  assert.equal(await client.endAfter("continue"), 1);
});

session("a run without end can be paused", async (client) => {
  await client.open({ program: path.join(project, "sail.mwscript"), frames: 1e15 });
  await client.configurationDoneRequest();
  const [stopped] = await Promise.all([client.waitForEvent("stopped"), client.pauseRequest(thread)]);
  assert.equal(stopped.body.reason, "pause");
  assert.match((await client.stackTraceRequest(thread)).body.stackFrames[0].name, /^Sail on /);
});
