// What the test processes of all frameworks share: the link to the child, and the account of one
// test file.
import { writeSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { getHeapStatistics } from "node:v8";
import { Calls } from "./calls.mjs";
import { FileAccess } from "./file-access.mjs";
import { executableLines, takeLines } from "./line-counters.mjs";
import { TestNames } from "./recording.mjs";

/** @import { Methods } from "./calls.mjs" */

/** @typedef {Record<string, number[]>} Lines line numbers, by path */

/**
 * @typedef {object} Job
 * @property {string} key of the file
 * @property {string[]} [wanted] the names of the tests after which the file need not go on
 * @property {boolean} [keepGoing] after a failure
 * @property {string[]} [measured] in a coverage run, the files whose lines to count
 * @property {boolean} [trace] whether to count the lines of all the project's files
 */

/**
 * @typedef {object} Aftermath
 * @property {number} races timers that might have fired before the real process ended
 * @property {string} [doubt] why the real command might fail although these tests pass
 * @property {boolean} spawned whether a process was started, whose lines are not counted
 * @property {boolean} spent whether the process must not run another file
 */

/**
 * @typedef {object} Account
 * @property {{name: string, micros: number, lines: Lines, wrote: boolean}[]} tests that ran
 * @property {{name?: string, output: string}[]} failures of a test, or outside any
 * @property {boolean} cutShort whether tests were left out
 * @property {Lines} outside lines that ran outside any test
 * @property {Lines} executable
 * @property {string[]} loaded the project's modules
 * @property {string[]} [read] other files, unless that is unknown
 *
 * @typedef {Account & Aftermath} FileResult
 */

const OUTPUT_CHARACTERS = 4000;
const HEAP_ALLOWANCE = 256 << 20;
/** The file descriptor that TestProcess reads. */
const PROGRESS = 4;

// Tests replace these.
const now = performance.now.bind(performance);
const send = process.send?.bind(process);
const exit = process.exit.bind(process);
const { stringify } = JSON;
const write = writeSync;

/** @param {Methods} methods that the child may call */
export function serve(methods) {
  const calls = new Calls((message) => send?.(message), methods);
  process.on("message", (message) => calls.receive(message));
  process.on("disconnect", () => exit(0));
  return calls;
}

let heapLimit = Infinity;

/** No framework frees all that a test file loads, so a process is replaced when it has grown. */
function hasGrown() {
  const used = getHeapStatistics().used_heap_size;
  if (heapLimit === Infinity) {
    heapLimit = 2 * used + HEAP_ALLOWANCE;
  }
  return used > heapLimit;
}

export class FileRun {
  #start = now();
  #loaded = new Set();
  #names;
  #wanted;
  #access;
  /** @type {Account} */
  #account = { tests: [], failures: [], cutShort: false, outside: {}, executable: {}, loaded: [] };
  /** The global object that the tests see. */
  global = /** @type {object} */ (globalThis);

  /** @param {Job} job */
  constructor(job) {
    this.job = job;
    this.#names = new TestNames(job.key);
    this.#wanted = job.wanted && new Set(job.wanted);
    this.#access = job.measured || job.trace ? new FileAccess() : undefined;
  }

  get failed() {
    return this.#account.failures.length > 0;
  }

  /** Whether the remaining tests are to be left out. */
  get isOver() {
    return this.#wanted?.size === 0 || (this.failed && !this.job.keepGoing);
  }

  /** @param {string} path */
  loads(path) {
    if (path.startsWith("/") && !path.includes("/node_modules/")) {
      this.#loaded.add(path);
    }
  }

  /** Modules are loaded where that cannot be followed. */
  losesTrack() {
    this.#access?.losesTrack();
  }

  leavesOut() {
    this.#account.cutShort = true;
  }

  /** @param {string[]} titles */
  testStarts(titles) {
    takeLines(this.global, this.#account.outside);
    write(PROGRESS, stringify([this.#names.peek(titles), "runs"]) + "\n");
  }

  /**
   * Its time includes what came since the test before it, such as its hooks.
   *
   * @param {string[]} titles
   * @param {string} [failure]
   */
  testEnds(titles, failure) {
    const name = this.#names.next(titles);
    const micros = Math.round((now() - this.#start) * 1000);
    const wrote = this.#access?.hasLeftFiles() ?? false;
    this.#account.tests.push({ name, micros, lines: takeLines(this.global, {}), wrote });
    this.#wanted?.delete(name);
    if (failure !== undefined) {
      this.fails(failure, name);
      write(PROGRESS, stringify([name, "failed"]) + "\n");
    }
    this.#start = now();
  }

  /**
   * @param {string} output
   * @param {string} [name] of the test
   */
  fails(output, name) {
    const others = this.#account.failures.filter((each) => !name || each.name !== name);
    this.#account.failures = [
      ...others,
      { name, output: stripVTControlCharacters(output).slice(0, OUTPUT_CHARACTERS) },
    ];
  }

  /** Reads the line counters, which go with the global object. */
  testsEnd() {
    takeLines(this.global, this.#account.outside);
    this.#account.executable = executableLines(this.global);
  }

  /**
   * @param {Aftermath} aftermath
   * @returns {FileResult}
   */
  finish(aftermath) {
    const spent = aftermath.spent || hasGrown();
    const read = this.#access?.end();
    for (const test of this.#account.tests.slice(0, 1)) {
      // The first test also pays for what comes after them all.
      test.micros += Math.round((now() - this.#start) * 1000);
    }
    return { ...this.#account, ...aftermath, spent, read, loaded: [...this.#loaded] };
  }
}
