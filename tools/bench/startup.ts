// Short commands of the built executable, against an empty program compiled in the same way.
import { join } from "@std/path";
import { inTemporaryFolder } from "../build/executable.ts";
import { builtNachos, emptyProgram } from "./contenders.ts";
import { execute, medianMilliseconds, printRow, times } from "./processes.ts";

const ROUNDS = 41;
const TARGETS: Readonly<Record<string, number | undefined>> = {
  "ls": 1.4,
  "shell -c pwd": 1.8,
  "mkfs new --system": 3,
  "cc hello.c --run": undefined,
};

inTemporaryFolder((folder) => {
  const nachos = builtNachos();
  execute([nachos, "mkfs", "--system"], folder);
  Deno.writeTextFileSync(join(folder, "hello.c"), '#include <stdio.h>\nint main(void) { printf("%d\\n", 1); }\n');
  const commands = Object.keys(TARGETS).map((line) => [line, [nachos, ...line.split(" ")]]);
  const { empty, ...others } = medianMilliseconds<string>(
    { empty: [emptyProgram()], ...Object.fromEntries(commands) },
    folder,
    ROUNDS,
  );
  printRow("an empty program", empty);
  for (const [line, time] of Object.entries(others)) {
    printRow(`nachos ${line}`, time, times(time / empty, "the empty program", TARGETS[line]));
  }
});
