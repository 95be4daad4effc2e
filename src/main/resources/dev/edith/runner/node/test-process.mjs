// The processes that run tests, as the child sees them.
import { fork } from "node:child_process";
import { openSync } from "node:fs";
import { connect } from "./calls.mjs";

/** Test processes note their progress here, since one in an endless loop cannot be asked. */
export const PROGRESS_FILE = new URL("progress", import.meta.url);
const progress = openSync(PROGRESS_FILE, "a");

/** @typedef {ReturnType<typeof startProcess>} TestProcess */

/** @type {Set<{stop(): Promise<void>}>} */
export const running = new Set();

/**
 * @param {string} script beside this one
 * @param {import("node:child_process").ForkOptions} options
 * @param {import("./calls.mjs").Handler} handle
 */
export function startProcess(script, options = {}, handle = () => {}) {
  const child = fork(new URL("test-main.mjs", import.meta.url), [`./${script}`], {
    ...options,
    stdio: ["ignore", "inherit", "inherit", "ipc", progress],
    serialization: "advanced",
  });
  // A message that cannot be sent needs no handling: the exit fails every call.
  child.on("error", () => {});
  const exit = new Promise((resolve) => child.on("exit", () => resolve(running.delete(self))));
  const call = connect(child, handle);
  const self = {
    isAlive: () => running.has(self),
    /** @type {typeof call} */
    call: (...args) =>
      self.isAlive() ? call(...args) : Promise.reject(new Error("the tests' process has ended")),
    async stop() {
      running.delete(self);
      child.kill("SIGKILL");
      await exit;
    },
  };
  running.add(self);
  return self;
}
