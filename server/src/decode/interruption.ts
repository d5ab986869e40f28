/** Called now and then during long work. It stops the work by throwing. */
export type Checkpoint = () => void;

export const UNINTERRUPTED: Checkpoint = () => undefined;

/** One input is past a stated limit. The message is for the user; other inputs are still decoded. */
export class LimitError extends Error {}
