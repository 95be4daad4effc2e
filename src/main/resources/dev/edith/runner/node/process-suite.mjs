// The Suite of a framework that does all its work in the test process. This replaces that process.
import { readInvocation } from "./recording.mjs";
import { startProcess } from "./test-process.mjs";

/** @import { Suite } from "./session.mjs" */

const { framework, files } = readInvocation();
let tests = startProcess(`${framework}-tests.mjs`);
let isSpent = false;

/** @type {Suite["begin"]} */
export async function begin(stale) {
  if (!tests.isAlive()) {
    tests = startProcess(`${framework}-tests.mjs`);
  }
  await tests.call("begin", stale);
  return files;
}

/** @type {Suite["run"]} */
export async function run(file, job) {
  if (isSpent) {
    await end();
    await begin([]);
  }
  const result = await tests.call("run", file, job);
  isSpent = result.spent;
  return result;
}

/** @type {Suite["end"]} */
export async function end() {
  const configuration = tests.isAlive() ? await tests.call("end") : [];
  if (isSpent) {
    isSpent = false;
    await tests.stop();
  }
  return configuration;
}
