// Follows which files the tests change, and in a coverage run or a traced one which they read.
import fs from "node:fs";
import Module, { syncBuiltinESMExports } from "node:module";
import { Socket } from "node:net";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { current } from "./file-run.mjs";
import { observe } from "./observe.mjs";

const WRITERS = "appendFile chmod createWriteStream mkdir rm rmdir truncate unlink writeFile";
const COPIERS = "copyFile cp link rename symlink";
const READERS = "access createReadStream exists lstat opendir readFile readdir readlink stat";
/** It holds the frameworks' caches. */
const SCRATCH = fileURLToPath(new URL(".", import.meta.url));

/** Compiling and loading modules is accounted for as such. */
const LOADER =
  /node:internal\/modules\/|\/(@jest\/transform|jest-resolve|jest-runtime|source-map-support|vite-node)\/|\/file-watch\.mjs/;

/** To be called before any code of the project takes Node's functions for itself. */
export function trackFileAccess() {
  follow(WRITERS, ([file]) => writes(file));
  follow(COPIERS, ([, copy]) => writes(copy));
  follow(`${READERS} ${COPIERS}`, ([file]) => reads(file));
  follow("open", ([file, flags]) =>
    /[wa+]/.test(String(flags).slice(0, 3)) ? writes(file) : reads(file),
  );
  follow("glob", loseTrack);
  observe(Socket.prototype, "connect", { before: loseTrack });
  // An add-on opens files by itself. Under Jest, Node loads it only for the first test file.
  observe(process, "dlopen", { before: loseTrack });
  observe(Module.prototype, "require", { before: ([id]) => /\.node$/.test(id) && loseTrack() });
  syncBuiltinESMExports();
}

/** The tests reach files in a way that cannot be followed. */
export function loseTrack() {
  current.read = undefined;
  current.isPure = false;
}

/**
 * @param {string} names of functions, each of which comes in up to three forms
 * @param {(args: any[]) => void} before
 */
function follow(names, before) {
  for (const name of names.split(" ")) {
    observe(fs, name, { before });
    observe(fs, `${name}Sync`, { before });
    observe(fs.promises, name, { before });
  }
}

/** @param {unknown} file */
function reads(file) {
  const path = current.read && pathOf(file);
  if (path && !path.includes("/node_modules/") && !current.read?.has(path) && !isLoader()) {
    current.read?.add(path);
  }
}

/** @param {unknown} file */
function writes(file) {
  const path = (current.written || current.isPure) && pathOf(file);
  if (path && !path.startsWith(SCRATCH) && !isLoader()) {
    current.isPure = false;
    current.written?.push(path);
  }
}

/** Whether the nearest callers belong to a module loader. */
function isLoader() {
  const frames = String(new Error().stack).split("\n").slice(1);
  const own = /\/(file-access|observe)\.mjs|node:fs|graceful-fs|<anonymous>\)$/;
  return LOADER.test(frames.find((frame) => !own.test(frame)) ?? "");
}

/** @param {unknown} file */
function pathOf(file) {
  const text = typeof file === "number" || typeof file === "function" ? "" : String(file ?? "");
  return text.startsWith("file:///") ? fileURLToPath(text) : text && resolve(text);
}
