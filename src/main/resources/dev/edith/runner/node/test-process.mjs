import { fork } from "node:child_process";
import { once } from "node:events";
import { Calls } from "./calls.mjs";

/** @import { ChildProcess } from "node:child_process" */
/** @import { Methods } from "./calls.mjs" */

/** The watchdog ended the process. */
export class EndlessLoop extends Error {
  /** @param {{testsDone: number, budget: number}} alarm */
  constructor({ testsDone, budget }) {
    super(`The test did not end within ${(budget / 1000).toFixed(1)} s of CPU time.`);
    this.testsDone = testsDone;
  }
}

/** A process that runs tests, as the child sees it. */
export class TestProcess {
  /** @type {ChildProcess} */
  #process;
  #calls;
  #exit;
  alive = true;

  /**
   * @param {URL} script
   * @param {{execArgv: string[], env: NodeJS.ProcessEnv}} options
   * @param {Methods} methods that it may call
   */
  constructor(script, options, methods) {
    const process = fork(script, [], {
      ...options,
      stdio: ["ignore", "inherit", "inherit", "ipc", "pipe"],
      serialization: "advanced",
    });
    this.#process = process;
    // A message that cannot be sent needs no handling: the exit fails every call.
    this.#calls = new Calls((message) => process.send(message, () => {}), methods);
    process.on("message", (message) => this.#calls.receive(message));
    process.stdio[4]?.once("data", (/** @type {Buffer} */ alarm) => {
      this.#calls.abandon(new EndlessLoop(JSON.parse(alarm.toString())));
      void this.stop();
    });
    this.#exit = once(process, "exit").then(([code, signal]) => {
      this.alive = false;
      this.#calls.abandon(new Error(`the tests' process ended with ${signal ?? `code ${code}`}`));
    });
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
    this.alive = false;
    this.#process.kill("SIGKILL");
    await this.#exit;
  }
}
