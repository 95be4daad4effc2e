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

/**
 * Notes the own properties of some objects.
 *
 * @param {object[]} objects
 * @param {(key: string | symbol) => boolean} isExempt for what belongs to the framework
 * @returns {() => boolean} puts the properties back, and says whether that was possible. It calls
 *   no method of a built-in object, since any may be missing.
 */
export function snapshot(objects, isExempt = () => false) {
  const saved = [...new Set(objects)].map((object) => {
    const properties = Object.setPrototypeOf(Object.getOwnPropertyDescriptors(object), null);
    return { object, properties, keys: ownKeys(properties), extensible: isExtensible(object) };
  });
  return () => {
    let restored = true;
    let touched = false;
    for (let i = 0; i < saved.length; i++) {
      const { object, properties, keys, extensible } = saved[i];
      restored &&= extensible === isExtensible(object);
      for (let k = 0; k < keys.length; k++) {
        const property = properties[keys[k]];
        if (!isSame(getOwnPropertyDescriptor(object, keys[k]), property) && !isExempt(keys[k])) {
          touched = true;
          restored = defineProperty(object, keys[k], property) && restored;
        }
      }
      const present = ownKeys(object);
      for (let k = 0; k < present.length; k++) {
        if (!(present[k] in properties) && !isExempt(present[k])) {
          touched = true;
          restored = deleteProperty(object, present[k]) && restored;
        }
      }
    }
    if (touched) {
      syncBuiltinESMExports();
    }
    return restored;
  };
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
