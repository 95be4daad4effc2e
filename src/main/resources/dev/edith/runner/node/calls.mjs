/**
 * @typedef {{edith: number, method?: string, args?: unknown[], value?: unknown, error?: object}} Call
 * @typedef {Record<string, (...args: any[]) => unknown>} Methods
 */

/** Calls in both directions over a process's IPC channel. Other messages on it are ignored. */
export class Calls {
  #send;
  #methods;
  #lastId = 0;
  /** @type {Map<number, {resolve(value: any): void, reject(error: unknown): void}>} */
  #pending = new Map();

  /**
   * @param {(message: Call) => void} send
   * @param {Methods} methods that the other side may call
   */
  constructor(send, methods) {
    this.#send = send;
    this.#methods = methods;
  }

  /**
   * @param {string} method
   * @param {unknown[]} args
   * @returns {Promise<any>}
   */
  call(method, ...args) {
    return new Promise((resolve, reject) => {
      this.#pending.set(++this.#lastId, { resolve, reject });
      this.#send({ edith: this.#lastId, method, args });
    });
  }

  /** @param {any} message */
  async receive(message) {
    /** @type {Call} */
    const { edith: id, method, args = [], value, error } = message ?? {};
    if (method && id) {
      try {
        this.#send({ edith: id, value: await this.#methods[method](...args) });
      } catch (thrown) {
        const { message = String(thrown), stack, code } = Object(thrown);
        this.#send({ edith: id, error: { message, stack, code } });
      }
      return;
    }
    const caller = this.#pending.get(id);
    this.#pending.delete(id);
    if (error) {
      caller?.reject(Object.assign(new Error(), error));
    } else {
      caller?.resolve(value);
    }
  }

  /** @param {Error} error for the calls that will now get no answer */
  abandon(error) {
    this.#pending.forEach((caller) => caller.reject(error));
    this.#pending.clear();
  }
}
