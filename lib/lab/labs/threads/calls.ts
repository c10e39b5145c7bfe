// Calls of the student's primitives, each held to the rules that the handout gives for all of them.
import type { Call, Kit, SearchOptions, Synchronization, Task, World } from "nachos/lab";

/** One schedule, in which a thread keeps the CPU until it sleeps. */
export const UNDISTURBED: SearchOptions = { runs: 1, betweenStatements: false };

export const OWN_STATE = "Keep all state in the object, and none in a static field or a global.";

export class Calls {
  readonly part: Synchronization;

  constructor(readonly kit: Kit, readonly world: World) {
    this.part = kit.parts().synchronization!(world.scheduler);
  }

  maySleep(text: string, start: () => Task): Call {
    return { text, run: () => this.#watch(text, start, true) };
  }

  neverSleeps(text: string, start: () => Task): Call {
    return { text, run: () => this.#watch(text, start, false) };
  }

  withInterruptsOff(call: Call): Call {
    const { scheduler } = this.world;
    return {
      text: `${call.text} with interrupts off`,
      *run(): Task {
        const wereOn = scheduler.disableInterrupts();
        yield* call.run();
        yield* scheduler.restoreInterrupts(wereOn);
      },
    };
  }

  /** The thread only stands for the device: while the handler runs, none is current. */
  inHandler(call: Call): Call {
    const { scheduler } = this.world, { fail } = this.kit;
    return {
      text: `${call.text} from an interrupt handler`,
      *run(): Task {
        const device = scheduler.current;
        scheduler.running = undefined;
        try {
          scheduler.runAtOnce(call.run);
        } catch (error) {
          // The scheduler has tried to pre-empt the handler, and found no thread.
          if (scheduler.interruptsAreOn) {
            fail({ expected: `${call.text} leaves interrupts off, as it found them`, got: "it turns them on" });
          }
          throw error;
        }
        scheduler.running = device;
        yield* scheduler.step();
      },
    };
  }

  *#watch(text: string, start: () => Task, maySleep: boolean): Task {
    const { scheduler } = this.world, { fail } = this.kit;
    const wereOn = scheduler.interruptsAreOn, task = start();
    if (typeof task?.next !== "function") {
      fail({ expected: `${text} gives a task`, got: `it gives ${task}`, hint: "Write a * before the method's name." });
    }
    while (!task.next().done) {
      if (!maySleep && (!wereOn || scheduler.current.state === "waiting")) {
        fail({
          expected: `${text} never sleeps, or lets others run if interrupts were off`,
          got: "it gives up the CPU",
        });
      }
      yield;
    }
    if (scheduler.interruptsAreOn === wereOn) return;
    const [before, after] = wereOn ? ["on", "off"] : ["off", "on"];
    fail({
      expected: `${text} leaves interrupts ${before}, as it found them`,
      got: `they are ${after}`,
      hint: "Every way out of the method must pass restoreInterrupts, with what disableInterrupts gave in this call.",
    });
  }
}
