// Surveys a suite and judges mutants, whatever the framework.
//
// The unit of work is a test file, run from its top until a test fails. So a test always has the
// tests before it that it has under the real command, and none can fail only because it ran alone.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FileWatch, MISSING } from "./file-watch.mjs";
import { keyOf, namesOf, SCRIPT, summarise } from "./survey.mjs";
import { EndlessLoop } from "./test-process.mjs";

/** @import { FileResult, Job } from "./file-run.mjs" */
/** @import { Survey } from "./survey.mjs" */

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
 * @property {(stale: string[], measured: string[]) => Promise<TestFile[]>} begin forgets what it
 *   compiled from the stale files, counts the lines of the measured ones, and runs the global set-up
 * @property {(file: TestFile, job: Job) => Promise<FileResult>} run
 * @property {() => Promise<void>} end runs the global teardown
 */

/**
 * A `done` event.
 *
 * @typedef {object} Answer
 * @property {"passed" | "failed" | "timeout" | "unsupported"} status
 * @property {number} [test]
 * @property {string} [name]
 * @property {string} [output]
 * @property {string} [reason]
 * @property {boolean} [again]
 * @property {boolean} [inPlace]
 * @property {boolean} [restart]
 */

/** A step is endless after this much CPU time, the frameworks' default timeout for a test... */
const LOOP_MILLIS = 5000;
/** ...and this many times the slowest step that its file had in the survey. */
const LOOP_FACTOR = 10;

export class Session {
  #open;
  #root;
  #surveyFile;
  #onlyTests;
  #watch = new FileWatch();
  /** @type {Suite | undefined} */
  #suite;
  /** @type {Survey | undefined} */
  #survey;
  /**
   * The files that the current mutant has passed, so that the whole suite need not repeat them.
   *
   * @type {Map<string, FileResult>}
   */
  #passed = new Map();

  /**
   * @param {() => Promise<Suite>} open starts the framework
   * @param {string} root the top of the working copy
   * @param {string} surveyFile where the survey outlives this process
   * @param {boolean} onlyTests whether the real command does nothing but start the framework
   */
  constructor(open, root, surveyFile, onlyTests) {
    this.#open = open;
    this.#root = root;
    this.#surveyFile = surveyFile;
    this.#onlyTests = onlyTests;
  }

  /**
   * @param {string[]} paths whose lines to count
   * @param {(test: object) => void} report
   * @returns {Promise<Answer>}
   */
  async survey(paths, report) {
    const suite = (this.#suite ??= await this.#open());
    const measured = paths
      .filter((path) => SCRIPT.test(path))
      .map((path) => join(this.#root, path));
    let results = await this.#runUnchanged(suite, measured);
    if (measured.length > 0 && results.at(-1)?.result.failure) {
      // A test may notice the counters, as by reading a function's source. They only order tests.
      results = await this.#runUnchanged(suite, []);
    }
    const last = results.at(-1);
    if (last?.result.failure) {
      return { status: "failed", name: keyOf(last.file), output: last.result.failure.output };
    }
    const { survey, tests, done } = summarise(results, suite, this.#root, paths);
    writeFileSync(this.#surveyFile, JSON.stringify(survey));
    tests.forEach((test) => report(test));
    return { status: "passed", ...done };
  }

  /**
   * @param {Suite} suite
   * @param {string[]} measured
   */
  async #runUnchanged(suite, measured) {
    const results = [];
    for (const file of await suite.begin(this.#watch.stale(measured), measured)) {
      const result = await suite.run(file, { budget: Infinity });
      this.#watch.add(result.loaded);
      results.push({ file, result });
      if (result.failure) {
        break;
      }
    }
    await suite.end();
    this.#watch.spoil(measured);
    return results;
  }

  /**
   * @param {string[]} changed
   * @param {number[] | undefined} tests
   * @param {boolean} repeat
   * @returns {Promise<Answer>}
   */
  async run(changed, tests, repeat) {
    /** @type {Survey} */
    const survey = (this.#survey ??= JSON.parse(readFileSync(this.#surveyFile, "utf8")));
    const paths = changed.map((path) => join(this.#root, path));
    const reason = changed
      .map((path, i) => (existsSync(paths[i]) ? survey.refusals[path] : `${path} is deleted`))
      .find(Boolean);
    if (reason) {
      return { status: "unsupported", reason };
    }
    // Only now may the framework start: it must never read a mutant of its configuration.
    const suite = (this.#suite ??= await this.#open());
    const answer = await this.#attempt(suite, survey, paths, tests);
    if (repeat && answer.status === "failed" && answer.test !== undefined) {
      const second = await this.#attempt(suite, survey, paths, [answer.test]);
      answer.again = second.status === "failed" && second.test === answer.test;
    }
    // Unchanged code that fails shows that earlier runs have left something behind.
    return { ...answer, inPlace: true, restart: paths.length === 0 && answer.status === "failed" };
  }

  /**
   * @param {Suite} suite
   * @param {Survey} survey
   * @param {string[]} changed absolute
   * @param {number[] | undefined} tests
   * @returns {Promise<Answer>}
   */
  async #attempt(suite, survey, changed, tests) {
    const stale = this.#watch.stale(changed);
    if (stale.length > 0) {
      this.#passed.clear();
    }
    const all = await suite.begin(stale, []);
    try {
      const rebuilt = Object.keys(survey.digests).filter(
        (path) =>
          !changed.includes(path) &&
          ![survey.digests[path], MISSING].includes(this.#watch.digest(path)),
      );
      if (rebuilt.length > 0 && !this.#onlyTests) {
        // As by a `pretest` script. The file may now hold an earlier mutant.
        return { status: "unsupported", reason: `the command itself writes ${rebuilt[0]}` };
      }
      const files = tests && suite.isolated ? filesOf(tests, all, survey) : all;
      const failure = await this.#firstFailure(suite, survey, files);
      const doubt = tests ? undefined : this.#doubt(survey, [...changed, ...rebuilt]);
      if (failure || !tests || changed.length === 0) {
        this.#passed.clear();
      }
      return failure ?? (doubt ? { status: "unsupported", reason: doubt } : { status: "passed" });
    } finally {
      await suite.end();
    }
  }

  /**
   * @param {Suite} suite
   * @param {Survey} survey
   * @param {TestFile[]} files
   * @returns {Promise<Answer | undefined>}
   */
  async #firstFailure(suite, survey, files) {
    for (const file of files.filter((file) => !this.#passed.has(keyOf(file)))) {
      const key = keyOf(file);
      const budget = LOOP_MILLIS + LOOP_FACTOR * (survey.files[key]?.longestStep ?? 0);
      try {
        const result = await suite.run(file, { budget });
        this.#watch.add(result.loaded);
        if (result.failure) {
          const { test, output } = result.failure;
          return { status: "failed", ...blame(survey, key, namesOf(file, result)[test]), output };
        }
        this.#passed.set(key, result);
      } catch (error) {
        if (!(error instanceof EndlessLoop)) {
          throw error;
        }
        const name = survey.tests.filter((test) => test.key === key)[error.testsDone]?.name;
        return { status: "timeout", ...blame(survey, key, name), output: error.message };
      }
    }
    return undefined;
  }

  /**
   * Why the real command might fail although every file has passed.
   *
   * @param {Survey} survey
   * @param {string[]} differing the modules that are not as in the survey
   */
  #doubt(survey, differing) {
    for (const [key, { races, doubt, loaded }] of this.#passed) {
      const usual = survey.files[key];
      if (races > (usual?.races ?? 0)) {
        return `a timer is about to fire when ${key} ends`;
      }
      if (doubt && (doubt !== usual?.doubt || loaded.some((path) => differing.includes(path)))) {
        return doubt;
      }
    }
    return undefined;
  }
}

/**
 * @param {number[]} tests
 * @param {TestFile[]} files
 * @param {Survey} survey
 */
function filesOf(tests, files, survey) {
  const byKey = new Map(files.map((file) => [keyOf(file), file]));
  const keys = new Set(tests.map((test) => survey.tests[test].key));
  return [...keys].flatMap((key) => byKey.get(key) ?? []);
}

/**
 * The test of that name. A file that fails before any test, as in an import, fails its first.
 *
 * @param {Survey} survey
 * @param {string} key of the file
 * @param {string | undefined} name
 */
function blame(survey, key, name) {
  const test = survey.tests.findIndex((test) => (name ? test.name === name : test.key === key));
  return test < 0 ? { name: name ?? key } : { test };
}
