// What the test processes of both frameworks share: the link to the child, and the account of one
// test file.
import { getHeapStatistics } from "node:v8";
import { Calls } from "./calls.mjs";
import { executableLines, takeLines } from "./line-counters.mjs";
import { Watchdog } from "./watchdog.mjs";

/** @import { Methods } from "./calls.mjs" */

/** @typedef {Record<string, number[]>} Lines line numbers, by path */

/**
 * @typedef {object} Job
 * @property {number} budget the CPU time for one test, in milliseconds
 */

/**
 * @typedef {object} FileResult
 * @property {{titles: string[], micros: number, lines: Lines}[]} tests that ran. The time is that
 *   from the top of the file, which is what it costs to ask this test
 * @property {{test: number, output: string}} [failure] with the last test that ran, or -1
 * @property {Lines} outside lines that ran outside any test
 * @property {Lines} executable
 * @property {string[]} loaded the project's modules
 * @property {number} longestStep its CPU time, in milliseconds
 * @property {number} races timers that might have fired before the real process ended
 * @property {string} [doubt] why the real command might fail although these tests pass
 * @property {boolean} spawned whether a process was started, whose lines are not counted
 * @property {boolean} spent whether the process must not run another file
 */

const OUTPUT_CHARACTERS = 4000;
const HEAP_ALLOWANCE = 256 << 20;

// Tests replace these.
const now = performance.now.bind(performance);
const send = process.send?.bind(process);
const exit = process.exit.bind(process);

export const watchdog = new Watchdog();

/** @param {Methods} methods that the child may call */
export function serve(methods) {
  const calls = new Calls((message) => send?.(message), methods);
  process.on("message", (message) => calls.receive(message));
  process.on("disconnect", () => exit(0));
  return calls;
}

let heapLimit = Infinity;

/** Neither framework frees all that a test file loads, so a process is replaced when it has grown. */
export function hasGrown() {
  const used = getHeapStatistics().used_heap_size;
  if (heapLimit === Infinity) {
    heapLimit = 2 * used + HEAP_ALLOWANCE;
  }
  return used > heapLimit;
}

export class FileRun {
  #start = now();
  #loaded = new Set();
  /** @type {FileResult} */
  #result = {
    tests: [],
    outside: {},
    executable: {},
    loaded: [],
    longestStep: 0,
    races: 0,
    spawned: false,
    spent: false,
  };
  /** The global object that the tests see. */
  global = {};

  /** @param {Job} job */
  constructor(job) {
    watchdog.start(job.budget);
  }

  get failed() {
    return this.#result.failure !== undefined;
  }

  /** @param {string} path */
  loads(path) {
    watchdog.step();
    if (!path.includes("/node_modules/")) {
      this.#loaded.add(path);
    }
  }

  testStarts() {
    takeLines(this.global, this.#result.outside);
    watchdog.step();
  }

  /** @param {string[]} titles */
  testEnds(titles) {
    const micros = ((now() - this.#start) * 1000) | 0;
    this.#result.tests.push({ titles, micros, lines: takeLines(this.global, {}) });
    watchdog.testDone();
  }

  /**
   * @param {string} output
   * @param {string[]} [titles] of the test that fails, if that may not be the last
   */
  fails(output, titles) {
    const test = this.#result.tests.findLastIndex(
      (test) => !titles || String(test.titles) === String(titles),
    );
    this.#result.failure ??= { test, output: output.slice(0, OUTPUT_CHARACTERS) };
  }

  /** Reads the line counters, which go with the global object. */
  testsEnd() {
    takeLines(this.global, this.#result.outside);
    this.#result.executable = executableLines(this.global);
  }

  /**
   * @param {Pick<FileResult, "races" | "doubt" | "spawned" | "spent">} aftermath
   * @returns {FileResult}
   */
  finish(aftermath) {
    watchdog.pause();
    const loaded = [...this.#loaded];
    return { ...this.#result, ...aftermath, loaded, longestStep: watchdog.longestStep };
  }
}
