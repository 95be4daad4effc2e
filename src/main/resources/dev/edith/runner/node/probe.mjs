// NODE_OPTIONS loads this into every Node process of the baseline. Where one turns out to be the
// test framework, it records how that was started, and which tests it ran.
import { ChildProcess } from "node:child_process";
import { existsSync, realpathSync, writeFileSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
import { observe } from "./observe.mjs";
import { RECORDINGS } from "./recording.mjs";

/** @import { Invocation } from "./recording.mjs" */

/** @typedef {(library: string, version: string) => Invocation} Recorder starts a recording */
/** @typedef {(record: Recorder, script: string) => Promise<void>} Watch a framework's probe */

/** @type {Record<string, [string, number]>} */
const OLDEST = { vitest: ["Vitest", 3], jest: ["Jest", 29], mocha: ["Mocha", 9] };

const { EDITH_PROBE: framework, ...environment } = process.env;

if (framework && isMainThread && process.argv[1]) {
  // A script may have added options of its own.
  const options = environment.NODE_OPTIONS?.replace(/--import=\S*\/probe\.mjs/g, "").trim();
  environment.NODE_OPTIONS = options || undefined;
  const script = existsSync(process.argv[1]) ? realpathSync(process.argv[1]) : process.argv[1];
  const interpreter = [process.execPath, ...process.execArgv];
  const argv = process.argv.with(1, script);
  const start = { framework, interpreter, argv, folder: process.cwd(), environment };
  if (/\/(npm-cli|pnpm|yarn)\.[cm]?js$/.test(script)) {
    keepProbeInScripts();
  }
  /** @type {Recorder} */
  const record = (library, version) => {
    // The tests, and what they start, must see no probe.
    delete process.env.EDITH_PROBE;
    delete process.env.NODE_OPTIONS;
    Object.assign(process.env, options && { NODE_OPTIONS: options });
    /** @type {Invocation} */
    const invocation = { ...start, library, tests: [], files: [] };
    const [name, oldest] = OLDEST[framework];
    if (parseInt(version) < oldest) {
      invocation.unsupported = `it needs ${name} ${oldest} or later, not ${version}`;
    }
    const file = new URL(`${process.pid}.json`, RECORDINGS);
    process.on("exit", () => writeFileSync(file, JSON.stringify(invocation)));
    return invocation;
  };
  await (await import(`./${framework}-probe.mjs`)).watch(record, script);
}

/** A script in package.json may set NODE_OPTIONS, as Jest asks of projects with ES modules. */
function keepProbeInScripts() {
  const setting = `NODE_OPTIONS='--import=${import.meta.url.replaceAll("'", "%27")} '`;
  /** @param {{args: string[]}[]} given */
  const before = ([options]) =>
    (options.args = options.args.map((text, i, all) =>
      all[i - 1] === "-c" ? text.replace(/\bNODE_OPTIONS=/g, () => setting) : text,
    ));
  observe(ChildProcess.prototype, "spawn", { before });
}
