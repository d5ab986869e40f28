// The build gives this to the debug adapter's library, in place of Node's module.

export const { URL } = globalThis;
