// Vitest 3 has another interface to its worker. This drives it as later ones are driven.

/** @import { WorkerHost } from "./vitest-tests.mjs" */

/** @type {WorkerHost} */
let host;

/**
 * @param {string} library the URL of `vitest/node`
 * @param {WorkerHost} given
 * @param {(library: string) => Promise<void>} loadVitest which needs the state of a worker
 */
export async function startWorker(library, given, loadVitest) {
  host = given;
  Object.assign(process, { __tinypool_state__: { workerId: 1 } });
  const { provideWorkerState, runBaseTests, runVitestWorker, unwrapSerializableConfig } =
    await import(new URL("workers.js", library).href);
  /** @type {Promise<void> | undefined} */
  let loaded;
  worker.runTests = async (/** @type {any} */ state) => {
    const { environment, ctx } = state;
    ctx.config = unwrapSerializableConfig(ctx.config);
    /** @param {unknown[]} args */
    const setup = async (...args) => {
      await host.prepare(async () => {
        const { teardown } = await environment.setup(...args);
        return () => teardown(globalThis);
      });
      return { teardown() {} };
    };
    const next = host.adopt({ ...state, environment: { ...environment, setup } });
    next.rpc = new Proxy(host.rpc, { get: (rpc, name) => (name === "fetch" ? fetch : rpc[name]) });
    provideWorkerState(globalThis, next);
    await (loaded ??= loadVitest(library));
    return runBaseTests("run", next);
  };
  return (/** @type {object} */ context) =>
    runVitestWorker({ ...context, worker: import.meta.url });
}

/** @param {unknown[]} args */
async function fetch(...args) {
  const module = await host.rpc.fetch(...args);
  return module.externalize ? { externalize: host.external(module.externalize) } : module;
}

/** @type {(answer: object) => void} */
let answer;

/** What Vitest expects of the module that it is given as a worker. */
const worker = {
  /** @type {unknown} */
  runTests: undefined,
  getRpcOptions: () => ({
    on: (/** @type {typeof answer} */ listener) => (answer = listener),
    post: async (/** @type {any} */ { i, m, a }) =>
      answer({ t: "s", i, r: await host.rpc[m](...a) }),
  }),
};
export default worker;
