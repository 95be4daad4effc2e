// Answers edith's requests, whatever the framework.
//
// The unit of work is a test file, run from its top until the last test that was asked for.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { keyOf, summarise, union } from "./coverage.mjs";
import { FileWatch, MISSING } from "./file-watch.mjs";
import { SCRIPT } from "./line-counters.mjs";
import { clearProgress, readProgress, TestProcess } from "./test-process.mjs";

/** @import { Known } from "./coverage.mjs" */
/** @import { FileResult, Job } from "./file-run.mjs" */

/**
 * @typedef {object} TestFile
 * @property {string} path absolute
 * @property {string} project its name, or empty
 */

/**
 * What a framework does for a session. All paths are absolute.
 *
 * @typedef {object} Suite
 * @property {boolean} isolated whether test files share no state
 * @property {(path: string) => boolean} configures whether the framework itself has loaded the file
 * @property {(stale: string[]) => Promise<TestFile[]>} begin learns which files have changed, and
 *   runs the global set-up
 * @property {(file: TestFile, job: Job) => Promise<FileResult>} run
 * @property {() => Promise<void>} end runs the global teardown
 */

/** @typedef {{changed?: string[], tests?: number[], keepGoing?: boolean, trace?: boolean}} Request */
/** @typedef {{status: string} & Record<string, unknown>} Answer a `done` event */

const KNOWN_FILE = new URL("known.json", import.meta.url);

export class Session {
  #open;
  #root;
  #onlyTests;
  #send;
  #watch = new FileWatch();
  /** @type {Suite | undefined} */
  #suite;
  /** @type {Known | undefined} */
  #known;
  #isStopped = false;
  /**
   * The files that have passed whole in the last request, so that the whole suite need not repeat
   * them if it is asked for next.
   *
   * @type {Map<string, FileResult>}
   */
  #passed = new Map();

  /**
   * @param {() => Promise<Suite>} open starts the framework
   * @param {string} root the top of the working copy
   * @param {boolean} onlyTests whether the real command does nothing but start the framework
   * @param {(event: object) => void} send
   */
  constructor(open, root, onlyTests, send) {
    this.#open = open;
    this.#root = root;
    this.#onlyTests = onlyTests;
    this.#send = send;
  }

  stop() {
    this.#isStopped = true;
    TestProcess.all.forEach((each) => void each.stop());
  }

  /**
   * @param {string[]} paths whose lines to count
   * @returns {Promise<Answer>}
   */
  async measure(paths) {
    const suite = (this.#suite ??= await this.#open());
    if (paths.length === 0) {
      return this.#list(suite);
    }
    const measured = paths
      .filter((path) => SCRIPT.test(path))
      .map((path) => join(this.#root, path));
    // A test may notice the counters, as by reading a function's source.
    let results = await this.#runUnchanged(suite, { trace: true });
    const traceable = !results.at(-1)?.result.failures.length;
    for (const counted of [measured, []]) {
      if (results.at(-1)?.result.failures.length) {
        results = await this.#runUnchanged(suite, { measured: counted });
      }
    }
    const last = results.at(-1);
    if (last?.result.failures.length) {
      const [{ name = keyOf(last.file), output }] = last.result.failures;
      return { status: "failed", name, output };
    }
    const { known, tests, done } = summarise(results, suite, this.#root, paths, traceable);
    writeFileSync(KNOWN_FILE, JSON.stringify(known));
    tests.forEach((test) => this.#send({ event: "test", ...test }));
    return { status: "passed", ...done };
  }

  /**
   * With no lines to count, only the tests' outcomes are wanted, also after a failure.
   *
   * @param {Suite} suite
   * @returns {Promise<Answer>}
   */
  async #list(suite) {
    const results = await this.#runUnchanged(suite, { keepGoing: true });
    const failed = results.flatMap(({ result }) => result.failures.map(({ name }) => name));
    for (const test of summarise(results, suite, this.#root, [], false).tests) {
      this.#send({ event: "test", ...test, failed: failed.includes(test.name) });
    }
    return { status: failed.length > 0 ? "failed" : "passed" };
  }

  /**
   * @param {Suite} suite
   * @param {Partial<Job>} job
   */
  async #runUnchanged(suite, job) {
    const results = [];
    for (const file of await suite.begin(this.#watch.stale([]))) {
      const result = await suite.run(file, { key: keyOf(file), ...job });
      this.#watch.add(result.loaded);
      results.push({ file, result });
      if (result.failures.length > 0 && !job.keepGoing) {
        break;
      }
    }
    await suite.end();
    return results;
  }

  /**
   * @param {Request} request
   * @returns {Promise<Answer>}
   */
  async run(request) {
    /** @type {Known} */
    const known = (this.#known ??= JSON.parse(readFileSync(KNOWN_FILE, "utf8")));
    const { changed = [] } = request;
    request.trace &&= known.traceable;
    const paths = changed.map((path) => join(this.#root, path));
    const reason = changed
      .map((path, i) => (existsSync(paths[i]) ? known.refusals[path] : `${path} is deleted`))
      .find(Boolean);
    if (reason) {
      return { status: "unsupported", reason };
    }
    // Only now may the framework start: it must never read a mutant of its configuration.
    const suite = (this.#suite ??= await this.#open());
    const stale = this.#watch.stale(paths);
    const rebuilt = Object.keys(known.digests).filter(
      (path) =>
        !paths.includes(path) && ![known.digests[path], MISSING].includes(this.#watch.digest(path)),
    );
    if (rebuilt.length > 0 && !this.#onlyTests) {
      // As by a `pretest` script. The file may now hold an earlier mutant.
      return { status: "unsupported", reason: `the command itself writes ${rebuilt[0]}` };
    }
    const reusable = !(stale.length || request.tests || request.trace || !changed.length);
    const results = reusable ? this.#passed : new Map();
    this.#passed = new Map();
    this.#isStopped = false;
    this.#send({ event: "started", cold: TestProcess.all.size === 0 });
    const answer = await this.#runFiles(suite, known, stale, request, results);
    const whole = answer.status === "passed" && !request.tests;
    const doubt = whole && doubtOf(results, known, [...paths, ...rebuilt]);
    if (doubt) {
      return { status: "unsupported", reason: doubt };
    } else if (answer.status === "passed" && request.tests && suite.isolated && !known.writes) {
      this.#passed = new Map([...results].filter(([, result]) => !result.cutShort));
    }
    const traced = request.trace && answer.status !== "stopped";
    return traced ? { ...answer, ...this.#footprint([...results.values()]) } : answer;
  }

  /**
   * @param {Suite} suite
   * @param {Known} known
   * @param {string[]} stale
   * @param {Request} request
   * @param {Map<string, FileResult>} results by key, which it fills
   * @returns {Promise<Answer>}
   */
  async #runFiles(suite, known, stale, { tests, keepGoing, trace }, results) {
    /** @type {{index: number, name: string, output: string}[]} */
    const failures = [];
    const failed = () => [...new Set(failures.map(({ index }) => index))].filter((i) => i >= 0);
    let key = "";
    clearProgress();
    try {
      const all = new Map((await suite.begin(stale)).map((file) => [keyOf(file), file]));
      const wanted = tests?.map((test) => known.tests[test]);
      for (key of new Set(wanted?.map((test) => test.key) ?? all.keys())) {
        const file = all.get(key);
        if (this.#isStopped || (failures.length > 0 && !keepGoing)) {
          break;
        } else if (file && !results.has(key)) {
          const names = wanted?.filter((test) => test.key === key).map((test) => test.name);
          clearProgress();
          const result = await suite.run(file, { key, wanted: names, keepGoing, trace });
          this.#watch.add(result.loaded);
          results.set(key, result);
          failures.push(...blame(known, key, result));
        }
      }
      await suite.end();
    } catch (error) {
      if (!this.#isStopped) {
        throw error;
      }
      await suite.end();
    }
    if (this.#isStopped) {
      const progress = readProgress();
      const earlier = progress.failed.map((name) => indexOf(known, key, name));
      const running = indexOf(known, key, progress.last);
      return {
        status: "stopped",
        running,
        failed: [...failed(), ...earlier.filter((i) => i >= 0)],
      };
    }
    const [{ name, output } = {}] = failures;
    return name ? { status: "failed", failed: failed(), name, output } : { status: "passed" };
  }

  /** @param {FileResult[]} results */
  #footprint(results) {
    if (results.some(({ read, spawned }) => !read || spawned)) {
      return {};
    }
    const own = (/** @type {string} */ path) => !relative(this.#root, path).startsWith("../");
    const parts = results.flatMap((each) => [
      each.outside,
      ...each.tests.map(({ lines }) => lines),
    ]);
    // A module without counters, such as JSON, counts as data.
    const counted = new Set(results.flatMap(({ executable }) => Object.keys(executable)));
    const read = results.flatMap((each) => [
      ...(each.read ?? []),
      ...each.loaded.filter((path) => !counted.has(path)),
    ]);
    return {
      ran: union(this.#root, parts),
      read: [...new Set(read)].filter(own).map((path) => relative(this.#root, path) || "."),
    };
  }
}

/**
 * Why the real command might fail although every file has passed.
 *
 * @param {Map<string, FileResult>} results
 * @param {Known} known
 * @param {string[]} differing the modules that are not as in the coverage run
 */
function doubtOf(results, known, differing) {
  for (const [key, { races, doubt, loaded }] of results) {
    const usual = known.files[key];
    if (races > (usual?.races ?? 0)) {
      return `a timer is about to fire when ${key || "the suite"} ends`;
    }
    if (doubt && (doubt !== usual?.doubt || loaded.some((path) => differing.includes(path)))) {
      return doubt;
    }
  }
  return undefined;
}

/**
 * A file that fails outside its tests, as in an import, fails its first test, or its last if any
 * has run. After tests were left out, such a failure may be due to that.
 *
 * @param {Known} known
 * @param {string} key of the file
 * @param {FileResult} result
 */
function blame(known, key, { failures, tests, cutShort }) {
  const last = known.tests.findLastIndex((test) => test.key === key);
  return failures
    .filter(({ name }) => name || !cutShort || tests.length === 0)
    .map(({ name, output }) => ({
      index: name || tests.length === 0 ? indexOf(known, key, name) : last,
      name: name ?? (key || "the suite"),
      output,
    }));
}

/**
 * @param {Known} known
 * @param {string} key of a file
 * @param {string | undefined} name of a test, or none for the file's first
 */
function indexOf(known, key, name) {
  return known.tests.findIndex((test) => (name ? test.name === name : test.key === key));
}
