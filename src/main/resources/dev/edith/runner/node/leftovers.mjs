// Finds what a test file leaves running. The real command would end it with its process, or wait
// for it; here it must not reach the next file.
import childProcess, { ChildProcess } from "node:child_process";
import { syncBuiltinESMExports } from "node:module";
import { Server } from "node:net";
import timersModule from "node:timers";
import threads from "node:worker_threads";

const { clearImmediate, clearTimeout, setImmediate, setTimeout } = globalThis;
const { apply } = Reflect;
const now = performance.now.bind(performance);
const activeResources = process.getActiveResourcesInfo.bind(process);

/** A timer that is due this soon may fire while the real command still stops the process. */
const RACE_MILLIS = 100;
/** Sockets and files that are closing get this long. */
const CLOSING_MILLIS = 50;

/** @typedef {(NodeJS.Timeout | NodeJS.Immediate) & {_destroyed?: boolean}} Timer */

/**
 * With the time at which each is due.
 *
 * @type {Map<Timer, number>}
 */
const timers = new Map();
/** @type {Set<Server>} */
const servers = new Set();
/** @type {Set<ChildProcess>} */
const children = new Set();
let spawned = false;
let pruneAt = 1024;

function forgetFinishedTimers() {
  for (const timer of timers.keys()) {
    if (timer._destroyed) {
      timers.delete(timer);
    }
  }
  pruneAt = 2 * timers.size + 1024;
}

/**
 * @param {any} owner
 * @param {string} method
 * @param {{before?(args: any[]): void, after?(self: any, result: any): void}} listener
 */
export function observe(owner, method, { before, after }) {
  owner[method] = new Proxy(owner[method], {
    apply(target, self, args) {
      before?.(args);
      const result = apply(target, self, args);
      after?.(self, result);
      return result;
    },
  });
}

/** Notes the timers, servers and processes that are started from now on. */
export function trackLeftovers() {
  /** @type {(self: unknown, timer: any) => void} */
  const noteTimer = (_, timer) => {
    if (timers.set(timer, now() + (timer._idleTimeout ?? 0)).size > pruneAt) {
      forgetFinishedTimers();
    }
  };
  for (const method of ["setTimeout", "setInterval", "setImmediate"]) {
    observe(timersModule, method, { after: noteTimer });
    Reflect.set(globalThis, method, Reflect.get(timersModule, method));
  }
  // What is unref'd is no active resource, but it may still hold a port.
  observe(Server.prototype, "listen", { after: (server) => servers.add(server) });
  const before = () => (spawned = true);
  observe(ChildProcess.prototype, "spawn", { before, after: (child) => children.add(child) });
  for (const method of ["execSync", "execFileSync", "spawnSync"]) {
    observe(childProcess, method, { before });
  }
  // A thread has counters of its own, which nothing reads.
  threads.Worker = new Proxy(threads.Worker, {
    construct: (...args) => (before(), Reflect.construct(...args)),
  });
  syncBuiltinESMExports();
}

/** Lets the event loop turn once, which reports the promises that were rejected unhandled. */
export function turn() {
  return new Promise((resolve) => setImmediate(resolve));
}

/** @param {number} millis */
async function sleep(millis) {
  await new Promise((resolve) => setTimeout(resolve, millis));
  await turn();
}

export class Leftovers {
  #resources;

  /**
   * What runs already is not a leftover.
   *
   * @param {string[]} allowed more resources, as `process.getActiveResourcesInfo` names them
   */
  constructor(allowed = []) {
    // The first use of each stream opens a handle.
    void [process.stdout, process.stderr];
    timers.clear();
    servers.clear();
    children.clear();
    spawned = false;
    this.#resources = [...activeResources(), ...allowed];
  }

  /** Waits for the timers that keep the process alive, as far as they are due soon. */
  async awaitTimers() {
    const deadline = now() + RACE_MILLIS;
    /** @param {[Timer, number]} entry */
    const isSoon = ([timer, due]) => !timer._destroyed && timer.hasRef() && due < deadline;
    while (now() < deadline && [...timers].some(isSoon)) {
      await sleep(1);
    }
  }

  /** Whether a process or a thread was started. */
  get spawned() {
    return spawned;
  }

  /**
   * Cancels the timers.
   *
   * @returns {Promise<{timers: number, races: number, handles: boolean}>} how many of them kept the
   *   process alive, how many were about to fire, and whether anything else still runs
   */
  async end() {
    await turn();
    forgetFinishedTimers();
    const left = { timers: 0, races: 0 };
    for (const [timer, due] of timers) {
      left.timers += Number(timer.hasRef());
      left.races += Number(due < now() + RACE_MILLIS);
      if ("refresh" in timer) {
        clearTimeout(timer);
      } else {
        clearImmediate(timer);
      }
    }
    for (const deadline = now() + CLOSING_MILLIS; this.#hasHandles() && now() < deadline;) {
      await sleep(2);
    }
    return { ...left, handles: this.#hasHandles() };
  }

  #hasHandles() {
    const known = [...this.#resources];
    /** @param {string} kind */
    const isNew = (kind) => !known.includes(kind) || !known.splice(known.indexOf(kind), 1);
    return (
      activeResources().some(isNew) ||
      [...servers].some((server) => server.listening) ||
      [...children].some((child) => child.exitCode === null && child.signalCode === null)
    );
  }
}
