// `--check`: a watcher that finds memory errors and data races. Until it finds an error it changes nothing of a run.
import { symbolsOf } from "../debug/symbols/symbols.ts";
import type { RunEvent } from "../kernel/events.ts";
import { endWithFault } from "../kernel/process/faults.ts";
import { type Ending, type Process, UserThread } from "../kernel/process/process.ts";
import type { System } from "../kernel/system.ts";
import type { Instruction, Watcher } from "../kernel/watcher.ts";
import type { Access } from "../machine/access.ts";
import { escapeText } from "../support/text.ts";
import { type Finding, placeAt, placeLines, type Remark, siteOf } from "./finding.ts";
import { HappensBefore } from "./happens_before.ts";
import { leaksIn } from "./leaks.ts";
import { ProcessChecks } from "./process_checks.ts";

/** As after SIGTRAP, which no other fault gives. */
const CHECK_FAILED = 133;
/** A run may start faulty programs for ever. */
const MOST_FINDINGS = 1000;

export class Checker implements Watcher {
  readonly findings: Finding[] = [];
  readonly #checks = new WeakMap<Process, ProcessChecks>();
  readonly #order = new HappensBefore();
  readonly #suspected = new WeakSet<Process>();
  #system: System | undefined;

  /** `show` gets whole lines, for standard error. */
  constructor(readonly show: (text: string) => void) {}

  /** It has to be told of the run's events, too. */
  record(event: RunEvent): void {
    this.#order.record(event, this.#system?.scheduler.running?.id);
  }

  processStarted(process: Process, original: Process | undefined, system: System): void {
    this.#system = system;
    const onRace = (race: Remark): void => this.#noteRace(process, race);
    this.#checks.set(process, new ProcessChecks(process, original && this.#checks.get(original), this.#order, onRace));
  }

  beforeInstruction(thread: UserThread, instruction: Instruction, system: System): void {
    const error = this.#checks.get(thread.process)!.instruction(thread, instruction);
    if (error !== undefined) this.#end(thread, error, system);
  }

  copying(process: Process, access: Access, system: System): void {
    const thread = system.scheduler.running;
    if (!(thread instanceof UserThread) || thread.process !== process || process.ending !== undefined) return;
    const error = this.#checks.get(process)!.copy(thread, access);
    if (error !== undefined) this.#end(thread, { ...error, message: `a system call's ${error.message}` }, system);
  }

  processEnding(process: Process, ending: Ending): void {
    const leak = ending.by === "exit" ? leaksIn(process, this.#checks.get(process)!.heap) : undefined;
    if (leak !== undefined) this.#notice(process, leak);
  }

  #end(thread: UserThread, error: Remark, system: System): void {
    const { process } = thread;
    this.#keep(process, { ...error, places: [placeAt(process, "it happened", siteOf(thread)), ...error.places] });
    endWithFault(system, thread, { cause: escapeText(error.message), status: CHECK_FAILED });
    if (error.places.length > 0) this.show(placeLines(error.places));
  }

  /** Only `-g` tells a volatile variable from another, so without it there is no more than a suspicion. */
  #noteRace(process: Process, race: Remark): void {
    if (symbolsOf(process.program.executable).hasLines) return this.#notice(process, race);
    if (this.#suspected.has(process)) return;
    this.#suspected.add(process);
    this.show(
      `nachos: ${escapeText(process.name)}: threads share memory unguarded; build it with -g to check for races\n`,
    );
  }

  #notice(process: Process, remark: Remark): void {
    this.#keep(process, remark);
    this.show(`nachos: ${escapeText(process.name)}: ${escapeText(remark.message)}\n${placeLines(remark.places)}`);
  }

  #keep({ id, name }: Process, remark: Remark): void {
    if (this.findings.length < MOST_FINDINGS) this.findings.push({ ...remark, process: id, program: name });
  }
}
