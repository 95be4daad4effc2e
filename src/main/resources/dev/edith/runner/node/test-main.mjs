// Where a test process starts. The child calls what the framework's module exports.
import { connect } from "./calls.mjs";

const [script] = process.argv.splice(2);
// Tests replace this.
const exit = process.exit.bind(process);
/** @type {any} */
let framework;

export const callChild = connect(process, async (method, args) => {
  // The first call loads it, so that the child learns why that fails.
  framework ??= await import(script);
  return framework[method](...args);
});
process.on("disconnect", () => exit(0));
