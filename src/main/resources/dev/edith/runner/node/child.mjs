// The process that edith starts. It speaks the protocol of docs/runner-protocol.md, and leaves the
// tests to a process of its own, so that a crash or an endless loop costs no more than that one.
import { Socket } from "node:net";
import { createInterface } from "node:readline";
import { measure } from "./coverage.mjs";
import { run, send, stop } from "./session.mjs";

const REQUESTS = 3;

/** @param {any} request */
async function answer(request) {
  try {
    const done = request.op === "coverage" ? measure(request.files) : run(request);
    send({ event: "done", ...(await done) });
  } catch (error) {
    console.error(error);
    const reason = (error instanceof Error ? error.message : String(error)).split("\n")[0];
    send({ event: "done", status: "unsupported", reason, restart: true });
  }
}

process.on("exit", stop);
// A socket, unlike a file stream, keeps no thread in a blocking read, which would delay the exit.
createInterface(new Socket({ fd: REQUESTS, readable: true, writable: false }))
  .on("close", () => process.exit(0))
  .on("line", (line) => {
    const request = JSON.parse(line);
    void (request.op === "stop" ? stop() : answer(request));
  });
