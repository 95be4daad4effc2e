// Vitest 3 has another interface to its worker. This drives it as later ones are driven.
import { rpc } from "./vitest-server.mjs";
import { adopt, external, library, loadVitest, prepare } from "./vitest-tests.mjs";

Object.assign(process, { __tinypool_state__: { workerId: 1 } });
const workers = await import(new URL("workers.js", library).href);
/** @type {Promise<void> | undefined} */
let loaded;
/** @type {(answer: object) => void} */
let answer;

/** @param {object} context */
export function runFile(context) {
  return workers.runVitestWorker({ ...context, worker: import.meta.url });
}

/** @param {unknown[]} args */
async function fetch(...args) {
  const module = await rpc.fetch(...args);
  return module.externalize ? { externalize: external(module.externalize) } : module;
}

/** What Vitest expects of the module that it is given as a worker. */
export default {
  getRpcOptions: () => ({
    on: (/** @type {typeof answer} */ listener) => (answer = listener),
    post: async (/** @type {any} */ { i, m, a }) => answer({ t: "s", i, r: await rpc[m](...a) }),
  }),
  /** @param {any} state */
  async runTests(state) {
    const { environment, ctx } = state;
    ctx.config = workers.unwrapSerializableConfig(ctx.config);
    /** @param {unknown[]} args */
    const setup = async (...args) => {
      await prepare(async () => {
        const { teardown } = await environment.setup(...args);
        return () => teardown(globalThis);
      });
      return { teardown() {} };
    };
    const next = adopt({ ...state, environment: { ...environment, setup } });
    next.rpc = new Proxy(rpc, { get: (_, name) => (name === "fetch" ? fetch : rpc[name]) });
    workers.provideWorkerState(globalThis, next);
    // It needs the state of a worker.
    await (loaded ??= loadVitest());
    return workers.runBaseTests("run", next);
  },
};
