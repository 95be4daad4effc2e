// Finds what a test file leaves running. The real command would end it with its process, or wait
// for it; here it must not reach the next file.
import childProcess, { ChildProcess } from "node:child_process";
import { syncBuiltinESMExports } from "node:module";
import { Server } from "node:net";
import timersModule from "node:timers";
import threads from "node:worker_threads";
import { current } from "./file-run.mjs";
import { observe } from "./observe.mjs";

const { clearImmediate, clearTimeout, setImmediate, setTimeout } = globalThis;
const now = performance.now.bind(performance);
const activeResources = process.getActiveResourcesInfo.bind(process);

/** A timer that is due this soon may fire while the real command still stops the process. */
const RACE_MILLIS = 100;
/** Sockets and files that are closing get this long. */
const CLOSING_MILLIS = 50;

/** @typedef {(NodeJS.Timeout | NodeJS.Immediate) & {_destroyed?: boolean}} Timer */

/** @type {Map<Timer, number>} with the time at which each is due */
const timers = new Map();
/** @type {(() => boolean)[]} for each server and process, whether it still runs */
let checks = [];
/** @type {string[]} the active resources that are no leftovers */
let usual = [];
let pruneAt = 1024;

/** Notes the timers, servers and processes that are started from now on. */
export function trackLeftovers() {
  for (const method of ["setTimeout", "setInterval", "setImmediate"]) {
    observe(timersModule, method, { after: (_, timer) => noteTimer(timer) });
    Reflect.set(globalThis, method, Reflect.get(timersModule, method));
  }
  // What is unref'd is no active resource, but it may still hold a port.
  observe(Server.prototype, "listen", { after: (server) => checks.push(() => server.listening) });
  const before = () => (current.spawned = true);
  observe(ChildProcess.prototype, "spawn", {
    before,
    after: (child) => checks.push(() => child.exitCode === null && child.signalCode === null),
  });
  for (const method of ["execSync", "execFileSync", "spawnSync"]) {
    observe(childProcess, method, { before });
  }
  // A thread has counters of its own, which nothing reads.
  threads.Worker = new Proxy(threads.Worker, {
    construct: (...args) => (before(), Reflect.construct(...args)),
  });
  syncBuiltinESMExports();
}

/** @param {any} timer */
function noteTimer(timer) {
  if (timers.set(timer, now() + (timer._idleTimeout ?? 0)).size > pruneAt) {
    timers.forEach((_, each) => each._destroyed && timers.delete(each));
    pruneAt = 2 * timers.size + 1024;
  }
}

/** Lets the event loop turn once, which reports the promises that were rejected unhandled. */
export function turn() {
  return new Promise((resolve) => setImmediate(resolve));
}

/**
 * @param {() => boolean} condition
 * @param {number} deadline
 */
async function waitWhile(condition, deadline) {
  while (now() < deadline && condition()) {
    await new Promise((resolve) => setTimeout(resolve, 1));
    await turn();
  }
}

/**
 * What runs already is not a leftover.
 *
 * @param {string[]} allowed more resources, as `process.getActiveResourcesInfo` names them
 */
export function beginLeftovers(allowed = []) {
  // The first use of each stream opens a handle.
  void [process.stdout, process.stderr];
  timers.clear();
  checks = [];
  usual = [...activeResources(), ...allowed];
}

/** Waits for the timers that keep the process alive, as far as they are due soon. */
export function awaitTimers() {
  const deadline = now() + RACE_MILLIS;
  /** @param {[Timer, number]} entry */
  const isSoon = ([timer, due]) => !timer._destroyed && timer.hasRef() && due < deadline;
  return waitWhile(() => [...timers].some(isSoon), deadline);
}

/**
 * Cancels the timers, and tells the current run what was left.
 *
 * @param {boolean} waits whether the real command would wait for that
 * @returns {Promise<boolean>} whether nothing runs any more
 */
export async function endLeftovers(waits) {
  await turn();
  const pending = [...timers].filter(([timer]) => !timer._destroyed);
  const keepsAlive = pending.some(([timer]) => timer.hasRef());
  for (const [timer, due] of pending) {
    current.races += Number(due < now() + RACE_MILLIS);
    if ("refresh" in timer) {
      clearTimeout(timer);
    } else {
      clearImmediate(timer);
    }
  }
  await waitWhile(hasHandles, now() + CLOSING_MILLIS);
  const isQuiet = !hasHandles();
  if (waits && (keepsAlive || !isQuiet)) {
    current.doubt = "a test leaves a timer or a handle open";
  }
  return isQuiet;
}

function hasHandles() {
  const known = [...usual];
  /** @param {string} kind */
  const isNew = (kind) => !known.includes(kind) || !known.splice(known.indexOf(kind), 1);
  return activeResources().some(isNew) || checks.some((stillRuns) => stillRuns());
}
