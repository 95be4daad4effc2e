import { existsSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { FileWatch, Versions } from "./file-watch.mjs";
import { isCounted, withCounters } from "./line-counters.mjs";
import { TypeCheckers } from "./ts-jest-types.mjs";

/** @import { Config } from "@jest/types" */
/** @import { FileRun } from "./file-run.mjs" */

/** @typedef {{code: string, sourceMapPath: string | null, counted?: Compiled}} Compiled */

/**
 * Takes the place of Jest's cache of compiled modules, which trusts an mtime in whole milliseconds,
 * and keeps every version of a file for ever.
 */
export class Transforms {
  #require;
  #run;
  /** For the modules that change during a run. */
  #watch = new FileWatch();
  #types = new TypeCheckers();
  /**
   * By path, project and options.
   *
   * @type {Map<string, Versions<Compiled>>}
   */
  #compiled = new Map();

  /**
   * @param {NodeJS.Require} require that finds Jest's packages
   * @param {() => FileRun} run the current one
   */
  constructor(require, run) {
    this.#require = require;
    this.#run = run;
  }

  /** @param {Config.ProjectConfig} config of any project */
  async install(config) {
    const transformer = await this.#require("@jest/transform").createScriptTransformer(config);
    const prototype = Object.getPrototypeOf(transformer);
    for (const method of ["transform", "transformAsync"]) {
      prototype[method] = new Proxy(prototype[method], {
        apply: (compile, self, args) =>
          this.#get(self, args[0], args[1], () => Reflect.apply(compile, self, args)),
      });
    }
    prototype.transformJson = new Proxy(prototype.transformJson, {
      apply: (compile, self, args) => {
        this.#run().loads(args[0]);
        return Reflect.apply(compile, self, args);
      },
    });
  }

  /** @param {string[]} stale */
  begin(stale) {
    stale.forEach((path) => this.#watch.hasChanged(path, true));
    for (const key of this.#types.update(stale) ? this.#compiled.keys() : []) {
      if (!key.includes("/node_modules/")) {
        this.#compiled.delete(key);
      }
    }
  }

  /**
   * @param {any} transformer Jest's ScriptTransformer
   * @param {string} path
   * @param {Record<string, unknown>} options
   * @param {() => Compiled | Promise<Compiled>} compile
   */
  #get(transformer, path, options, compile) {
    const run = this.#run();
    run.loads(path);
    if (this.#watch.hasChanged(path)) {
      this.begin([path]);
    }
    const { isInternalModule, supportsStaticESM } = options;
    const key = `${path} ${transformer._config.id} ${isInternalModule} ${supportsStaticESM}`;
    const versions = this.#compiled.get(key) ?? new Versions();
    const version = path.includes("/node_modules/") ? "" : this.#watch.digest(path);
    /** @param {Compiled} compiled */
    const keep = (compiled) => {
      const map = versions.put(version, compiled)?.sourceMapPath;
      // Jest's cache on disk would gain two files for each mutant.
      (map ? [map, map.slice(0, -4)] : []).forEach((file) => rmSync(file, { force: true }));
      this.#compiled.set(key, versions);
      return isCounted(run.job, path)
        ? (compiled.counted ??= this.#counted(path, compiled))
        : compiled;
    };
    const known = versions.get(version);
    if (known) {
      return keep(known);
    }
    transformer._cache.transformedFiles.clear();
    try {
      const compiled = compile();
      return compiled instanceof Promise ? compiled.then(keep) : keep(compiled);
    } finally {
      this.#types.notice(transformer);
    }
  }

  /**
   * @param {string} path
   * @param {Compiled} compiled
   */
  #counted(path, compiled) {
    const { code, sourceMapPath } = compiled;
    const babel = createRequire(this.#require.resolve("@jest/transform"))("@babel/core");
    const { program } = babel.parseSync(code, {
      babelrc: false,
      configFile: false,
      sourceType: "unambiguous",
      parserOpts: { allowReturnOutsideFunction: true, errorRecovery: true },
    });
    const hasMap = sourceMapPath && existsSync(sourceMapPath);
    const map = hasMap ? JSON.parse(readFileSync(sourceMapPath, "utf8")) : undefined;
    return { ...compiled, code: withCounters(path, code, program, map) };
  }
}
