// NODE_OPTIONS loads this into every Node process of the baseline. Where one turns out to be the
// test framework, it records how that was started, and which tests it ran.
import { ChildProcess } from "node:child_process";
import { existsSync, realpathSync, writeFileSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

/** @import { Invocation } from "./recording.mjs" */

/** @typedef {(library: string) => Invocation} Recorder starts a recording, for the probe to fill */

const { EDITH_PROBE: framework, ...environment } = process.env;

if (framework && isMainThread && process.argv[1]) {
  // A script may have added options of its own.
  const options = environment.NODE_OPTIONS?.replace(/--import=\S*\/probe\.mjs/g, "").trim();
  environment.NODE_OPTIONS = options || undefined;
  const start = {
    node: process.execPath,
    nodeOptions: [...process.execArgv],
    script: existsSync(process.argv[1]) ? realpathSync(process.argv[1]) : process.argv[1],
    arguments: process.argv.slice(2),
    folder: process.cwd(),
    environment,
  };
  if (/\/(npm-cli|pnpm|yarn)\.[cm]?js$/.test(start.script)) {
    keepProbeInScripts();
  }
  /** @type {{watch(record: Recorder, script: string): Promise<void> | void}} */
  const { watch } = await import(`./${framework}-probe.mjs`);
  await watch((library) => {
    // The tests, and what they start, must see no probe.
    delete process.env.EDITH_PROBE;
    delete process.env.NODE_OPTIONS;
    Object.assign(process.env, options && { NODE_OPTIONS: options });
    /** @type {Invocation} */
    const invocation = { ...start, library };
    const file = new URL(`recordings/${process.pid}.json`, import.meta.url);
    process.on("exit", () => writeFileSync(file, JSON.stringify(invocation)));
    return invocation;
  }, start.script);
}

/** A script in package.json may set NODE_OPTIONS, as Jest asks of projects with ES modules. */
function keepProbeInScripts() {
  const setting = `NODE_OPTIONS='--import=${import.meta.url.replaceAll("'", "%27")} '`;
  /** @type {any} */
  const prototype = ChildProcess.prototype;
  const spawn = prototype.spawn;
  prototype.spawn = function (/** @type {{args: string[]}} */ options) {
    const args = options.args.map((text, i, all) =>
      all[i - 1] === "-c" ? text.replace(/\bNODE_OPTIONS=/g, () => setting) : text,
    );
    return spawn.call(this, { ...options, args });
  };
}
