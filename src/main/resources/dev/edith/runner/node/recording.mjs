// What a probe writes down of the real command, and how both it and the child name a test.
import { relative } from "node:path";

/** @import { TestFile } from "./session.mjs" */

/**
 * One start of a test framework.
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
 * @property {any} [options] as the framework read them
 * @property {TestFile[]} [files] that it ran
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
  return (project ? `[${project}] ` : "") + (path && relative(folder, path));
}

/** Names the tests of one file, and numbers those that have the same titles. */
export class TestNames {
  #key;
  /** @type {Map<string, number>} */
  #counts = new Map();

  /** @param {string} key of the file */
  constructor(key) {
    this.#key = key;
  }

  /** @param {string[]} titles of the test's suites, and its own */
  next(titles) {
    const name = this.peek(titles);
    const plain = this.#plain(titles);
    this.#counts.set(plain, (this.#counts.get(plain) ?? 0) + 1);
    return name;
  }

  /** @param {string[]} titles */
  peek(titles) {
    const plain = this.#plain(titles);
    const count = this.#counts.get(plain);
    return count ? `${plain} (#${count + 1})` : plain;
  }

  /** @param {string[]} titles */
  #plain(titles) {
    // A title may hold half of a surrogate pair, which JSON readers treat in different ways.
    return (this.#key ? [this.#key, ...titles] : titles).join(" > ").toWellFormed();
  }
}
