// Makes each test file load its own copy of the packages that it imports, as it would in a process
// of its own. Otherwise a mutant that no longer configures a package would find it configured.
//
// Node cannot forget an ES module, so each copy gets a URL of its own, by a query that this module's
// `resolve` hook passes on from importer to imported.
import module from "node:module";
import { pathToFileURL } from "node:url";
import { types } from "node:util";

const QUERY = /\?edith=[^?]*$/;

/** These hold the state of the running test, so all must see one copy. */
const FRAMEWORK = /\/node_modules\/(vitest|chai|@vitest\/(?!.*(web-worker|eslint))[^/]+)\//;

const { cache } = module.createRequire(import.meta.url);

/**
 * Both `module.register` and `module.registerHooks` can use this.
 *
 * @param {string} specifier
 * @param {{parentURL?: string}} context
 * @param {(specifier: string, context: any) => any} next
 * @returns {any} a promise if `next` returns one
 */
export function resolve(specifier, context, next) {
  const [query] = context.parentURL?.match(QUERY) ?? [];
  /** @param {{url: string}} resolved */
  const copy = (resolved) =>
    query && isCopied(resolved.url) ? { ...resolved, url: resolved.url + query } : resolved;
  const resolved = next(specifier, context);
  return resolved instanceof Promise ? resolved.then(copy) : copy(resolved);
}

/** @param {string} url */
function isCopied(url) {
  return url.startsWith("file:") && !url.includes("?") && !FRAMEWORK.test(url);
}

let copies = 0;
let hooked = false;

export class FreshImports {
  #query = `?edith=${++copies}`;
  #kept = new Set(Object.keys(cache));

  /**
   * What to import in place of a module that Vite leaves to Node.
   *
   * @param {string} id
   */
  url(id) {
    const url = id.startsWith("/") ? pathToFileURL(id).href : id;
    if (!isCopied(url)) {
      return id;
    }
    if (!hooked) {
      hooked = true;
      if (module.registerHooks) {
        module.registerHooks({ resolve });
      } else {
        module.register(import.meta.url);
      }
    }
    // Vitest tells an ES module by how its URL ends.
    return url + this.#query + (url.endsWith(".mjs") ? ".mjs" : "");
  }

  /**
   * Forgets the CommonJS modules.
   *
   * @returns {{paths: string[], forgotten: boolean}} them, and whether none of them stays loaded
   */
  end() {
    const paths = Object.keys(cache).filter((path) => !this.#kept.has(path));
    let forgotten = true;
    for (const path of paths) {
      // `require` of an ES module takes no query, and an add-on cannot be loaded twice.
      forgotten &&= !types.isModuleNamespaceObject(cache[path]?.exports) && !path.endsWith(".node");
      delete cache[path];
    }
    return { paths, forgotten };
  }
}
