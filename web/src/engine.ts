// Scrib in a worker, which can be stopped at any time.

import type { FromWorker, Requests, ToWorker } from "./protocol";

/** The failure of every request that `stop` cuts short. */
export class Stopped extends Error {}

interface Pending {
  message: Blob;
  resolve(answer: unknown): void;
  reject(error: Error): void;
}

let compiled: Promise<WebAssembly.Module> | undefined;

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch("scrib.wasm");
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Streaming would need every server to know the file's type.
  return WebAssembly.compile(await response.arrayBuffer());
}

export class Engine {
  private worker: Worker | undefined;
  /** The first one is under way. */
  private queue: Pending[] = [];

  ask<Name extends keyof Requests>(name: Name, fields: Requests[Name][0], attached: Blob[] = []) {
    const message = new Blob([JSON.stringify({ do: name, ...fields }), "\n", ...attached]);
    return new Promise<Requests[Name][1]>((resolve, reject) => {
      if (this.queue.push({ message, resolve, reject }) === 1) void this.sendNext();
    });
  }

  stop(reason: Error = new Stopped()) {
    this.worker?.terminate();
    this.worker = undefined;
    for (const pending of this.queue.splice(0)) pending.reject(reason);
  }

  get isBusy() {
    return this.queue.length > 0;
  }

  private async sendNext() {
    const next = this.queue[0];
    if (!next) return;
    try {
      const module = await (compiled ??= compile());
      if (this.queue[0] !== next) return;
      this.worker ??= this.startWorker();
      this.worker.postMessage({ module, message: next.message } satisfies ToWorker);
    } catch (error) {
      compiled = undefined;
      const advice = location.protocol === "file:" ? " The playground must be opened through a web server." : "";
      this.stop(new Error(`The compiler could not be loaded (${messageOf(error)}).${advice}`));
    }
  }

  private startWorker() {
    const worker = new Worker("worker.js");
    worker.onerror = () => this.stop(new Error("The compiler's worker could not be started."));
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (worker !== this.worker) return;
      const pending = this.queue.shift();
      if ("ok" in data) pending?.resolve(data.ok);
      else if ("error" in data) pending?.reject(new Error(data.error));
      else pending?.reject(new Error(`Scrib could not finish. The input may be too large for a browser. (${data.crash})`));
      void this.sendNext();
    };
    return worker;
  }
}

export function messageOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).trimEnd();
}
