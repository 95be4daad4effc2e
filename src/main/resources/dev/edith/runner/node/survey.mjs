// What is learnt from one run of the unchanged suite.
import { existsSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { digest } from "./file-watch.mjs";
import { fileKey, testNames } from "./recording.mjs";

/** @import { FileResult, Lines } from "./file-run.mjs" */
/** @import { Suite, TestFile } from "./session.mjs" */

/**
 * It is kept as JSON, for the child that replaces this one.
 *
 * @typedef {object} Survey
 * @property {{key: string, name: string}[]} tests each with the key of its file
 * @property {Record<string, Pick<FileResult, "longestStep" | "races" | "doubt">>} files by key
 * @property {Record<string, string>} digests of the modules that the tests load, by absolute path
 * @property {Record<string, string>} refusals why the real command must judge changes to a file
 */

export const SCRIPT = /\.[cm]?[jt]sx?$/;

const CONFIGURATION = /^(package|[jt]sconfig.*)\.json$|^((babel|jest)\.config|\.babelrc)\./;

// Global set-up may change it.
const folder = process.cwd();

/** @param {TestFile} file */
export function keyOf(file) {
  return fileKey(folder, file);
}

/**
 * @param {TestFile} file
 * @param {FileResult} result
 */
export function namesOf(file, { tests }) {
  const titles = tests.map((test) => test.titles);
  return testNames(keyOf(file), titles);
}

/**
 * Makes the survey, and the events that tell edith of it.
 *
 * @param {{file: TestFile, result: FileResult}[]} results which all passed
 * @param {Suite} suite
 * @param {string} root the top of the working copy
 * @param {string[]} paths that mutants change
 */
export function summarise(results, suite, root, paths) {
  /** @type {Survey} */
  const survey = { tests: [], files: {}, digests: {}, refusals: {} };
  const tests = [];
  for (const { file, result } of results) {
    const { longestStep, races, doubt, loaded } = result;
    survey.files[keyOf(file)] = { longestStep, races, doubt };
    loaded.forEach((path) => (survey.digests[path] ??= digest(path)));
    for (const [i, name] of namesOf(file, result).entries()) {
      const { micros, lines } = result.tests[i];
      survey.tests.push({ key: keyOf(file), name });
      tests.push({ name, file: relative(root, file.path), micros, lines: union(root, [lines]) });
    }
  }
  const loaded = paths.filter((path) => join(root, path) in survey.digests);
  for (const path of paths) {
    if (CONFIGURATION.test(basename(path)) || suite.configures(join(root, path))) {
      survey.refusals[path] = `${path} configures the tests`;
    } else if (!SCRIPT.test(path) && !(path.endsWith(".json") && loaded.includes(path))) {
      survey.refusals[path] = `${path} is not a JavaScript or TypeScript module`;
    } else if (!existsSync(join(root, path))) {
      survey.refusals[path] = `${path} is new`;
    }
  }
  const all = results.map(({ result }) => result);
  /** @param {"outside" | "executable"} kind */
  const linesOf = (kind) =>
    union(
      root,
      all.map((result) => result[kind]),
    );
  const done = {
    lines: linesOf("outside"),
    executable: linesOf("executable"),
    loaded,
    isolated: suite.isolated,
    partial: all.some((result) => result.spawned),
  };
  return { survey, tests, done };
}

/**
 * @param {string} root
 * @param {Lines[]} parts by absolute paths
 * @returns {Lines} by relative ones
 */
function union(root, parts) {
  /** @type {Map<string, Set<number>>} */
  const sets = new Map();
  for (const [path, lines] of parts.flatMap((part) => Object.entries(part))) {
    const set = sets.get(path) ?? new Set();
    lines.forEach((line) => set.add(line));
    sets.set(path, set);
  }
  return Object.fromEntries([...sets].map(([path, set]) => [relative(root, path), [...set]]));
}
