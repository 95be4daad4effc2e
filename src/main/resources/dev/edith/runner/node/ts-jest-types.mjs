// Unless `isolatedModules` is on, ts-jest checks types across files. So a mutant can cause an error
// in a file that it leaves alone, or change that file's code through a `const enum`.
import { existsSync, readFileSync } from "node:fs";

/** @import { ClassDeclaration, LanguageService } from "typescript" */

/**
 * The private part of ts-jest that holds TypeScript's view of the project.
 *
 * @typedef {object} Compiler
 * @property {LanguageService} _languageService
 * @property {Map<string, string>} _fileContentCache
 * @property {(content: string, path: string) => void} _updateMemoryCache
 */

/** TypeFormatFlags.NoTruncation */
const WHOLE_TYPE = 1;

/** @type {Map<Compiler, Map<string, string>>} with the signatures of the files that have changed */
const compilers = new Map();

/** @param {any} scriptTransformer Jest's, after it has compiled a file */
export function noticeCompilers(scriptTransformer) {
  for (const { transformer } of scriptTransformer._transformCache.values()) {
    const compiler = transformer._compiler?._compilerInstance;
    if (compiler?._languageService && !compilers.has(compiler)) {
      compilers.set(compiler, new Map());
    }
  }
}

/**
 * Tells TypeScript of changed files. ts-jest would do so only when it compiles each, which is after
 * the files that import it, or never if it holds only types.
 *
 * @param {string[]} paths
 * @returns {boolean} whether other files must be compiled again
 */
export function updateTypes(paths) {
  let spreads = false;
  for (const [compiler, signatures] of compilers) {
    const known = paths.filter((path) => compiler._fileContentCache.has(path) && existsSync(path));
    const before = known.map((path) => signatures.get(path) ?? signature(compiler, path));
    known.forEach((path) => compiler._updateMemoryCache(readFileSync(path, "utf8"), path));
    known.forEach((path) => signatures.set(path, signature(compiler, path)));
    spreads ||= known.some((path, i) => signatures.get(path) !== before[i]);
  }
  return spreads;
}

/**
 * What other files can see of this one: its declarations, as for `tsc --incremental`, and the types
 * of private members, which a test can reach as `object["name"]`. Failing that, it is the whole text.
 *
 * @param {Compiler} compiler
 * @param {string} path
 */
function signature({ _languageService: service, _fileContentCache: contents }, path) {
  const program = service.getProgram();
  const source = program?.getSourceFile(path);
  const text = contents.get(path) ?? "";
  if (!program || !source || text.includes("@internal")) {
    return text;
  }
  const declarations = service.getEmitOutput(path, true, true).outputFiles;
  const checker = program.getTypeChecker();
  const members = source.statements
    .flatMap((statement) => /** @type {ClassDeclaration} */ (statement).members ?? [])
    .map((member) =>
      checker.typeToString(checker.getTypeAtLocation(member), undefined, WHOLE_TYPE),
    );
  return declarations.length === 0 ? text : [declarations.at(-1)?.text, ...members].join("\n");
}
