// The real command starts from a new process. A warm one must undo what tests did to the objects that
// outlive a test file, or a mutant that no longer installs a polyfill would find it installed.
import { createRequire, syncBuiltinESMExports } from "node:module";

const require = createRequire(import.meta.url);

// Tests replace these.
const { defineProperty, deleteProperty, getOwnPropertyDescriptor, isExtensible, ownKeys } = Reflect;
const { is } = Object;

const CORE_MODULES = `child_process crypto dns events fs fs/promises http https net os path readline
  stream timers timers/promises url util zlib`.split(/\s+/);

/** The classes and namespaces that a `vm` context takes from Node, and does not have of its own. */
const NODE_GLOBALS = `AbortController AbortSignal Buffer Event EventTarget TextDecoder TextEncoder
  URL URLSearchParams crypto performance`.split(/\s+/);

/**
 * Each object, and its prototype or that of its instances.
 *
 * @param {any[]} values
 * @returns {object[]}
 */
function withPrototypes(values) {
  return values
    .flatMap((value) => [value, value?.prototype ?? Object.getPrototypeOf(value ?? {})])
    .filter((value) => Object(value) === value);
}

/** Node's modules and classes. */
export function nodeObjects() {
  const { Server, Socket } = require("node:net");
  return withPrototypes([
    ...CORE_MODULES.map((name) => require(`node:${name}`)),
    ...NODE_GLOBALS.map((name) => Reflect.get(globalThis, name)),
    Server,
    Socket,
  ]);
}

/** `Array`, `Math` and the rest of the language's own. */
export function languageObjects() {
  /** @type {string[]} */
  const names = require("node:vm").runInNewContext("Object.getOwnPropertyNames(globalThis)");
  const builtIn = names.filter((name) => name !== "globalThis" && name !== "console");
  return withPrototypes([
    ...builtIn.map((name) => Reflect.get(globalThis, name)),
    Object.getPrototypeOf(Uint8Array),
  ]);
}

/** The own properties of some objects at one time. */
export class SharedState {
  #objects;
  #isExempt;

  /**
   * @param {object[]} objects
   * @param {(key: string | symbol) => boolean} isExempt for what belongs to the framework
   */
  constructor(objects, isExempt) {
    this.#isExempt = isExempt;
    this.#objects = [...new Set(objects)].map((object) => {
      const keys = ownKeys(object);
      const properties = keys.map((key) => getOwnPropertyDescriptor(object, key) ?? {});
      return { object, keys, properties, extensible: isExtensible(object) };
    });
  }

  /**
   * Puts the properties back. It calls no method of a built-in object, since any may be missing.
   *
   * @returns {boolean} whether that was possible
   */
  restore() {
    let restored = true;
    let touched = false;
    for (let i = 0; i < this.#objects.length; i++) {
      const { object, keys, properties, extensible } = this.#objects[i];
      restored &&= extensible === isExtensible(object);
      for (let k = 0; k < keys.length; k++) {
        if (!isSame(getOwnPropertyDescriptor(object, keys[k]), properties[k])) {
          if (!this.#isExempt(keys[k])) {
            touched = true;
            restored = defineProperty(object, keys[k], properties[k]) && restored;
          }
        }
      }
      const present = ownKeys(object);
      for (let k = 0; present.length !== keys.length && k < present.length; k++) {
        if (!includes(keys, present[k]) && !this.#isExempt(present[k])) {
          touched = true;
          restored = deleteProperty(object, present[k]) && restored;
        }
      }
    }
    if (touched) {
      syncBuiltinESMExports();
    }
    return restored;
  }
}

/**
 * @param {PropertyDescriptor | undefined} now
 * @param {PropertyDescriptor} then
 */
function isSame(now, then) {
  return (
    now !== undefined &&
    is(now.value, then.value) &&
    now.get === then.get &&
    now.set === then.set &&
    now.writable === then.writable &&
    now.enumerable === then.enumerable &&
    now.configurable === then.configurable
  );
}

/**
 * @param {unknown[]} list
 * @param {unknown} item
 */
function includes(list, item) {
  for (let i = 0; i < list.length; i++) {
    if (list[i] === item) {
      return true;
    }
  }
  return false;
}

/** The process's variables, folder and listeners at one time. */
export class ProcessState {
  #variables = { ...process.env };
  #folder = process.cwd();
  #listeners = new Set(listeners().map(({ listener }) => listener));

  restoreVariables() {
    for (const name of Object.keys(process.env)) {
      if (!(name in this.#variables)) {
        deleteProperty(process.env, name);
      }
    }
    for (const [name, value] of Object.entries(this.#variables)) {
      if (process.env[name] !== value) {
        process.env[name] = value;
      }
    }
  }

  restore() {
    this.restoreVariables();
    process.chdir(this.#folder);
    for (const { event, listener } of listeners()) {
      if (!this.#listeners.has(listener)) {
        process.off(event, listener);
      }
    }
  }

  /** Whether no listener has been removed, such as the one that hears the child. */
  get intact() {
    return new Set(listeners().map(({ listener }) => listener)).size === this.#listeners.size;
  }
}

/** @returns {{event: any, listener: any}[]} */
function listeners() {
  /** @type {NodeJS.EventEmitter} */
  const emitter = process;
  return emitter
    .eventNames()
    .flatMap((event) => emitter.listeners(event).map((listener) => ({ event, listener })));
}
