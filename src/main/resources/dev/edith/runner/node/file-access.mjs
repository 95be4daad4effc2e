// Follows which files the tests read and write, in a coverage run and in a traced one.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { Socket } from "node:net";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { observe } from "./leftovers.mjs";

const { existsSync } = fs;

/** With the place of the argument that names what it makes. */
const WRITERS = { appendFile: 0, createWriteStream: 0, mkdir: 0, writeFile: 0 };
const COPIERS = { copyFile: 1, cp: 1, link: 1, rename: 1, symlink: 1 };
const READERS = "access createReadStream exists lstat opendir readFile readdir readlink stat";

/** Compiling and loading modules is accounted for as such. */
const LOADER =
  /node:internal\/modules\/|\/(@jest\/transform|jest-resolve|jest-runtime|source-map-support|vite-node)\/|\/file-watch\.mjs/;

/** @type {FileAccess | undefined} */
let current;
let installed = false;

/** To be called before any code of the project takes Node's functions for itself. */
export function trackFileAccess() {
  if (installed) {
    return;
  }
  installed = true;
  /** @type {(name: string, note: (args: any[]) => void) => void} */
  const follow = (name, note) => {
    for (const [owner, method] of /** @type {[any, string][]} */ ([
      [fs, name],
      [fs, `${name}Sync`],
      [fs.promises, name],
    ])) {
      if (owner[method]) {
        observe(owner, method, { before: note });
      }
    }
  };
  for (const [name, place] of Object.entries({ ...WRITERS, ...COPIERS })) {
    follow(name, (args) => current?.writes(args[place]));
  }
  for (const name of [...READERS.split(" "), ...Object.keys(COPIERS)]) {
    follow(name, ([file]) => current?.reads(file));
  }
  follow("open", ([file, flags]) =>
    /[wa+]/.test(String(flags).slice(0, 3)) ? current?.writes(file) : current?.reads(file),
  );
  follow("glob", () => current?.losesTrack());
  observe(Socket.prototype, "connect", { before: () => current?.losesTrack() });
  syncBuiltinESMExports();
}

export class FileAccess {
  /** @type {Set<string> | undefined} */
  #read = new Set();
  /** @type {string[]} */
  #written = [];

  constructor() {
    current = this;
  }

  /** @param {unknown} file */
  reads(file) {
    const path = pathOf(file);
    if (path && !path.includes("/node_modules/") && !this.#read?.has(path) && !isLoader()) {
      this.#read?.add(path);
    }
  }

  /** @param {unknown} file */
  writes(file) {
    const path = pathOf(file);
    if (path && !isLoader()) {
      this.#written.push(path);
    }
  }

  losesTrack() {
    this.#read = undefined;
  }

  /** Since the last call. */
  hasLeftFiles() {
    return this.#written.splice(0).some((path) => existsSync(path));
  }

  /** The files that were read, listed or looked for. */
  end() {
    current = undefined;
    return this.#read && [...this.#read];
  }
}

/** Whether the nearest callers belong to a module loader. */
function isLoader() {
  const frames = String(new Error().stack).split("\n").slice(1);
  const own = /\/(file-access|leftovers)\.mjs|node:fs|graceful-fs|<anonymous>\)$/;
  return LOADER.test(frames.find((frame) => !own.test(frame)) ?? "");
}

/** @param {unknown} file */
function pathOf(file) {
  const text = typeof file === "number" || typeof file === "function" ? "" : String(file ?? "");
  return text.startsWith("file:///") ? fileURLToPath(text) : text && resolve(text);
}
