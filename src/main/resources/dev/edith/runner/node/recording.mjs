// What a probe writes down of the real command, and how both it and the child name a test.
import { relative } from "node:path";

/** @import { TestFile } from "./session.mjs" */

/**
 * One start of Vitest or Jest.
 *
 * @typedef {object} Invocation
 * @property {string} node the executable
 * @property {string[]} nodeOptions
 * @property {string} script that Node ran, with links resolved
 * @property {string[]} arguments
 * @property {string} folder
 * @property {Record<string, string | undefined>} environment without the probe's variables
 * @property {string} library the framework's module that the script loaded
 * @property {string[]} [tests] that passed
 * @property {string} [obstacle] what besides the tests decides its exit code
 * @property {string} [unsupported] why no warm runner can stand in for it
 * @property {{argv: any, projects: string[], files: TestFile[]}} [jest] as `runCLI` got and found
 */

/**
 * Words the first feature that is in use, of those that can fail a run whose tests all pass.
 *
 * @param {Record<string, unknown>} features whether each is in use
 */
export function obstacle(features) {
  const used = Object.keys(features).find((name) => features[name]);
  return used && `the command has ${used}`;
}

/**
 * @param {string} folder in which the framework was started
 * @param {TestFile} file
 */
export function fileKey(folder, { path, project }) {
  return (project ? `[${project}] ` : "") + relative(folder, path);
}

/**
 * Names the tests of one file, and numbers those that have the same titles.
 *
 * @param {string} key of the file
 * @param {string[][]} tests for each, the titles of its suites and its own
 */
export function testNames(key, tests) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  return tests.map((titles) => {
    // A title may hold half of a surrogate pair, which JSON readers treat in different ways.
    const name = [key, ...titles].join(" > ").toWellFormed();
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count === 1 ? name : `${name} (#${count})`;
  });
}
