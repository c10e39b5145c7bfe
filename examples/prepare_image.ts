// Prepares the image for a lab: the shell, a folder with a handout and some data, and a program to try.
//
//   deno run --allow-write examples/prepare_image.ts lab.img
//   nachos shell --disk lab.img -c "cd /lab && sum < numbers"
import { compile, Disk } from "../mod.ts";

const SUM = `
  #include <stdio.h>
  #include <stdlib.h>
  int main(void) {
    char line[20];
    int sum = 0;
    while (fgets(line, sizeof line, stdin)) sum += atoi(line);
    printf("%d\\n", sum);
  }`;

const disk = Disk.format({ size: "256K", system: true });
disk.mkdir("/lab");
disk.writeTextFile("/lab/handout", "Try: sum < numbers\n", { mode: 4 });
disk.writeTextFile("/lab/numbers", Array.from({ length: 100 }, (_, index) => `${index + 1}\n`).join(""));
disk.writeFile("/bin/sum", compile(SUM));

const [path = "lab.img"] = Deno.args;
Deno.writeFileSync(path, disk.bytes());
console.log(`${path}: ${disk.readDir("/", { recursive: true }).length} names, ${disk.space().free} bytes free`);
