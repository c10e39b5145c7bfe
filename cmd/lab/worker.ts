// The inside of the sandbox. It has no permission at all, and grades one submission.
import { Grader } from "../../lib/lab/grade.ts";
import { LabError } from "../../lib/lab/shapes.ts";
import { chosenSteps, skipped } from "../../lib/lab/steps.ts";
import { hardenRealm } from "../../lib/loader/realm.ts";
import { OptionError } from "../../lib/support/errors.ts";
import type { Job, News } from "./sandbox.ts";

const MOST_BYTES = 512 * 1024 * 1024;

const port = self as unknown as { onmessage(event: MessageEvent<Job>): void; postMessage(news: News): void };

for (const name of ["read", "write", "env", "net", "run", "ffi"] as const) {
  if (Deno.permissions.querySync({ name }).state === "granted") throw new Error(`it has the permission to ${name}`);
}
port.postMessage({ ready: true });

port.onmessage = ({ data: { lab, files, choice, graded, echoesLog } }) => {
  let hasRunOut = false;
  const isOutOfMemory = (): boolean => {
    const { heapUsed, external } = Deno.memoryUsage();
    return hasRunOut = heapUsed + external > MOST_BYTES;
  };
  const onLog = echoesLog ? (line: string): void => port.postMessage({ line }) : undefined;
  hardenRealm();
  try {
    const grader = new Grader(lab, files, { ...choice, onLog, isOutOfMemory });
    for (const step of chosenSteps(lab, choice).slice(graded.length)) {
      graded.push(skipped(step, graded) ?? grader.grade(step));
      port.postMessage({ marks: graded.at(-1)! });
      // What was taken would count against the next step, so that one gets a new worker.
      if (hasRunOut) break;
    }
    port.postMessage({ ended: true });
  } catch (error) {
    if (!(error instanceof LabError || error instanceof OptionError)) throw error;
    port.postMessage({ refusal: error.message, code: error.code });
  }
};
