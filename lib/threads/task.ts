/** Work that may give up the CPU. Call it with `yield*`: without that, it never runs. */
export type Task<T = void> = Generator<void, T, void>;

/** A task that has nothing left to do. */
export const NOTHING_TO_DO: Task = (function* (): Task {})();
