// Stands between a policy and whoever asks it, the kernel or a check, and judges each answer by the rule.
import type { Kit, Parts, PolicyInputs, SchedulingPolicy, Thread } from "nachos/lab";
import { feedbackRule, priorityRule, type Rule, type Standing } from "./rules.ts";

const RULES = { "priority.ts": priorityRule, "feedback.ts": feedbackRule };

export type PolicyFile = keyof typeof RULES;

export interface Setting {
  nameOf(thread: Thread): string;
  /** The lines that say what led to a question. */
  story(): readonly string[];
}

export class Referee implements SchedulingPolicy {
  readonly #policy: SchedulingPolicy;
  readonly #rule: Rule;

  constructor(readonly kit: Kit, file: PolicyFile, inputs: PolicyInputs, readonly setting: Setting) {
    this.#policy = kit.load<Parts["scheduler"]>(file)(inputs);
    this.#rule = RULES[file](inputs);
    if (typeof this.#policy?.pick !== "function" || typeof this.#policy.preempts !== "function") {
      kit.fail({ expected: `the function in ${file} gives an object with pick and preempts`, got: "it does not" });
    }
  }

  pick(threads: readonly Thread[]): Thread {
    const { nameOf } = this.setting;
    const [answer, ranks] = this.#ask(`pick(${this.#list(threads)})`, threads, () => this.#policy.pick([...threads]));
    const mayWin = (at: number): boolean =>
      ranks.every(({ low }, other) => other < at ? low < ranks[at].high : low <= ranks[at].high);
    const at = threads.indexOf(answer);
    if (at >= 0 && mayWin(at)) return answer;
    const best = threads.findIndex((_, index) => mayWin(index));
    const isTie = at >= 0 && ranks[at].high === ranks[best].low;
    return this.kit.fail({
      expected: `${nameOf(threads[best])}, ${isTie ? "the first of those that rank highest" : "which ranks highest"}`,
      got: at >= 0 ? nameOf(answer) : `${shown(answer)}, which is none of the threads in the list`,
    });
  }

  preempts(running: Thread, ready: readonly Thread[], cause: "timer" | "change"): boolean {
    const { nameOf } = this.setting, question = `preempts(${nameOf(running)}, ${this.#list(ready)}, "${cause}")`;
    const ask = (): boolean => this.#policy.preempts(running, [...ready], cause);
    const [answer, [own, ...others]] = this.#ask(question, [running, ...ready], ask);
    const lead = cause === "timer" ? 0 : 1, relation = cause === "timer" ? "at least as high as" : "higher than";
    const rival = others.findIndex(({ low }) => low - own.high >= lead);
    if (answer === false && rival < 0) return answer;
    if (answer === true && others.some(({ high }) => high - own.low >= lead)) return answer;
    const who = rival < 0 ? "false: no ready thread" : `true: ${nameOf(ready[rival])}`;
    return this.kit.fail({ expected: `${who} ranks ${relation} ${nameOf(running)}`, got: shown(answer) });
  }

  #ask<Answer>(question: string, threads: readonly Thread[], ask: () => Answer): [Answer, Standing[]] {
    const { nameOf, story } = this.setting, ranks = this.#rule(threads);
    const facts = threads.map((thread, at) => `  ${nameOf(thread)} ${ranks[at].describe(nameOf)}`);
    this.kit.doing([...story(), `${question}, where`, ...facts].join("\n"));
    const priorities = threads.map(({ priority }) => priority), answer = ask();
    const changed = threads.find(({ priority }, at) => priority !== priorities[at]);
    if (changed === undefined) return [answer, ranks];
    return this.kit.fail({
      expected: "the policy changes no thread",
      got: `it sets the priority of ${nameOf(changed)} to ${changed.priority}`,
      hint:
        "The thread's own priority is needed again once its donors are gone. Work out the rank, and do not store it.",
    });
  }

  #list(threads: readonly Thread[]): string {
    return `[${threads.map(this.setting.nameOf).join(", ")}]`;
  }
}

function shown(answer: unknown): string {
  if (Object.prototype.toString.call(answer) === "[object Generator]") return "a task (a policy's methods have no *)";
  return answer instanceof Object ? "an object" : String(answer);
}
