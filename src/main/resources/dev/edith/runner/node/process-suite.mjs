// For a framework that does all its work in the test process. This side replaces that process.
import { TestProcess } from "./test-process.mjs";

/** @import { FileResult, Job } from "./file-run.mjs" */
/** @import { Invocation } from "./recording.mjs" */
/** @import { Suite, TestFile } from "./session.mjs" */

/** @implements {Suite} */
export class ProcessSuite {
  #framework;
  #invocation;
  /** @type {TestProcess | undefined} */
  #process;
  #configuration = new Set();
  #spent = false;

  /**
   * @param {string} framework
   * @param {Invocation} invocation
   */
  constructor(framework, invocation) {
    this.#framework = framework;
    this.isolated = framework !== "mocha";
    this.#invocation = invocation;
  }

  /** @param {string} path */
  configures(path) {
    return this.#configuration.has(path);
  }

  /** @param {string[]} stale */
  async begin(stale) {
    if (!this.#process?.alive) {
      const options = { execArgv: this.#invocation.nodeOptions, env: process.env };
      this.#process = new TestProcess(`${this.#framework}-tests.mjs`, options, {});
      await this.#process.call("start", this.#invocation);
    }
    await this.#process.call("begin", stale);
    return this.#invocation.files ?? [];
  }

  /**
   * @param {TestFile} file
   * @param {Job} job
   */
  async run(file, job) {
    if (this.#spent) {
      await this.end();
      await this.begin([]);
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
