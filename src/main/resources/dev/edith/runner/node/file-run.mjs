// The account of one test file, which the test process of any framework gives to the child.
import fs from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { getHeapStatistics } from "node:v8";
import { COUNTERS } from "./line-counters.mjs";
import { testNamer } from "./recording.mjs";

/** @typedef {Record<string, number[]>} Lines line numbers, by path */

/**
 * @typedef {object} Job
 * @property {string} key of the file
 * @property {string[]} [wanted] the names of the tests after which the file need not go on
 * @property {boolean} [keepGoing] after a failure
 * @property {boolean} [ifAffected] whether to leave it out where all its inputs are unchanged
 * @property {string[]} [measured] in a coverage run, the files whose lines to count
 * @property {boolean} [trace] whether to count the lines of all the project's files
 */

const OUTPUT_CHARACTERS = 4000;
const HEAP_ALLOWANCE = 256 << 20;
/** The file descriptor of PROGRESS_FILE. */
const PROGRESS = 4;

// Tests replace these.
const now = performance.now.bind(performance);
const { stringify } = JSON;
const { existsSync, writeSync } = fs;

let heapLimit = 0;

export class FileRun {
  #start = now();
  #name;
  #wanted;
  /** @type {{name: string, micros: number, lines: Lines, wrote: boolean}[]} those that ran */
  tests = [];
  /** @type {{name?: string, output: string}[]} of a test, or outside any */
  failures = [];
  /** Whether tests were left out. */
  cutShort = false;
  /** @type {Lines} those that ran outside any test */
  outside = {};
  /** @type {Lines} */
  executable = {};
  /** @type {Set<string>} the project's modules */
  loaded = new Set();
  /** @type {string[] | undefined} the files that the running test made, if access is followed */
  written;
  /** @type {Set<string> | undefined} the files that were read, listed or looked for, if known */
  read;
  /** Whether a process or a thread was started, whose lines are not counted. */
  spawned = false;
  /** Whether it is known to have changed no file, and reached nothing else that later ones can. */
  isPure = true;
  /** How many timers might have fired before the real process ended. */
  races = 0;
  /** Why the real command might fail although these tests pass. */
  doubt = "";
  /** Whether the process must not run another file. */
  spent = false;
  /** @type {{[COUNTERS]?: Record<string, {hits: Uint8Array, lines: number[][]}>}} the tests' own */
  global = Object(globalThis);

  /** @param {Job} job */
  constructor(job) {
    this.job = job;
    this.#name = testNamer(job.key);
    this.#wanted = job.wanted && new Set(job.wanted);
    if (job.measured || job.trace) {
      this.written = [];
      this.read = new Set();
    }
  }

  /** Whether the remaining tests are to be left out. */
  get isOver() {
    return this.#wanted?.size === 0 || (this.failures.length > 0 && !this.job.keepGoing);
  }

  /** @param {string} path */
  loads(path) {
    if (path.startsWith("/") && !path.includes("/node_modules/")) {
      this.loaded.add(path);
    }
  }

  /** @param {string[]} titles */
  testStarts(titles) {
    this.#takeLines(this.outside);
    writeSync(PROGRESS, stringify({ name: this.#name(titles, false) }) + "\n");
  }

  /**
   * Its time includes what came since the test before it, such as its hooks.
   *
   * @param {string[]} titles
   * @param {string} [failure]
   */
  testEnds(titles, failure) {
    const name = this.#name(titles);
    const micros = Math.round((now() - this.#start) * 1000);
    const wrote = this.written?.splice(0).some((path) => existsSync(path)) ?? false;
    this.tests.push({ name, micros, lines: this.#takeLines({}), wrote });
    this.#wanted?.delete(name);
    if (failure !== undefined) {
      this.fails(failure, name);
      writeSync(PROGRESS, stringify({ name, failed: true }) + "\n");
    }
    this.#start = now();
  }

  /**
   * @param {string} output
   * @param {string} [name] of the test
   */
  fails(output, name) {
    this.failures = this.failures.filter((each) => !name || each.name !== name);
    const plain = stripVTControlCharacters(output);
    this.failures.push({ name, output: plain.slice(0, OUTPUT_CHARACTERS) });
  }

  /** Reads the line counters, which go with the global object. */
  testsEnd() {
    this.#takeLines(this.outside);
    for (const [path, { lines }] of Object.entries(this.global[COUNTERS] ?? {})) {
      this.executable[path] = lines.flat();
    }
  }

  /** @param {Lines} sum to which it adds the lines that ran since the last call */
  #takeLines(sum) {
    for (const path in this.global[COUNTERS]) {
      const { hits, lines } = this.global[COUNTERS][path];
      for (let n = hits.indexOf(1); n >= 0; n = hits.indexOf(1, n)) {
        (sum[path] ??= []).push(...lines[n]);
        hits[n] = 0;
      }
    }
    return sum;
  }

  /** Makes it ready to be sent. */
  finish() {
    // No framework frees all that a test file loads, so a process is replaced when it has grown.
    const used = getHeapStatistics().used_heap_size;
    heapLimit ||= 2 * used + HEAP_ALLOWANCE;
    this.spent ||= used > heapLimit;
    for (const test of this.tests.slice(0, 1)) {
      // The first test also pays for what comes after them all.
      test.micros += Math.round((now() - this.#start) * 1000);
    }
    this.isPure &&= !this.spawned;
    this.global = {};
    return this;
  }
}

/** The run of the file that was begun last. */
export let current = new FileRun({ key: "" });

/** @param {Job} job */
export function beginFile(job) {
  current = new FileRun(job);
}
