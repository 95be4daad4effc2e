// What is learnt from one run of the unchanged suite.
import { existsSync, writeFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { digest, staleFiles } from "./file-watch.mjs";
import { SCRIPT } from "./line-counters.mjs";
import { firstFailure, folder, KNOWN_FILE, root, runFiles, send, union } from "./session.mjs";

/**
 * It is kept as JSON, for the child that replaces this one.
 *
 * @typedef {object} Known
 * @property {{key: string, name: string}[]} tests each with the key of its file
 * @property {Record<string, {races: number, doubt: string, inputs?: string[][]}>} files by key
 * @property {Record<string, string>} digests of the modules that the tests load, by absolute path
 * @property {boolean} traceable whether the tests pass with counters in all files
 * @property {boolean} isPure whether all files are
 * @property {Record<string, string>} refusals why the real command must judge changes to a file
 */

const CONFIGURATION =
  /^(package|[jt]sconfig.*)\.json$|^((babel|jest)\.config|\.babelrc|\.mocharc)\./;

/** @param {string[]} paths that mutants change; with none, only the tests' outcomes are wanted */
export async function measure(paths) {
  const measured = paths.filter((path) => SCRIPT.test(path)).map((path) => join(root, path));
  // A test may notice the counters, as by reading a function's source.
  const attempts = [{ trace: true }, { measured }, { measured: [] }];
  /** @type {import("./session.mjs").FileResult[]} */
  let results = [];
  const configuration = new Set();
  for (const job of paths.length > 0 ? attempts : [{ keepGoing: true }]) {
    results = [];
    (await runFiles(staleFiles([]), job, results)).forEach((path) => configuration.add(path));
    if (!firstFailure(results)) {
      break;
    }
  }

  const traceable = results.every(({ job }) => job.trace);
  const isPure = results.every((result) => result.isPure);
  /** @type {Known} */
  const known = { tests: [], files: {}, digests: {}, traceable, isPure, refusals: {} };
  for (const { file, job, races, doubt, loaded, inputs, tests, failures } of results) {
    known.files[job.key] = { races, doubt, inputs };
    loaded.forEach((path) => (known.digests[path] ??= digest(path)));
    for (const { name, micros, lines, wrote } of tests) {
      known.tests.push({ key: job.key, name });
      send({
        event: "test",
        name,
        file: relative(root, file.path || join(folder, name.split(" > ")[0])),
        process: file.isolated ? job.key : "",
        micros,
        lines: union([lines], paths),
        // Nothing shows what a test does to the variables of a module.
        changes: wrote ? "files" : "memory",
        failed: failures.some((failure) => failure.name === name),
      });
    }
  }
  const loaded = paths.filter((path) => join(root, path) in known.digests);
  for (const path of paths) {
    if (CONFIGURATION.test(basename(path)) || configuration.has(join(root, path))) {
      known.refusals[path] = `${path} configures the tests`;
    } else if (!SCRIPT.test(path) && !(path.endsWith(".json") && loaded.includes(path))) {
      known.refusals[path] = `${path} is not a JavaScript or TypeScript module`;
    } else if (!existsSync(join(root, path))) {
      known.refusals[path] = `${path} is new`;
    }
  }
  writeFileSync(KNOWN_FILE, JSON.stringify(known));
  const outside = results.map((result) => result.outside);
  const executable = results.map((result) => result.executable);
  return {
    status: "passed",
    ...firstFailure(results),
    lines: union(outside, paths),
    executable: union(executable, paths),
    loaded,
    partial: results.some((result) => result.spawned),
  };
}
