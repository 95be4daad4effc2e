// What is learnt from one run of the unchanged suite.
import { existsSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { digest } from "./file-watch.mjs";
import { SCRIPT } from "./line-counters.mjs";
import { fileKey } from "./recording.mjs";

/** @import { FileResult, Lines } from "./file-run.mjs" */
/** @import { Suite, TestFile } from "./session.mjs" */

/**
 * It is kept as JSON, for the child that replaces this one.
 *
 * @typedef {object} Known
 * @property {{key: string, name: string}[]} tests each with the key of its file
 * @property {Record<string, Pick<FileResult, "races" | "doubt">>} files by key
 * @property {Record<string, string>} digests of the modules that the tests load, by absolute path
 * @property {boolean} traceable whether the tests pass with counters in all files
 * @property {boolean} writes whether a test leaves files
 * @property {Record<string, string>} refusals why the real command must judge changes to a file
 */

const CONFIGURATION =
  /^(package|[jt]sconfig.*)\.json$|^((babel|jest)\.config|\.babelrc|\.mocharc)\./;

// Global set-up may change it.
const folder = process.cwd();

/** @param {TestFile} file */
export function keyOf(file) {
  return fileKey(folder, file);
}

/**
 * Makes what is to be kept, and the events that tell edith of it.
 *
 * @param {{file: TestFile, result: FileResult}[]} results which all passed
 * @param {Suite} suite
 * @param {string} root the top of the working copy
 * @param {string[]} paths that mutants change
 * @param {boolean} traceable
 */
export function summarise(results, suite, root, paths, traceable) {
  /** @type {Known} */
  const known = { tests: [], files: {}, digests: {}, traceable, writes: false, refusals: {} };
  const tests = [];
  for (const { file, result } of results) {
    const { races, doubt, loaded, spawned } = result;
    const key = keyOf(file);
    known.files[key] = { races, doubt };
    loaded.forEach((path) => (known.digests[path] ??= digest(path)));
    for (const { name, micros, lines, wrote } of result.tests) {
      known.tests.push({ key, name });
      known.writes ||= wrote || spawned;
      tests.push({
        name,
        file: relative(root, file.path || join(folder, name.split(" > ")[0])),
        process: suite.isolated ? key : "",
        micros,
        lines: union(root, [lines], paths),
        // Nothing shows what a test does to the variables of a module.
        changes: wrote ? "files" : "memory",
      });
    }
  }
  const loaded = paths.filter((path) => join(root, path) in known.digests);
  for (const path of paths) {
    if (CONFIGURATION.test(basename(path)) || suite.configures(join(root, path))) {
      known.refusals[path] = `${path} configures the tests`;
    } else if (!SCRIPT.test(path) && !(path.endsWith(".json") && loaded.includes(path))) {
      known.refusals[path] = `${path} is not a JavaScript or TypeScript module`;
    } else if (!existsSync(join(root, path))) {
      known.refusals[path] = `${path} is new`;
    }
  }
  const all = results.map(({ result }) => result);
  /** @param {"outside" | "executable"} kind */
  const linesOf = (kind) =>
    union(
      root,
      all.map((result) => result[kind]),
      paths,
    );
  const done = {
    lines: linesOf("outside"),
    executable: linesOf("executable"),
    loaded,
    partial: all.some((result) => result.spawned),
  };
  return { known, tests, done };
}

/**
 * @param {string} root
 * @param {Lines[]} parts by absolute paths
 * @param {string[]} [only] the relative paths to keep
 * @returns {Lines} by relative ones
 */
export function union(root, parts, only) {
  /** @type {Lines} */
  const sum = {};
  for (const [file, lines] of parts.flatMap((part) => Object.entries(part))) {
    (sum[file] ??= []).push(...lines);
  }
  const all = Object.keys(sum).map((file) => [relative(root, file), [...new Set(sum[file])]]);
  return Object.fromEntries(all.filter(([path]) => only?.includes(String(path)) ?? true));
}
