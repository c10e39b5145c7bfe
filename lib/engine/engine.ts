// What only makes the host fast. Nothing in the simulated machine can tell whether it is there.
import type { Engine } from "../kernel/host.ts";
import type { MachineOptions } from "../kernel/options.ts";
import { LoneDisk } from "./lone_disk.ts";
import { RunAhead } from "./run_ahead.ts";
import { TranslatingCpu } from "./translator/translating_cpu.ts";

/** `hasOwnChooser` is whether anything but the standard chooser makes the choices. */
export function engineFor(options: MachineOptions, hasOwnChooser: boolean): Engine | undefined {
  const { translate = "hot", scheduler = "round-robin", parts, onEvent, powerCutAfter } = options;
  if (translate === "off") return undefined;
  // Running ahead takes the turns of round-robin for granted, and leaves out switches that a listener is told of.
  const isRoundRobin = scheduler === "round-robin" && parts?.scheduler === undefined && !hasOwnChooser;
  const runAhead = isRoundRobin && onEvent === undefined ? new RunAhead() : undefined;
  // So does the short cut to the disk, which also knows the standard locks, and that every request is answered.
  const skipsDriver = runAhead !== undefined && parts === undefined && powerCutAfter === undefined;
  return {
    newCpu: (physical) => new TranslatingCpu(physical, translate),
    diskFor: (driver, timeSharing) => skipsDriver ? new LoneDisk(driver, timeSharing) : driver,
    sliceBegins(thread, system): void {
      if (!system.watchers.areStepping) runAhead?.attempt(thread, system);
    },
  };
}
