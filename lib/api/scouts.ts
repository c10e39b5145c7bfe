// A sweep or a search on several cores. Scouts make its runs ahead of it, and it takes their answers in its own order.
// Any run that they leave unanswered, it makes itself. So its result is the same with any number of scouts, or none.
import type { Steps } from "../support/steps.ts";

/** Tasks and answers are plain data, so they can pass between threads. */
export interface Scout<Task, Answer> {
  /** An answer may leave out what an earlier one of the same scout has told. */
  run(task: Task): Steps<Answer | undefined, unknown>;
}

export interface Scouts<Task, Answer> {
  /** The tasks that come next. They follow all earlier ones, and each scout gets its share in order. */
  plan(count: number, taskAt: (index: number) => Task): void;
  /** Pauses while a scout is at the next task. */
  next(): Steps<Answer | undefined, void>;
}
