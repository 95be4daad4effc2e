import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";

/**
 * Tells which compiled files are out of date. A mutant's own files are not the only ones: a build
 * rewrites its outputs, and a framework writes inline snapshots into test files.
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

  /** @param {string[]} paths that are to be stale next time, whatever they hold */
  spoil(paths) {
    for (const path of paths) {
      this.#files.set(path, { stat: "", digest: "" });
    }
  }

  /**
   * The files whose content differs from that at the last call.
   *
   * @param {string[]} changed files to read in any case, since an edit can keep size and mtime
   */
  stale(changed) {
    this.spoil(changed.filter((path) => !this.#files.has(path)));
    const suspects = new Set([...changed, ...this.#lastChanged]);
    this.#lastChanged = changed;
    const stale = [];
    for (const [path, known] of this.#files) {
      const now = stat(path);
      if (now !== known.stat || suspects.has(path)) {
        const entry = { stat: now, digest: digest(path) };
        this.#files.set(path, entry);
        if (entry.digest !== known.digest) {
          stale.push(path);
        }
      }
    }
    return stale;
  }
}

/** @param {string} path */
function stat(path) {
  const status = statSync(path, { throwIfNoEntry: false });
  return status ? `${status.ino} ${status.size} ${status.ctimeMs}` : "missing";
}

/** @param {string} path */
export function digest(path) {
  return statSync(path, { throwIfNoEntry: false })?.isFile()
    ? createHash("sha1").update(readFileSync(path)).digest("hex")
    : "missing";
}
