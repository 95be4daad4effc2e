import crypto from "node:crypto";
import fs from "node:fs";

// Tests replace these.
const { createHash } = crypto;
const { readFileSync, statSync } = fs;

export const MISSING = "missing";
const KEPT_VERSIONS = 3;

/**
 * Tells which compiled files are out of date. A mutant's own files are not the only ones: a build
 * rewrites its outputs, a framework writes inline snapshots into test files, and a test may generate
 * a module and then import it.
 */
export class FileWatch {
  /** @type {Map<string, {stat: string, digest: string}>} */
  #files = new Map();
  /** @type {string[]} */
  #lastChanged = [];

  /** @param {string[]} paths that were just loaded */
  add(paths) {
    for (const path of paths) {
      if (!this.#files.has(path)) {
        this.#files.set(path, { stat: stat(path), digest: digest(path) });
      }
    }
  }

  /**
   * Of the content when the file was last looked at.
   *
   * @param {string} path
   */
  digest(path) {
    this.add([path]);
    return this.#files.get(path)?.digest ?? "";
  }

  /**
   * The files whose content differs from that at the last call.
   *
   * @param {string[]} changed files to read in any case, since an edit can keep size and mtime
   */
  stale(changed) {
    for (const path of changed.filter((path) => !this.#files.has(path))) {
      this.#files.set(path, { stat: "", digest: "" });
    }
    const suspects = new Set([...changed, ...this.#lastChanged]);
    this.#lastChanged = changed;
    return [...this.#files.keys()].filter((path) => this.hasChanged(path, suspects.has(path)));
  }

  /**
   * Whether the content differs from that at the last look. It never does for a package's file.
   *
   * @param {string} path
   * @param {boolean} suspect whether to read it even if its status is the same
   */
  hasChanged(path, suspect = false) {
    if (!suspect && path.includes("/node_modules/")) {
      return false;
    }
    const known = this.#files.get(path);
    const now = stat(path);
    if (known?.stat === now && !suspect) {
      return false;
    }
    const entry = { stat: now, digest: digest(path) };
    this.#files.set(path, entry);
    return known !== undefined && entry.digest !== known.digest;
  }
}

/**
 * What was compiled from the last few contents of one file. A kill switches back and forth between
 * the mutant and the unchanged code.
 *
 * @template T
 */
export class Versions {
  /** @type {Map<string, T>} the least recently used comes first */
  #all = new Map();

  /** @param {string} version */
  get(version) {
    const value = this.#all.get(version);
    return value && (this.put(version, value), value);
  }

  /**
   * @param {string} version
   * @param {T} value
   * @returns {T | undefined} the one that it has displaced
   */
  put(version, value) {
    this.#all.delete(version);
    const [[oldest, displaced]] = this.#all.set(version, value);
    return this.#all.size > KEPT_VERSIONS && this.#all.delete(oldest) ? displaced : undefined;
  }
}

/** @param {string} path */
function stat(path) {
  const status = statusOf(path);
  return status ? `${status.ino} ${status.size} ${status.ctimeMs}` : MISSING;
}

/** @param {string} path */
export function digest(path) {
  return statusOf(path)?.isFile()
    ? createHash("sha1").update(readFileSync(path)).digest("hex")
    : MISSING;
}

/** @param {string} path which for a bundler's virtual module may be no path at all */
function statusOf(path) {
  return path.includes("\0") ? undefined : statSync(path, { throwIfNoEntry: false });
}
