// Runs the whole of Mocha's suite again and again, each time in a sandbox.
import { existsSync, readFileSync } from "node:fs";
import Module from "node:module";
import { dirname, join } from "node:path";
import { inspect } from "node:util";
import { trackFileAccess } from "./file-access.mjs";
import { FileRun, serve } from "./file-run.mjs";
import { observe, trackLeftovers } from "./leftovers.mjs";
import { isCounted, withCounters } from "./line-counters.mjs";
import { namesIn } from "./mocha-probe.mjs";
import { Sandbox } from "./sandbox.mjs";

/** @import { Suite } from "mocha" */
/** @import { FileResult, Job } from "./file-run.mjs" */
/** @import { Invocation } from "./recording.mjs" */

serve({ start, begin() {}, run, end: () => [] });

/** @type {Invocation} */
let invocation;
/** @type {NodeJS.Require} */
let require;
/** @type {any} */
let Mocha;
/** @type {(modules: string[]) => Promise<object>} */
let handleRequires;
/** @type {Sandbox} */
let sandbox;

/** @param {Invocation} recorded */
async function start(recorded) {
  invocation = recorded;
  process.argv = [invocation.node, invocation.script, ...invocation.arguments];
  Error.stackTraceLimit = Infinity;
  require = Module.createRequire(invocation.library);
  Mocha = (await import(invocation.library)).default;
  /** @param {string} path */
  const own = (path) =>
    require(existsSync(new URL(`${path}.cjs`, invocation.library)) ? `${path}.cjs` : path);
  own("./lib/nodejs/esm-utils").requireOrImport = load;
  ({ handleRequires } = own("./lib/cli/run-helpers"));
  trackLeftovers();
  trackFileAccess();
  // Its first use defines a global that cannot be deleted.
  void globalThis.Response;
  for (const method of ["register", "registerHooks"].filter((name) => name in Module)) {
    observe(Module, method, { before: () => (Sandbox.tainted ||= sandbox !== undefined) });
  }
}

/**
 * Mocha would also `require` an ES module, which Node could then never forget.
 *
 * @param {string} id
 */
async function load(id) {
  const path = require.resolve(id);
  const isEsModule = /\.m[jt]s$/.test(path) || (!/\.c[jt]s$/.test(path) && isInEsPackage(path));
  const exports = isEsModule ? await import(sandbox.imports.url(path)) : require(path);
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

/**
 * @param {unknown} _file
 * @param {Job} job
 * @returns {Promise<FileResult>}
 */
async function run(_file, job) {
  const current = new FileRun(job);
  sandbox = new Sandbox("mocha", []);
  sandbox.imports.transform = (path, code) => {
    current.loads(path);
    return isCounted(job, path) ? counted(path, code) : code;
  };
  if (!Module.registerHooks) {
    current.losesTrack();
  }
  const classes = [Mocha.Context, Mocha.Runnable, Mocha.Runner, Mocha.Suite, Mocha.Test, Module];
  const extensible = [Mocha, Mocha.interfaces, Module, require.extensions];
  sandbox.enter([...extensible, ...classes.map(({ prototype }) => prototype)]);
  const { options } = invocation;
  /** @type {any} */
  let mocha;
  try {
    const plugins = await handleRequires(options.require);
    const fresh = { rootHooks: undefined, globalSetup: [], globalTeardown: [], ...plugins };
    mocha = new Mocha({ ...options, ...fresh, bail: false, reporter: function () {} });
    mocha.files = [...options.files];
    await mocha.loadFilesAsync();
    await runTests(mocha, current);
  } catch (error) {
    current.fails(describe(error));
  }
  if (!options.exit && !current.isOver) {
    await sandbox.leftovers.awaitTimers();
  }
  current.testsEnd();
  const { lingers, ...aftermath } = await sandbox.leave(current, () =>
    mocha?._previousRunner?.dispose(),
  );
  const doubt = lingers && !options.exit ? "a test leaves a timer or a handle open" : undefined;
  return current.finish({ ...aftermath, doubt });
}

/**
 * @param {any} mocha with its files loaded
 * @param {FileRun} current
 */
async function runTests(mocha, current) {
  const nameOf = namesIn(mocha.suite, invocation.folder);
  const wanted = current.job.wanted && new Set(current.job.wanted);
  /** @param {Suite} suite */
  const prune = (suite) => {
    suite.tests = suite.tests.filter((test) => wanted?.has(nameOf(test)) ?? true);
    suite.suites.forEach(prune);
  };
  prune(mocha.suite);
  /** @type {any} */
  let running;
  const ended = new Set();
  /** @type {(count: number) => void} */
  let finish = () => {};
  const runner = mocha.run((/** @type {number} */ count) => finish(count));
  runner.on("test", (/** @type {any} */ test) => current.testStarts([nameOf((running = test))]));
  runner.on(
    "pass",
    (/** @type {any} */ test) => ended.add(test) && current.testEnds([nameOf(test)]),
  );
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
  if ((await new Promise((resolve) => (finish = resolve))) > 0 && !current.failed) {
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
