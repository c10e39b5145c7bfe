// The start-up of the built executable, against an empty program compiled in the same way.
import { inTemporaryFolder } from "../build/executable.ts";
import { buildContenders, execute, medianMilliseconds, printRow } from "./processes.ts";

const ROUNDS = 101;

inTemporaryFolder((folder) => {
  const { nachos, empty } = buildContenders(folder);
  execute([nachos, "mkfs", "--system"], folder);
  const times = medianMilliseconds(
    { empty: [empty], ls: [nachos, "ls"], shell: [nachos, "shell", "-c", "pwd"] },
    folder,
    ROUNDS,
  );
  const ratio = (time: number): string => `${(time / times.empty).toFixed(2)} times the empty program`;
  printRow("an empty program", times.empty);
  printRow("nachos ls", times.ls, ratio(times.ls));
  printRow("nachos shell -c pwd", times.shell, ratio(times.shell));
});
