// Carries Playwright's calls from the suite, in a web worker, to the runner. Both sides are here.

export const STEPS = Symbol('steps');
export const PROPERTIES = ['keyboard', 'mouse'];
export const CHAINING = /^(locator|frameLocator|contentFrame|getBy\w+|first|last|nth|filter|or|and)$/;

const CHANNEL = 'treeloom-tests';

function packed(value) {
  if (value?.[STEPS]) return { $steps: packed(value[STEPS]) };
  if (value instanceof RegExp) return { $pattern: [value.source, value.flags] };
  if (typeof value === 'function') return { $function: String(value) };
  if (Array.isArray(value)) return value.map(packed);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, packed(each)]));
}

let [channel, count] = [undefined, 0];
const waiting = new Map();

export function call(steps) {
  channel ??= Object.assign(new BroadcastChannel(CHANNEL), { onmessage: ({ data }) => waiting.get(data.id)?.(data) });
  const id = ++count;
  channel.postMessage({ id, steps: packed(steps) });
  return new Promise((resolve, reject) =>
    waiting.set(
      id,
      ({ value, error }) => (waiting.delete(id), error === undefined ? resolve(value) : reject(new Error(error))),
    ),
  );
}

/** The runner's side. The page has the worker's origin, and so hears its channel. */
export async function serveCalls(page) {
  const follow = (steps) =>
    steps.reduce((target, { name, args }) => (args ? target[name](...unpacked(args)) : target[name]), page);
  const unpacked = (value) => {
    if (Array.isArray(value)) return value.map(unpacked);
    if (typeof value !== 'object' || value === null) return value;
    if (value.$steps) return follow(value.$steps);
    if (value.$pattern) return new RegExp(...value.$pattern);
    if (value.$function) return new Function(`return ${value.$function}`)();
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, unpacked(each)]));
  };
  await page.exposeFunction('treeloomCall', async (steps) => {
    try {
      const value = await follow(steps);
      return { value: Buffer.isBuffer(value) ? undefined : value };
    } catch (error) {
      return { error: error.message };
    }
  });
  await page.addInitScript(`if (window === top) {
    const channel = new BroadcastChannel('${CHANNEL}');
    channel.onmessage = async ({ data: { id, steps } }) => channel.postMessage({ id, ...(await treeloomCall(steps)) });
  }`);
}
