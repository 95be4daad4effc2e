import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { pathToFileURL } from "node:url";
import { TestNames } from "./recording.mjs";

/** @import { Suite, Test } from "mocha" */
/** @import { Recorder } from "./probe.mjs" */

const OLDEST_MAJOR = 10;

/**
 * @param {Recorder} record
 * @param {string} script
 */
export async function watch(record, script) {
  const [, folder] = script.match(/^(.*\/node_modules\/mocha)\/(bin|lib\/cli)\//) ?? [];
  if (!folder) {
    return;
  }
  const library = pathToFileURL(`${folder}/index.js`).href;
  const { version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const { prototype } = (await import(library)).default;
  const run = prototype.run;
  prototype.run = function (/** @type {unknown} */ done) {
    // A test may run a Mocha of its own.
    prototype.run = run;
    const invocation = record(library);
    const { grep, parallel, passOnFailingTestSuite } = this.options;
    const options = { ...this.options, grep: grep && String(grep), files: this.files };
    /** @type {string[]} */
    const tests = [];
    // All its files share one process and one tree of suites.
    Object.assign(invocation, { options, tests, files: [{ path: "", project: "" }] });
    if (parseInt(version) < OLDEST_MAJOR) {
      invocation.unsupported = `it needs Mocha ${OLDEST_MAJOR} or later, not ${version}`;
    } else if (parallel || passOnFailingTestSuite) {
      invocation.unsupported = "the command has --parallel or --pass-on-failing-test-suite";
    }
    const nameOf = namesIn(this.suite, invocation.folder);
    return run.call(this, done).on("pass", (/** @type {any} */ test) => tests.push(nameOf(test)));
  };
}

/**
 * Names the tests by their place in the whole tree, so that any may be left out.
 *
 * @param {Suite} root
 * @param {string} folder
 * @returns {(test: any) => string}
 */
export function namesIn(root, folder) {
  const counter = new TestNames("");
  const names = new WeakMap();
  /** @param {Test} test */
  const name = (test) => {
    if (!names.has(test)) {
      names.set(test, counter.next([relative(folder, test.file ?? folder), ...test.titlePath()]));
    }
    return names.get(test);
  };
  root.eachTest(name);
  return (test) => name(test.retriedTest() ?? test);
}
