// The process that edith starts. It speaks the protocol of docs/runner-protocol.md, and leaves the
// tests to a process of its own, so that a crash or an endless loop costs no more than that one.
import { readFileSync, realpathSync, writeSync } from "node:fs";
import { Socket } from "node:net";
import { createInterface } from "node:readline";
import { ProcessSuite } from "./process-suite.mjs";
import { Session } from "./session.mjs";

/** @import { Invocation } from "./recording.mjs" */

const REQUESTS = 3;
const EVENTS = 4;

const [framework, root, recording, onlyTests] = process.argv.splice(2);

async function openSuite() {
  /** @type {Invocation} */
  const invocation = JSON.parse(readFileSync(recording, "utf8"));
  return framework === "vitest"
    ? (await import("./vitest-suite.mjs")).open(invocation)
    : new ProcessSuite(framework, invocation);
}

/** @param {object} event */
function send(event) {
  const line = Buffer.from(JSON.stringify(event) + "\n");
  for (let at = 0; at < line.length;) {
    at += writeSync(EVENTS, line, at);
  }
}

const session = new Session(openSuite, realpathSync(root), onlyTests === "true", send);

/** @param {any} request */
async function answer(request) {
  try {
    const done = request.op === "coverage" ? session.measure(request.files) : session.run(request);
    send({ event: "done", ...(await done) });
  } catch (error) {
    console.error(error);
    const reason = (error instanceof Error ? error.message : String(error)).split("\n")[0];
    send({ event: "done", status: "unsupported", reason, restart: true });
  }
}

// A socket, unlike a file stream, keeps no thread in a blocking read, which would delay the exit.
createInterface(new Socket({ fd: REQUESTS, readable: true, writable: false }))
  .on("close", () => process.exit(0))
  .on("line", (line) => {
    const request = JSON.parse(line);
    void (request.op === "stop" ? session.stop() : answer(request));
  });
