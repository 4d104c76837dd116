// Runs Scrib away from the page's own thread, one request at a time.

import type { FromWorker, ToWorker } from "./protocol";

/** The exports of web/wasm. */
interface Scrib {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  answer(): number;
  message(): number;
}

let scrib: Scrib | undefined;

async function answer({ module, message }: ToWorker): Promise<FromWorker> {
  try {
    scrib ??= (await WebAssembly.instantiate(module)).exports as unknown as Scrib;
    const request = new Uint8Array(await message.arrayBuffer());
    // An address is unsigned, but arrives with a sign.
    const address = scrib.reserve(request.length) >>> 0;
    new Uint8Array(scrib.memory.buffer, address).set(request);
    const length = scrib.answer();
    return JSON.parse(new TextDecoder().decode(new Uint8Array(scrib.memory.buffer, scrib.message() >>> 0, length)));
  } catch (error) {
    // Its memory may be in any state now.
    scrib = undefined;
    return { crash: String(error) };
  }
}

onmessage = async (event: MessageEvent<ToWorker>) => postMessage(await answer(event.data));
