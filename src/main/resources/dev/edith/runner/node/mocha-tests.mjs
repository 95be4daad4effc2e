// Runs the whole of Mocha's suite again and again, each time in a sandbox.
import { existsSync, readFileSync } from "node:fs";
import Module from "node:module";
import { dirname, join } from "node:path";
import { inspect } from "node:util";
import { loseTrack, trackFileAccess } from "./file-access.mjs";
import { beginFile, current } from "./file-run.mjs";
import { copyUrl, hookImports } from "./fresh-imports.mjs";
import { awaitTimers, trackLeftovers } from "./leftovers.mjs";
import { isCounted, withCounters } from "./line-counters.mjs";
import { namesIn } from "./mocha-probe.mjs";
import { observe } from "./observe.mjs";
import { readInvocation } from "./recording.mjs";
import { enterSandbox, leaveSandbox, openSandbox, taint } from "./sandbox.mjs";

const { argv, folder, library, options } = readInvocation();
process.argv = argv;
Error.stackTraceLimit = Infinity;
const require = Module.createRequire(library);
const Mocha = (await import(library)).default;
/** @param {string} path of a module in Mocha */
const own = (path) => require(existsSync(new URL(`${path}.cjs`, library)) ? `${path}.cjs` : path);
own("./lib/nodejs/esm-utils").requireOrImport = load;
const { handleRequires } = own("./lib/cli/run-helpers");
trackLeftovers();
trackFileAccess();
hookImports("mocha", (path, code) => {
  current.loads(path);
  return isCounted(current.job, path) ? counted(path, code) : code;
});
observe(Module, "register", { before: taint });
observe(Module, "registerHooks", { before: taint });

// Each run loads the configured modules anew, and has its own global set-up.
export const begin = () => {};
export const end = () => [];

/**
 * Mocha would also `require` an ES module, which Node could then never forget.
 *
 * @param {string} id
 */
async function load(id) {
  const path = require.resolve(id);
  const isEsModule = /\.m[jt]s$/.test(path) || (!/\.c[jt]s$/.test(path) && isInEsPackage(path));
  const exports = isEsModule ? await import(copyUrl(path)) : require(path);
  return (isEsModule && exports.default) || exports;
}

/**
 * @param {string} path
 * @returns {boolean}
 */
function isInEsPackage(path) {
  const manifest = join(dirname(path), "package.json");
  return existsSync(manifest)
    ? require(manifest).type === "module"
    : path !== "/" && isInEsPackage(dirname(path));
}

/** @type {import("./session.mjs").Suite["run"]} */
export async function run(_file, job) {
  beginFile(job);
  openSandbox([]);
  if (!Module.registerHooks) {
    loseTrack();
  }
  const classes = [Mocha.Context, Mocha.Runnable, Mocha.Runner, Mocha.Suite, Mocha.Test, Module];
  const extensible = [Mocha, Mocha.interfaces, Module, require.extensions];
  enterSandbox([...extensible, ...classes.map(({ prototype }) => prototype)]);
  /** @type {any} */
  let mocha;
  try {
    const plugins = await handleRequires(options.require);
    const fresh = { rootHooks: undefined, globalSetup: [], globalTeardown: [], ...plugins };
    mocha = new Mocha({ ...options, ...fresh, bail: false, reporter: function () {} });
    mocha.files = [...options.files];
    await mocha.loadFilesAsync();
    await runTests(mocha);
  } catch (error) {
    current.fails(describe(error));
  }
  if (!options.exit && !current.isOver) {
    await awaitTimers();
  }
  current.testsEnd();
  current.spent = await leaveSandbox(() => mocha?._previousRunner?.dispose(), !options.exit);
  return current.finish();
}

/** @param {any} mocha with its files loaded */
async function runTests(mocha) {
  const nameOf = namesIn(mocha.suite, folder);
  const wanted = current.job.wanted && new Set(current.job.wanted);
  /** @param {import("mocha").Suite} suite */
  const prune = (suite) => {
    suite.tests = suite.tests.filter((test) => wanted?.has(nameOf(test)) ?? true);
    suite.suites.forEach(prune);
  };
  prune(mocha.suite);
  /** @type {any} */
  let running;
  const ended = new Set();
  /** @type {any} */
  let runner;
  const failureCount = new Promise((resolve) => (runner = mocha.run(resolve)));
  runner.on("test", (/** @type {any} */ test) => current.testStarts([nameOf((running = test))]));
  runner.on("pass", (/** @type {any} */ test) => {
    ended.add(test);
    current.testEnds([nameOf(test)]);
  });
  runner.on("fail", (/** @type {any} */ failed, /** @type {unknown} */ error) => {
    // A hook fails the test that it prepares or follows.
    const test = failed.type === "test" ? failed : (failed.ctx?.currentTest ?? running);
    if (test && !ended.has(test)) {
      current.testEnds([nameOf(test)], describe(error));
    } else {
      current.fails(describe(error), test && nameOf(test));
    }
    ended.add(test);
    if (current.isOver) {
      runner.abort();
    }
  });
  if ((await failureCount) > 0 && current.failures.length === 0) {
    current.fails("Mocha reports a failure outside its tests");
  }
}

/** @param {any} error */
function describe(error) {
  return String(error?.stack ?? inspect(error)).replace(/\?edith=[^:)\s]*/g, "");
}

/** @type {any} */
let acorn;

/**
 * Mocha has no parser, so this uses Node's own. Code that it cannot read goes uncounted.
 *
 * @param {string} path
 * @param {string} code
 */
function counted(path, code) {
  try {
    if (!acorn) {
      const natives = Reflect.get(process, "binding")("natives");
      const source = natives["internal/deps/acorn/acorn/dist/acorn"];
      new Function("exports", "module", source)((acorn = {}), {});
    }
    const program = acorn.parse(code, {
      ecmaVersion: "latest",
      allowAwaitOutsideFunction: true,
      allowImportExportEverywhere: true,
      allowReturnOutsideFunction: true,
    });
    if (code.replace(/^\uFEFF/, "") === readFileSync(path, "utf8").replace(/^\uFEFF/, "")) {
      return withCounters(path, code, program, undefined);
    }
    // A loader has compiled it.
    const [, map] = code.match(/\/\/# sourceMappingURL=data:.*base64,(.*)\s*$/) ?? [];
    return withCounters(path, code, program, JSON.parse(Buffer.from(map, "base64").toString()));
  } catch {
    return code;
  }
}
