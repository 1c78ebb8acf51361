import { inspect } from 'node:util';

/** `allowed` handles the few uses that have an answer, and calls `refuse` for the rest. */
export function placeholder(
  text: () => string,
  refuse: () => never,
  allowed: ProxyHandler<object> = {},
  callable = false,
): object {
  const target = Object.assign(callable ? function () {} : {}, { [inspect.custom]: () => `<${text()}>` });
  return new Proxy(target, {
    set: refuse,
    has: refuse,
    ownKeys: refuse,
    deleteProperty: refuse,
    defineProperty: refuse,
    getPrototypeOf: refuse,
    apply: refuse,
    construct: refuse,
    ...allowed,
    get(_, key, self) {
      // Promises and printers probe for these.
      if (key === 'then' || key === Symbol.toStringTag || key === inspect.custom) return Reflect.get(target, key);
      return allowed.get ? allowed.get(target, key, self) : refuse();
    },
  });
}
