/** Long work that stands still now and then. The library runs it straight through; a host can look around in between. */
export type Steps<Result, Pause = unknown> = Generator<Pause, Result, void>;

export function straightThrough<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The same steps, which give `pause` between them. */
export function* pausingAs<Result, Pause>(pause: Pause, steps: Steps<Result, unknown>): Steps<Result, Pause> {
  for (let step = steps.next();; step = steps.next()) {
    if (step.done) return step.value;
    yield pause;
  }
}
