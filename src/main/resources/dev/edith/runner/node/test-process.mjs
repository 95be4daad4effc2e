import { fork } from "node:child_process";
import { once } from "node:events";
import { ftruncateSync, openSync, readFileSync } from "node:fs";
import { Calls } from "./calls.mjs";

/** @import { Methods } from "./calls.mjs" */

/** Test processes note their progress here, since one in an endless loop cannot be asked. */
const PROGRESS_FILE = new URL("progress", import.meta.url);
const progress = openSync(PROGRESS_FILE, "a");

/** A process that runs tests, as the child sees it. */
export class TestProcess {
  /** @type {Set<TestProcess>} */
  static all = new Set();
  #process;
  #calls;
  #exit;

  /**
   * @param {string} script beside this one
   * @param {{execArgv: string[], env: NodeJS.ProcessEnv}} options
   * @param {Methods} methods that it may call
   */
  constructor(script, options, methods) {
    const process = fork(new URL(script, import.meta.url), [], {
      ...options,
      stdio: ["ignore", "inherit", "inherit", "ipc", progress],
      serialization: "advanced",
    });
    this.#process = process;
    TestProcess.all.add(this);
    // A message that cannot be sent needs no handling: the exit fails every call.
    this.#calls = new Calls((message) => process.send(message, () => {}), methods);
    process.on("message", (message) => this.#calls.receive(message));
    this.#exit = once(process, "exit").then(([code, signal]) => {
      TestProcess.all.delete(this);
      this.#calls.abandon(new Error(`the tests' process ended with ${signal ?? `code ${code}`}`));
    });
  }

  get alive() {
    return TestProcess.all.has(this);
  }

  /**
   * @param {string} method
   * @param {unknown[]} args
   */
  async call(method, ...args) {
    if (!this.alive) {
      throw new Error("the tests' process has ended");
    }
    return this.#calls.call(method, ...args);
  }

  async stop() {
    TestProcess.all.delete(this);
    this.#process.kill("SIGKILL");
    await this.#exit;
  }
}

process.on("exit", () => TestProcess.all.forEach((each) => void each.stop()));

export function clearProgress() {
  ftruncateSync(progress);
}

/** The names of the test that was running, and of those that had failed, since the last clearing. */
export function readProgress() {
  const lines = readFileSync(PROGRESS_FILE, "utf8").split("\n").slice(0, -1);
  /** @type {[string, "runs" | "passed" | "failed"][]} */
  const steps = lines.map((line) => JSON.parse(line));
  const failed = steps.filter(([, step]) => step === "failed").map(([name]) => name);
  return { last: steps.at(-1)?.[0], failed };
}
