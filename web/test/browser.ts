// Uses the built playground in headless Chromium, as a person would.
// `npm test -- SITE SCRIB` takes the folder that web/build has filled, and a `scrib` command to compare with.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { extname, join, resolve } from "node:path";
import { after, test } from "node:test";
import { deflateSync } from "node:zlib";
import { type BrowserContextOptions, type Page, chromium } from "playwright-core";

const [site, scrib] = process.argv.slice(2).map((path) => resolve(path));
assert(site && scrib, "usage: npm test -- SITE SCRIB");

const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
/** In a folder, since a site is seldom at a server's root. */
const served = new Map(readdirSync(site).map((name) => [`/play/${name}`, readFileSync(join(site, name))]));
const server = createServer(({ url = "" }, response) => {
  const body = served.get(url);
  response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(url)] ?? "application/octet-stream" }).end(body);
}).listen(0, "127.0.0.1");
await once(server, "listening");
const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
const home = `${origin}/play/index.html`;
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
const scratch = mkdtempSync(join(tmpdir(), "playground-"));

after(async () => {
  await browser.close();
  server.close();
  rmSync(scratch, { recursive: true });
});

/** Every test also fails on a script's error, on a breach of the page's policy, and on any request but for the site's files. */
function pageTest(name: string, url: string, body: (page: Page) => Promise<void>, options: BrowserContextOptions = {}) {
  test(name, async () => {
    const context = await browser.newContext(options);
    const faults: string[] = [];
    context.setDefaultTimeout(60_000);
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("request", (request) => {
      const isOwnFile = request.method() === "GET" && served.has(request.url().replace(origin, ""));
      if (!isOwnFile) faults.push(`${request.method()} ${request.url()}`);
    });
    try {
      const page = await context.newPage();
      await page.goto(url);
      await body(page);
    } finally {
      await context.close();
      assert.deepEqual(faults, []);
    }
  });
}

function linkTo(texts: Record<string, string>): string {
  const files = Object.entries(texts).map(([name, text]) => ({ name, text }));
  return `${home}#v1=${deflateSync(JSON.stringify(files)).toString("base64url")}`;
}

const sees = (page: Page, selector: string, text: string | RegExp) => page.locator(selector, { hasText: text }).first().waitFor();
const click = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
const openTab = (page: Page, name: string) => page.getByRole("tab", { name, exact: true }).click();

async function write(page: Page, text: string) {
  await page.locator("#editor .cm-content").focus();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
}

async function downloaded(page: Page, button: string): Promise<Buffer> {
  const [download] = await Promise.all([page.waitForEvent("download"), click(page, button)]);
  return readFileSync(await download.path());
}

async function drop(page: Page, name: string, bytes: Buffer) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...bytes]] as const,
  );
  await page.dispatchEvent("#editor .cm-content", "drop", { dataTransfer });
}

pageTest("it opens on a game that can be played and stepped", home, async (page) => {
  await click(page, "A guar");
  await sees(page, "#log", "Tries left: 2.");
  await sees(page, "#variables div", /tries1$/);
  await sees(page, "#buttons", "A river");
  await click(page, "Pause");
  await click(page, "A river");
  await click(page, "Step");
  await sees(page, "#log", "The door swings open.");
  await page.getByLabel("Console").fill("player->GetItemCount gold_001");
  await page.keyboard.press("Enter");
  await sees(page, "#log .value", /^75/);
});

pageTest("every example is sound and passes its tests", home, async (page) => {
  await openTab(page, "Tests");
  for (const title of await page.locator("#examples option").allTextContents()) {
    await page.getByLabel("Example").selectOption(title);
    if (title.includes("mistakes")) {
      await sees(page, "#verdict", "2 errors, 1 warning");
    } else {
      const hasTests = (await page.getByRole("tab", { name: ".mwtest" }).count()) > 0;
      await sees(page, "#tests", hasTests ? /[1-9] passed, 0 failed/ : "There are no tests");
      await sees(page, "#verdict", "No problems");
    }
  }
});

pageTest("the editor underlines, completes and formats, and keeps the work", linkTo({ "a.mwscript": "" }), async (page) => {
  await sees(page, "#files", "a.mwscript");
  await write(page, 'Begin A\nshort lamp\nif ( lamp )\nMessageBox "🪲é %d" lamb\nendif\n');
  await sees(page, ".cm-lintRange", /^lamb$/);
  await page.keyboard.type("PlaySound3");
  await page.getByRole("option", { name: "PlaySound3DVP" }).click();
  await sees(page, ".cm-line", /^PlaySound3DVP$/);
  await write(page, "Begin A\nif ( 1 )\nreturn\nendif\nEnd\n");
  await click(page, "Format");
  await sees(page, ".cm-line", /^ {4}return$/);
  await page.reload();
  await sees(page, ".cm-line", /^ {4}return$/);
});

pageTest("editing an example replaces no earlier work", home, async (page) => {
  await write(page, "; an evening's work");
  await page.getByLabel("Example").selectOption("A toll bridge (MWScript)");
  await write(page, "; a quick try");
  await page.reload();
  await sees(page, "#editor", "a quick try");
  await page.getByLabel("Example").selectOption("Your project 1");
  await sees(page, "#editor", "an evening's work");
  await write(page, "; the next evening's");
  await page.reload();
  await sees(page, "#editor", "the next evening's");
  assert.equal(await page.locator("#examples option", { hasText: "Your project" }).count(), 2);
});

pageTest("a dropped script opens as modders keep it, and an archive is refused", home, async (page) => {
  await drop(page, "Bob's lamp (1).TXT", Buffer.from("\ufeffBegin Lamp ; café\r\nEnd\r\n", "utf16le"));
  await sees(page, ".cm-line", /^Begin Lamp ; café$/);
  await page.reload();
  await openTab(page, "Bob_s lamp _1_.mwscript");
  await drop(page, "mod.zip", Buffer.from("PK"));
  await sees(page, "#dialog[open]", "mod.zip is not a plugin or a script");
});

pageTest("it shows the code, and its downloads are those of the commands", home, async (page) => {
  await page.getByLabel("Example").selectOption("A ferry (dialect)");
  await openTab(page, "Bytecode");
  await sees(page, '.block[data-line="57"] .word', /S5.*call FadeIn/);
  await sees(page, ".pools", '"Where to?"');
  const run = (...args: string[]) => execFileSync(scrib, args, { cwd: "../examples/ferry", stdio: "pipe" });
  run("build", "-o", scratch);
  assert.deepEqual(await downloaded(page, "Download .mwb"), readFileSync(join(scratch, "ferryman.mwb")));
  run("pack", "-o", join(scratch, "ferry.omwaddon"));
  assert.deepEqual(await downloaded(page, "Download plugin"), readFileSync(join(scratch, "ferry.omwaddon")));
  await openTab(page, "MWScript");
  await sees(page, "#listing", /Begin Ferryman/i);
});

const ENDLESS = {
  "loop.mwscript": "Begin Loop\nlong n\nwhile ( n >= 0 )\nset n to 1 - n\nendwhile\nEnd\n",
  "loop.mwtest": Array.from({ length: 5000 }, (_, index) => `test "t${index}"\nstart Loop\nwait 1 frame\nend\n`).join(""),
};

pageTest("an endless loop leaves the page and the compiler free", linkTo(ENDLESS), async (page) => {
  await sees(page, "#files", "loop.mwscript");
  // These tests would take hours.
  await openTab(page, "Tests");
  await write(page, "Begin Loop\nAddItem\nEnd\n");
  await sees(page, "#problem-list", "AddItem");
  assert.equal(await page.locator("#test-summary").textContent(), "Running…");
  await page.locator("#stop-tests").click();
  await sees(page, "#test-summary", "Stopped");
  await write(page, 'Begin Loop\nwhile ( 1 )\nMessageBox "Again"\nendwhile\nEnd\n');
  await openTab(page, "Run");
  await click(page, "Run");
  await sees(page, "#frame", "Frame");
  await page.locator("#stop").click();
  await write(page, ENDLESS["loop.mwscript"]);
  await click(page, "Run");
  await sees(page, "#log .fault", /loop\.mwscript:\d/);
});

const MARKUP = "<img src=x id=markup>";
const WITH_MARKUP = {
  "a.mwscript": `Begin A\nMessageBox "${MARKUP}" "${MARKUP}"\nPlaySound "${MARKUP}" "${MARKUP}"\nEnd\n`,
  "a.mwtest": `test "${MARKUP}"\nexpect message "${MARKUP}"\nend\n`,
};

pageTest("text from a link, a script and a plugin stays text", linkTo(WITH_MARKUP), async (page) => {
  const showsAsText = async (selector: string) => {
    await sees(page, selector, MARKUP);
    assert.equal(await page.locator("#markup").count(), 0);
  };
  await showsAsText("#editor");
  await click(page, "Run");
  await showsAsText("#log");
  await showsAsText("#buttons");
  await openTab(page, "Tests");
  await showsAsText(".test summary");
  await showsAsText(".test .failure");
  await openTab(page, "Bytecode");
  await showsAsText(".pools");
  await drop(page, `${MARKUP}.esp`, await downloaded(page, "Download plugin"));
  await showsAsText("#plugin-report .doubt");
  await sees(page, "#plugin-summary", "in 1 script");
  await sees(page, "#plugin-report .aside", /assumed to exist$/);
  await drop(page, `${MARKUP}.esp`, Buffer.from("TES3 and no more"));
  await showsAsText("#plugin-report .failure");
});

pageTest("a link carries the files, and a bad one is refused", home, async (page) => {
  await drop(page, "old.mwscript", Buffer.from("Begin Old ; caf\xe9\nEnd\n", "latin1"));
  await sees(page, "#editor", "café");
  await click(page, "Share");
  const link = await page.getByLabel("Link", { exact: true }).inputValue();
  await page.evaluate(() => localStorage.clear());
  await page.goto("about:blank");
  await page.goto(link);
  await openTab(page, "old.mwscript");
  await sees(page, "#editor", "café");
  for (const [bad, reason] of [
    [link.slice(0, -20), "a part of it is missing"],
    [linkTo({ "a.scrib": " ".repeat(2 << 20) }), "more than 1 MB"],
    [linkTo({ "notes.txt": "" }), "not a project's file"],
  ] as const) {
    await page.goto(bad);
    await sees(page, "#dialog[open]", reason);
    await click(page, "Close");
  }
});

pageTest("the deepest nesting that Scrib allows fits a browser's stack", home, async (page) => {
  const sum = `${"(".repeat(90)}n${" + 1)".repeat(90)}`;
  await drop(page, "deep.mwscript", Buffer.from(`Begin Deep\nlong n\n${"if ( n )\n".repeat(195)}set n to ${sum}\n${"endif\n".repeat(195)}End\n`));
  await openTab(page, "Bytecode");
  await page.getByLabel("Script", { exact: true }).selectOption("Deep");
  await sees(page, ".block", "set n to (((");
});

pageTest("the keyboard alone is enough", home, async (page) => {
  const tabTo = async (selector: string) => {
    for (let presses = 0; !(await page.locator(`${selector}:focus`).count()); presses++) {
      assert(presses < 40, `Tab does not reach ${selector}`);
      await page.keyboard.press("Tab");
    }
  };
  await sees(page, "#buttons", "A guar");
  await tabTo("#buttons button");
  await page.keyboard.press("Enter");
  await sees(page, "#buttons button:focus", "A guar");
  await tabTo("#add");
  await page.keyboard.press("Enter");
  await page.keyboard.type("lamp.scrib\n");
  await sees(page, "#editor .cm-focused", "begin lamp");
  await page.keyboard.press("Control+Enter");
  await sees(page, "#log", "Hello.");
  await tabTo("#views button");
  await page.keyboard.press("ArrowRight");
  await sees(page, "#test-summary", "2 passed");
});

const phone = { viewport: { width: 360, height: 720 }, colorScheme: "dark" } as const;

pageTest("it fits a phone, in the dark or in the light", home, async (page) => {
  const views = { Run: "#buttons button", Tests: ".test", Bytecode: ".word", MWScript: "#listing .cm-line", Plugins: ".drop" };
  for (const [name, content] of Object.entries(views)) {
    await openTab(page, name);
    await page.locator(content).first().waitFor();
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, name);
  }
  const red = () => page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)));
  assert((await red()) < 50);
  await click(page, "Switch between light and dark");
  assert((await red()) > 200);
}, phone);
