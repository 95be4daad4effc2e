// Follows which files the tests read and write, in a coverage run and in a traced one.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { Socket } from "node:net";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { current } from "./file-run.mjs";
import { observe } from "./observe.mjs";

const WRITERS = "appendFile createWriteStream mkdir writeFile";
const COPIERS = "copyFile cp link rename symlink";
const READERS = "access createReadStream exists lstat opendir readFile readdir readlink stat";

/** Compiling and loading modules is accounted for as such. */
const LOADER =
  /node:internal\/modules\/|\/(@jest\/transform|jest-resolve|jest-runtime|source-map-support|vite-node)\/|\/file-watch\.mjs/;

/** To be called before any code of the project takes Node's functions for itself. */
export function trackFileAccess() {
  follow(WRITERS, ([file]) => writes(file));
  follow(COPIERS, ([, copy]) => writes(copy));
  follow(`${READERS} ${WRITERS} ${COPIERS}`, ([file]) => reads(file));
  follow("open", ([file, flags]) =>
    /[wa+]/.test(String(flags).slice(0, 3)) ? writes(file) : reads(file),
  );
  follow("glob", loseTrack);
  observe(Socket.prototype, "connect", { before: loseTrack });
  syncBuiltinESMExports();
}

/** The tests reach files in a way that cannot be followed. */
export function loseTrack() {
  current.read = undefined;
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
  const path = current.written && pathOf(file);
  if (path && !isLoader()) {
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
