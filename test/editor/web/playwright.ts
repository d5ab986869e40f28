import { call, CHAINING, PROPERTIES, STEPS } from './bridge';

// Stands in for Playwright in a web worker. It records each chain of calls, and the runner makes them on the real page.

function chain(steps) {
  const extended = (name, args) => [...steps, { name, args }];
  return new Proxy(
    {},
    {
      get(_, name) {
        if (name === STEPS) return steps;
        if (name === 'then' || typeof name === 'symbol') return undefined;
        if (PROPERTIES.includes(name)) return chain(extended(name));
        if (CHAINING.test(name)) return (...args) => chain(extended(name, args));
        if (name !== 'all') return (...args) => call(extended(name, args));
        return async () =>
          Array.from({ length: await call(extended('count', [])) }, (_, at) => chain(extended('nth', [at])));
      },
    },
  );
}

export const chromium = { connectOverCDP: async () => ({ contexts: () => [{ pages: () => [chain([])] }] }) };
