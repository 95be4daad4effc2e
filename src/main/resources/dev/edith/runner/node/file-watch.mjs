// Tells which compiled files are out of date. A mutant's own files are not the only ones: a build
// rewrites its outputs, a framework writes inline snapshots into test files, and a test may generate
// a module and then import it.
import crypto from "node:crypto";
import fs from "node:fs";

// Tests replace these.
const { createHash } = crypto;
const { readdirSync, readFileSync, statSync } = fs;
const { now } = Date;

export const MISSING = "missing";

/** @type {Map<string, {status: string, digest: string}>} */
const hashed = new Map();
/** @type {Map<string, string>} the digest of each watched file at the last look */
const seen = new Map();

/** @param {string} path which for a bundler's virtual module may be no path at all */
export function digest(path) {
  const stats = path.includes("\0") ? undefined : statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) {
    return stats?.isDirectory() ? readdirSync(path).join("/") : MISSING;
  }
  const status = `${stats.ino} ${stats.size} ${stats.ctimeMs}`;
  let entry = hashed.get(path);
  if (entry?.status !== status) {
    // Within a tick of the file system's clock, which may count seconds, an edit can keep the status.
    const isSettled = now() - stats.ctimeMs > (stats.ctimeMs % 1000 === 0 ? 2000 : 50);
    const digest = createHash("sha1").update(readFileSync(path)).digest("hex");
    entry = { status: isSettled ? status : "", digest };
    hashed.set(path, entry);
  }
  return entry.digest;
}

/** @param {Iterable<string>} paths that were just loaded */
export function watch(paths) {
  for (const path of paths) {
    seen.set(path, seen.get(path) ?? digest(path));
  }
}

/** @param {string} path whose content is compared with that at the last look, if there was one */
export function hasChanged(path) {
  const before = seen.get(path);
  seen.set(path, digest(path));
  return before !== undefined && before !== seen.get(path);
}

/** @param {string[]} changed files that count as stale also if they were not watched */
export function staleFiles(changed) {
  changed.forEach((path) => seen.set(path, seen.get(path) ?? ""));
  return [...seen.keys()].filter(hasChanged);
}

/**
 * The entries that were used last. Of what is compiled from one file, it keeps enough for the
 * unchanged code and the mutants whose kills wait to be confirmed.
 *
 * @template T
 * @extends {Map<string, T>}
 */
export class Recent extends Map {
  /**
   * @param {string} key
   * @param {T} value
   * @returns {T | undefined} the one that it has displaced
   */
  use(key, value, capacity = 16) {
    this.delete(key);
    const [[oldest, displaced]] = this.set(key, value);
    return this.size > capacity && this.delete(oldest) ? displaced : undefined;
  }
}
