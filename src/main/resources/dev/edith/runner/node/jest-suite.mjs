// Jest does all its work in the test process, as under --runInBand. This side replaces that process.
import { TestProcess } from "./test-process.mjs";

/** @import { FileResult, Job } from "./file-run.mjs" */
/** @import { Invocation } from "./recording.mjs" */
/** @import { Suite, TestFile } from "./session.mjs" */

/**
 * @param {Invocation} invocation
 * @param {string} scratch
 */
export async function open(invocation, scratch) {
  return new JestSuite(invocation, scratch);
}

/** @implements {Suite} */
class JestSuite {
  isolated = true;
  #invocation;
  #scratch;
  /** @type {TestProcess | undefined} */
  #process;
  /** @type {string[]} */
  #measured = [];
  #configuration = new Set();
  #spent = false;

  /**
   * @param {Invocation} invocation
   * @param {string} scratch
   */
  constructor(invocation, scratch) {
    this.#invocation = invocation;
    this.#scratch = scratch;
  }

  /** @param {string} path */
  configures(path) {
    return this.#configuration.has(path);
  }

  /**
   * @param {string[]} stale
   * @param {string[]} measured
   */
  async begin(stale, measured) {
    this.#measured = measured;
    if (!this.#process?.alive) {
      const env = { ...process.env, NODE_ENV: process.env.NODE_ENV ?? "test" };
      const options = { execArgv: this.#invocation.nodeOptions, env };
      this.#process = new TestProcess(new URL("jest-tests.mjs", import.meta.url), options, {});
      await this.#process.call("start", this.#invocation, this.#scratch);
    }
    await this.#process.call("begin", stale, measured);
    return this.#invocation.jest?.files ?? [];
  }

  /**
   * @param {TestFile} file
   * @param {Job} job
   */
  async run(file, job) {
    if (this.#spent) {
      await this.end();
      await this.begin([], this.#measured);
    }
    /** @type {FileResult} */
    const result = await this.#process?.call("run", file, job);
    this.#spent = result.spent;
    return result;
  }

  async end() {
    if (this.#process?.alive) {
      /** @type {string[]} */
      const loaded = await this.#process.call("end");
      loaded.forEach((path) => this.#configuration.add(path));
    }
    if (this.#spent) {
      this.#spent = false;
      await this.#process?.stop();
    }
  }
}
