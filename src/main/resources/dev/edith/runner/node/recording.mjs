// What a probe writes down of the real command, and how both it and the child name a test.
import { readdirSync, readFileSync } from "node:fs";
import { relative } from "node:path";

/**
 * One start of a test framework.
 *
 * @typedef {object} Invocation
 * @property {string} framework
 * @property {string[]} interpreter Node, with its options
 * @property {string[]} argv in which the script's links are resolved
 * @property {string} folder
 * @property {Record<string, string | undefined>} environment without the probe's variables
 * @property {string} library the framework's module that the script loaded
 * @property {string[]} tests that passed
 * @property {TestFile[]} files that it ran
 * @property {any} [options] as the framework read them
 * @property {string} [obstacle] what besides the tests decides its exit code
 * @property {string} [unsupported] why no warm runner can stand in for it
 */

/**
 * @typedef {object} TestFile
 * @property {string} path absolute
 * @property {string} project its name, or empty
 * @property {boolean} [isolated] whether it shares no state with other files
 */

export const RECORDINGS = new URL("recordings/", import.meta.url);

/** @returns {Invocation} of which edith has made sure that there is just one */
export function readInvocation() {
  return JSON.parse(readFileSync(new URL(readdirSync(RECORDINGS)[0], RECORDINGS), "utf8"));
}

/** @param {Record<string, unknown>} features whether each is in use, of which it words the first */
export function firstInUse(features) {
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

/**
 * Names the tests of one file by their suites' titles and their own, and numbers those that agree.
 *
 * @param {string} key of the file
 * @returns {(titles: string[], uses?: boolean) => string} uses the name up, unless told not to
 */
export function testNamer(key) {
  const counts = new Map();
  return (titles, uses = true) => {
    // A title may hold half of a surrogate pair, which JSON readers treat in different ways.
    const plain = (key ? [key, ...titles] : titles).join(" > ").toWellFormed();
    const earlier = counts.get(plain) ?? 0;
    counts.set(plain, earlier + Number(uses));
    return earlier ? `${plain} (#${earlier + 1})` : plain;
  };
}
