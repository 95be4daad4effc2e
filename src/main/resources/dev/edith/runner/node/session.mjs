// Runs the tests for edith, whatever the framework.
//
// The unit of work is a test file, run from its top until the last test that was asked for.
import { existsSync, readFileSync, realpathSync, truncateSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { digest, MISSING, staleFiles, watch } from "./file-watch.mjs";
import { fileKey, readInvocation } from "./recording.mjs";
import { PROGRESS_FILE, running } from "./test-process.mjs";

/** @import { Known } from "./coverage.mjs" */
/** @import { FileRun, Job, Lines } from "./file-run.mjs" */
/** @import { TestFile } from "./recording.mjs" */

/**
 * The module that drives a framework. All paths are absolute.
 *
 * @typedef {object} Suite
 * @property {(stale: string[]) => Promise<TestFile[]>} begin learns which files have changed, and
 *   runs the global set-up
 * @property {(file: any, job: Job) => Promise<FileRun>} run takes one of those files
 * @property {() => Promise<string[]>} end runs the global teardown, and returns the modules that
 *   the framework has loaded for itself
 */

/** @typedef {FileRun & {file: TestFile, inputs?: string[][]}} FileResult */

const EVENTS = 4;
export const KNOWN_FILE = new URL("known.json", import.meta.url);

const [top, onlyTests] = process.argv.splice(2);
/** The top of the working copy. */
export const root = realpathSync(top);
export const { framework, folder } = readInvocation();

/** @type {Known} */
let known;
let isStopped = false;
let runningKey = "";
/**
 * The files that have passed whole in the last request, so that the whole suite need not repeat
 * them if it is asked for next.
 *
 * @type {FileResult[]}
 */
let passed = [];

/** @param {object} event */
export function send(event) {
  writeFileSync(EVENTS, JSON.stringify(event) + "\n");
}

export function stop() {
  isStopped = true;
  running.forEach((each) => void each.stop());
}

/** @returns {Promise<Suite>} whose first import starts the framework */
function openSuite() {
  return import(framework === "vitest" ? "./vitest-suite.mjs" : "./process-suite.mjs");
}

/**
 * @param {string[]} stale
 * @param {Partial<Job>} job
 * @param {FileResult[]} results of the files that need not run, to which it adds the others'
 * @param {Known["tests"]} [tests] to run, unless all are
 * @returns {Promise<string[]>} the modules that configure the framework
 */
export async function runFiles(stale, job, results, tests) {
  const suite = await openSuite();
  try {
    runningKey = "";
    truncateSync(PROGRESS_FILE);
    const all = await suite.begin(stale);
    const files = new Map(all.map((file) => [fileKey(folder, file), file]));
    if (files.size < all.length) {
      throw new Error("two projects of the same name run one file");
    }
    const keys = new Set(tests?.map((test) => test.key) ?? files.keys());
    results.forEach((result) => keys.delete(result.job.key));
    for (const key of keys) {
      const file = files.get(key);
      if (isStopped || (results.at(-1)?.failures.length && !job.keepGoing)) {
        break;
      } else if (file && (!job.ifAffected || !file.isolated || isAffected(key))) {
        runningKey = key;
        truncateSync(PROGRESS_FILE);
        const wanted = tests?.filter((test) => test.key === key).map((test) => test.name);
        const result = await suite.run(file, { ...job, key, wanted });
        watch(result.loaded);
        // After tests were left out, a failure outside any test may be due to that.
        const isWhole = !result.cutShort || result.tests.length === 0;
        const failures = result.failures.filter(({ name }) => name || isWhole);
        results.push(Object.assign(result, { file, failures, inputs: inputsOf(result) }));
      }
    }
    return await suite.end();
  } catch (error) {
    if (!isStopped) {
      throw error;
    }
    return suite.end();
  }
}

/** @param {string} key of a file whose turn it is, so that what earlier ones left counts too */
function isAffected(key) {
  return known.files[key]?.inputs?.some(([path, before]) => digest(path) !== before) ?? true;
}

/** @param {FileRun} run whose inputs to list with their digests, if all of them are known */
function inputsOf({ isPure, read, loaded }) {
  const isKnown = isPure && read && [...read].every((path) => path.startsWith(root));
  return isKnown ? [...loaded, ...read].map((path) => [path, digest(path)]) : undefined;
}

/** @param {{changed?: string[], tests?: number[], keepGoing?: boolean, trace?: boolean}} request */
export async function run({ changed = [], tests, keepGoing, trace }) {
  known ??= JSON.parse(readFileSync(KNOWN_FILE, "utf8"));
  trace &&= known.traceable;
  const paths = changed.map((path) => join(root, path));
  const refusal = changed
    .map((path, i) => (existsSync(paths[i]) ? known.refusals[path] : `${path} is deleted`))
    .find(Boolean);
  const rebuilt = Object.keys(known.digests).filter(
    (path) => !paths.includes(path) && ![known.digests[path], MISSING].includes(digest(path)),
  );
  // As by a `pretest` script. The file may now hold an earlier mutant.
  if (refusal || (rebuilt.length > 0 && onlyTests !== "true")) {
    return { status: "unsupported", reason: refusal ?? `the command itself writes ${rebuilt[0]}` };
  }
  const cold = running.size === 0;
  // Only now may the framework start: it must never read a mutant of its configuration.
  await openSuite();
  const stale = staleFiles(paths);
  const ifAffected = !tests && !trace && changed.length > 0;
  const results = ifAffected && stale.length === 0 ? passed : [];
  passed = [];
  isStopped = false;
  send({ event: "started", cold });
  const chosen = tests?.map((test) => known.tests[test]);
  const reuses = results.length > 0;
  await runFiles(stale, { keepGoing, trace, ifAffected }, results, chosen);
  if (reuses && !isStopped && !results.every(({ isPure }) => isPure)) {
    // Those that have passed might fail after these.
    results.length = 0;
    await runFiles([], { keepGoing, ifAffected }, results);
  }
  if (isStopped) {
    return stopped(results);
  }
  const failure = firstFailure(results);
  const doubt = !failure && !tests && doubtOf(results, [...paths, ...rebuilt]);
  if (doubt) {
    return { status: "unsupported", reason: doubt };
  } else if (!failure && tests && known.isPure) {
    passed = results.filter(({ file, cutShort }) => file.isolated && !cutShort);
  }
  const failed = testsAmong(results.flatMap(blame));
  const ran = new Set(results.map(({ job }) => job.key));
  const notRun = ifAffected
    ? known.tests.flatMap(({ key }, test) => (ran.has(key) ? [] : test))
    : [];
  return { status: "passed", ...failure, failed, notRun, ...(trace && footprint(results)) };
}

/** @param {FileResult[]} results */
export function firstFailure(results) {
  const result = results.find(({ failures }) => failures.length > 0);
  const { name = result?.job.key, output } = result?.failures[0] ?? {};
  return result && { status: "failed", name, output };
}

/** @param {FileResult[]} results of the files before the one that was cut short */
function stopped(results) {
  const lines = readFileSync(PROGRESS_FILE, "utf8").split("\n").slice(0, -1);
  /** @type {{name: string, failed?: true}[]} */
  const steps = lines.map((line) => JSON.parse(line));
  const earlier = steps.filter((step) => step.failed).map(({ name }) => indexOf(runningKey, name));
  const failed = testsAmong([...results.flatMap(blame), ...earlier]);
  return { status: "stopped", running: indexOf(runningKey, steps.at(-1)?.name), failed };
}

/**
 * A file that fails outside its tests, as in an import, fails its first test, or its last if any
 * has run.
 *
 * @param {FileResult} result
 */
function blame({ job: { key }, failures, tests }) {
  return failures.map(({ name }) =>
    name || tests.length === 0
      ? indexOf(key, name)
      : known.tests.findLastIndex((test) => test.key === key),
  );
}

/**
 * @param {string} key of a file
 * @param {string | undefined} name of a test, or none for the file's first
 */
function indexOf(key, name) {
  return known.tests.findIndex((test) => (name ? test.name === name : test.key === key));
}

/** @param {number[]} indexes which are -1 for the tests that a mutant has made */
function testsAmong(indexes) {
  return [...new Set(indexes)].filter((index) => index >= 0);
}

/**
 * Why the real command might fail although every file has passed.
 *
 * @param {FileResult[]} results
 * @param {string[]} differing the modules that are not as in the coverage run
 */
function doubtOf(results, differing) {
  for (const { job, races, doubt, loaded } of results) {
    const usual = known.files[job.key];
    if (races > (usual?.races ?? 0)) {
      return `a timer is about to fire when ${job.key || "the suite"} ends`;
    }
    if (doubt && (doubt !== usual?.doubt || differing.some((path) => loaded.has(path)))) {
      return doubt;
    }
  }
  return undefined;
}

/** @param {FileResult[]} results */
function footprint(results) {
  if (results.some(({ read, spawned }) => !read || spawned)) {
    return {};
  }
  const parts = results.flatMap((each) => [each.outside, ...each.tests.map(({ lines }) => lines)]);
  // A module without counters, such as JSON, counts as data.
  const counted = new Set(results.flatMap(({ executable }) => Object.keys(executable)));
  const data = results.flatMap(({ loaded }) => [...loaded].filter((path) => !counted.has(path)));
  const read = new Set([...data, ...results.flatMap((each) => [...(each.read ?? [])])]);
  const paths = [...read].map((path) => relative(root, path) || ".");
  return { ran: union(parts), read: paths.filter((path) => !path.startsWith("../")) };
}

/**
 * @param {Lines[]} parts by absolute paths
 * @param {string[]} [only] the relative paths to keep
 * @returns {Lines} by relative ones
 */
export function union(parts, only) {
  /** @type {Lines} */
  const sum = {};
  for (const [file, lines] of parts.flatMap((part) => Object.entries(part))) {
    (sum[file] ??= []).push(...lines);
  }
  const all = Object.keys(sum).map((file) => [relative(root, file), [...new Set(sum[file])]]);
  return Object.fromEntries(all.filter(([path]) => only?.includes(String(path)) ?? true));
}
