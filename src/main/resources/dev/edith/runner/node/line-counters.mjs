// Line coverage for a coverage run, or a traced one.
//
// A counter goes before each statement and each expression that is an arrow function's body. It
// stands for the lines of that code, less those of the statements within. V8's own coverage would
// need no parser, but each reading of it walks every script in the process.
import { SourceMap } from "node:module";

/** @typedef {{type: string, start: number, end: number, [key: string]: any}} AstNode */

export const SCRIPT = /\.[cm]?[jt]sx?$/;
/** The global variable that holds them. */
export const COUNTERS = "__edith_lines";

/** The kinds of node that hold a list of statements, with that list's key. */
const STATEMENTS = new Map([
  ["Program", "body"],
  ["BlockStatement", "body"],
  ["StaticBlock", "body"],
  ["SwitchCase", "consequent"],
]);

/**
 * @param {import("./file-run.mjs").Job} job
 * @param {string} path
 */
export function isCounted({ measured, trace }, path) {
  return (
    measured?.includes(path) || (trace && SCRIPT.test(path) && !path.includes("/node_modules/"))
  );
}

/**
 * @param {string} path
 * @param {string} code compiled JavaScript
 * @param {AstNode} program its syntax tree, as ESTree or from Babel
 * @param {any} map its source map, unless it is the source
 */
export function withCounters(path, code, program, map) {
  const lineOf = originalLines(code, map);
  /** @type {Set<number>[]} */
  const counters = [];
  /** @type {{at: number, text: string}[]} */
  const insertions = [];
  const newCounter = (/** @type {Set<number>} */ own) => `__edith_hit(${counters.push(own) - 1})`;

  /**
   * @param {AstNode} node
   * @param {Set<number> | undefined} lines of the counter that stands for it
   */
  function visit(node, lines) {
    const line = lineOf(node.start);
    if (line) {
      lines?.add(line);
    }
    if (node.type === "BlockStatement" && node.body.length === 0 && line) {
      // A function that does nothing has still been entered.
      insertions.push({ at: node.end - 1, text: `;${newCounter(new Set([line]))}` });
    }
    for (const [key, value] of Object.entries(node)) {
      for (const child of [value].flat()) {
        if (typeof child?.type !== "string" || /comments$/i.test(key)) {
          continue;
        }
        const isStatement = STATEMENTS.get(node.type) === key && !child.directive;
        const isBody = node.type === "ArrowFunctionExpression" && key === "body";
        if (isStatement || (isBody && child.type !== "BlockStatement")) {
          const own = new Set();
          const call = newCounter(own);
          insertions.push({ at: child.start, text: isStatement ? `${call};` : `(${call},` });
          visit(child, own);
          insertions.push({ at: child.end, text: isStatement ? "" : ")" });
        } else {
          visit(child, lines);
        }
      }
    }
  }

  visit(program, undefined);
  let result = "";
  let copied = 0;
  for (const { at, text } of insertions.sort((a, b) => a.at - b.at)) {
    result += code.slice(copied, at) + text;
    copied = at;
  }
  const lines = JSON.stringify(counters.map((own) => [...own]));
  // Declarations are hoisted, so they work even where a cycle of imports calls into the module early.
  return `${result}${code.slice(copied)}
var __edith_hits;
function __edith_hit(n) {
  (__edith_hits ??= ((globalThis.${COUNTERS} ??= {})[${JSON.stringify(path)}] ??=
    { hits: new globalThis.Uint8Array(${counters.length}), lines: ${lines} }).hits)[n] = 1;
}`;
}

/**
 * @param {string} code
 * @param {any} map
 * @returns {(offset: number) => number | undefined} the line in the source, from 1
 */
function originalLines(code, map) {
  const starts = [0, ...[...code.matchAll(/\n/g)].map((match) => match.index + 1)];
  const lineAt = new Uint32Array(code.length + 1);
  starts.forEach((start, line) => lineAt.fill(line, start, starts[line + 1]));
  const decoded = map?.mappings ? new SourceMap(map) : undefined;
  return (offset) => {
    const line = lineAt[offset];
    if (!decoded) {
      return line + 1;
    }
    const entry = decoded.findEntry(line, offset - starts[line]);
    // A compiler's own helpers have no mapping, and would get that of the code before them.
    return "originalLine" in entry && entry.generatedLine === line
      ? entry.originalLine + 1
      : undefined;
  };
}
