// Tests replace this.
const { apply } = Reflect;

/**
 * Listens to the calls of a method, if there is one.
 *
 * @param {any} owner
 * @param {string} method
 * @param {{before?(args: any[]): void, after?(self: any, result: any, args: any[]): void}} listener
 */
export function observe(owner, method, { before, after }) {
  owner[method] &&= new Proxy(owner[method], {
    apply(target, self, args) {
      before?.(args);
      const result = apply(target, self, args);
      after?.(self, result, args);
      return result;
    },
  });
}
