// The process that edith starts. It speaks the protocol of docs/runner-protocol.md, and leaves the
// tests to a process of its own, so that a crash or an endless loop costs no more than that one.
import { readFileSync, realpathSync, writeSync } from "node:fs";
import { Socket } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { Session } from "./session.mjs";

/** @import { Invocation } from "./recording.mjs" */
/** @import { Answer, Suite } from "./session.mjs" */

const REQUESTS = 3;
const EVENTS = 4;
const MIB = 1 << 20;

const [framework, root, recording, onlyTests] = process.argv.splice(2);
const scratch = fileURLToPath(new URL(".", import.meta.url));

async function openSuite() {
  /** @type {Invocation} */
  const invocation = JSON.parse(readFileSync(recording, "utf8"));
  /** @type {{open(invocation: Invocation, scratch: string): Promise<Suite>}} */
  const { open } = await import(`./${framework}-suite.mjs`);
  return open(invocation, scratch);
}

/** @param {object} event */
function send(event) {
  const line = Buffer.from(JSON.stringify(event) + "\n");
  for (let at = 0; at < line.length;) {
    at += writeSync(EVENTS, line, at);
  }
}

const session = new Session(
  openSuite,
  realpathSync(root),
  join(scratch, "survey.json"),
  onlyTests === "true",
);
/** @type {number | undefined} */
let memoryLimit;

/**
 * @param {{op: string, files: string[], changed: string[], tests?: number[], repeat?: boolean}} request
 * @returns {Promise<Answer>}
 */
async function answer(request) {
  try {
    const done =
      request.op === "survey"
        ? await session.survey(request.files, (test) => send({ event: "test", ...test }))
        : await session.run(request.changed, request.tests, request.repeat ?? false);
    const used = process.memoryUsage.rss();
    memoryLimit ??= 2 * used + 256 * MIB;
    return used > memoryLimit ? { ...done, restart: true } : done;
  } catch (error) {
    console.error(error);
    const reason = (error instanceof Error ? error.message : String(error)).split("\n")[0];
    return { status: "unsupported", reason, restart: true };
  }
}

// A socket, unlike a file stream, keeps no thread in a blocking read, which would delay the exit.
const requests = createInterface(new Socket({ fd: REQUESTS, readable: true, writable: false }));
requests.on("close", () => process.exit(0));
for await (const line of requests) {
  send({ event: "done", ...(await answer(JSON.parse(line))) });
}
