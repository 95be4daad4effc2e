// Notices an endless loop from a second thread, by CPU time, so that a busy machine causes no alarm.
import { writeSync } from "node:fs";
import { isMainThread, Worker, workerData } from "node:worker_threads";

/** The file descriptor on which TestProcess listens. */
const ALARM = 4;
const POLL_MILLIS = 100;

/** What the two threads share. The step is negative during a pause, and times are milliseconds. */
const [STEP, BUDGET, TESTS_DONE, LONGEST_STEP] = [0, 1, 2, 3];

/** Limits the CPU time of each step, which is a test, or the loading of a module. */
export class Watchdog {
  #shared = new Float64Array(new SharedArrayBuffer(4 * Float64Array.BYTES_PER_ELEMENT));
  #steps = 0;

  constructor() {
    this.pause();
    const options = { workerData: this.#shared, execArgv: [], env: {} };
    new Worker(new URL(import.meta.url), options).unref();
  }

  /** Since `start`, to within a poll. */
  get longestStep() {
    return this.#shared[LONGEST_STEP];
  }

  /** @param {number} budget for each step */
  start(budget) {
    this.#shared[BUDGET] = budget;
    this.#shared[TESTS_DONE] = 0;
    this.#shared[LONGEST_STEP] = 0;
    this.step();
  }

  /** Starts the next step, or ends a pause. */
  step() {
    this.#shared[STEP] = ++this.#steps;
  }

  testDone() {
    this.#shared[TESTS_DONE]++;
    this.step();
  }

  pause() {
    this.#shared[STEP] = -1;
  }
}

/** @param {Float64Array} shared */
function watch(shared) {
  const { pid, ppid } = process;
  let step = -1;
  let stepStart = 0;
  let alarmed = false;
  setInterval(() => {
    const { user, system } = process.cpuUsage();
    const now = (user + system) / 1000;
    if (process.ppid !== ppid) {
      // A loop keeps the main thread from hearing that the child has gone.
      process.kill(pid, "SIGKILL");
    } else if (step !== shared[STEP] || step < 0) {
      [step, stepStart] = [shared[STEP], now];
    } else if (now - stepStart <= shared[BUDGET]) {
      shared[LONGEST_STEP] = Math.max(shared[LONGEST_STEP], now - stepStart);
    } else if (!alarmed) {
      alarmed = true;
      writeSync(ALARM, JSON.stringify({ testsDone: shared[TESTS_DONE], budget: shared[BUDGET] }));
    }
  }, POLL_MILLIS);
}

if (!isMainThread) {
  watch(workerData);
}
