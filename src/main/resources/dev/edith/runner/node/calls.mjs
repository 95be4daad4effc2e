/** @typedef {(method: string, args: any[]) => unknown} Handler of a call from the other side */

/**
 * Calls in both directions over a process's IPC channel. Other messages on it are ignored.
 *
 * @param {any} channel this process, or a child of it
 * @param {Handler} handle
 * @returns {(method: string, ...args: unknown[]) => Promise<any>} calls the other side
 */
export function connect(channel, handle) {
  // Tests replace this.
  const send = channel.send.bind(channel);
  /** @type {Map<number, {resolve(value: unknown): void, reject(error: Error): void}>} */
  const pending = new Map();
  let lastId = 0;
  channel.on("message", async (/** @type {any} */ message) => {
    const { edith: id, method, args, value, error } = message ?? {};
    if (id && method) {
      try {
        send({ edith: id, value: await handle(method, args) });
      } catch (thrown) {
        const { message = String(thrown), stack, code } = Object(thrown);
        send({ edith: id, error: { message, stack, code } });
      }
      return;
    }
    if (error) {
      pending.get(id)?.reject(Object.assign(new Error(), error));
    } else {
      pending.get(id)?.resolve(value);
    }
    pending.delete(id);
  });
  channel.on("exit", (/** @type {number} */ code, /** @type {string?} */ signal) => {
    const error = new Error(`the tests' process ended with ${signal ?? `code ${code}`}`);
    pending.forEach((caller) => caller.reject(error));
  });
  return (method, ...args) =>
    new Promise((resolve, reject) => {
      pending.set(++lastId, { resolve, reject });
      send({ edith: lastId, method, args });
    });
}
