// Cases in which one thread makes calls, and the model knows every answer.
import { type Call, type Mix, Model, randomCalls } from "nachos/files";
import { type Kit, Random } from "nachos/lab";
import { REMOUNT, type Script, Session } from "./session.ts";

const RANDOM_SCRIPTS = 12, RANDOM_CALLS = 30;
const WRONG_ANSWER = Symbol("a wrong answer");

export function scripted(kit: Kit, title: string, ...script: Script): void {
  kit.case(title, () => void new Session(kit).play(script).finish());
}

/** Scripts that are drawn from `mix`, after `first`. One that gets a wrong answer is cut down before it is shown. */
export function atRandom(kit: Kit, mix: Mix, first: readonly Call[] = []): void {
  for (let seed = 1; seed <= RANDOM_SCRIPTS; seed++) {
    kit.case(`random calls, set ${seed}`, () => {
      const calls = randomCalls(new Random(seed), new Model(), 0, RANDOM_CALLS, mix, first);
      const script = withoutIdleCalls([
        ...calls.slice(0, -RANDOM_CALLS / 3),
        REMOUNT,
        ...calls.slice(-RANDOM_CALLS / 3),
      ]);
      if (answersWrongly(kit, script)) new Session(kit).play(shrunk(kit, script)).finish();
    });
  }
}

type Line = Call | typeof REMOUNT;

/** A call on a slot that holds no file, or an open into one that does, never reaches the file system. */
function withoutIdleCalls(script: readonly Line[]): Line[] {
  let model = new Model();
  return script.filter((line) => {
    if (line === REMOUNT) return model = model.remounted();
    if ("slot" in line && model.hasOpen(0, line.slot) === (line.name === "open")) return false;
    return model = model.after(0, line).model;
  });
}

function answersWrongly(kit: Kit, script: Script): boolean {
  const fail = (): never => {
    throw WRONG_ANSWER;
  };
  try {
    new Session(kit, { fail }).play(script).finish();
    return false;
  } catch (error) {
    if (error !== WRONG_ANSWER) throw error;
    return true;
  }
}

function shrunk(kit: Kit, script: Line[]): Line[] {
  for (let index = script.length - 1; index >= 0; index--) {
    const shorter = withoutIdleCalls(script.toSpliced(index, 1));
    if (shorter.length < script.length && answersWrongly(kit, shorter)) script = shorter;
  }
  return script;
}
