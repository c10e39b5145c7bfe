// Signals, sent to the built executable, whose runtime may be an old one. tools/bench/stopping.ts has the times.
import { assert, assertEquals, assertMatch } from "@std/assert";
import { Disk } from "../../mod.ts";
import { buildNachos } from "../build/executable.ts";
import { inSandbox } from "../testing/sandbox.ts";
import { makeFiles, SITUATIONS, stop } from "./stopping.ts";

/** Ten times what is promised. */
const PATIENCE_MS = 5000;

Deno.test("the executable stops", (test) =>
  inSandbox(async (bin) => {
    buildNachos(bin.folder);
    const layOut = makeFiles();

    for (const [index, [name, situation]] of Object.entries(SITUATIONS).entries()) {
      const [signal, killed] = index % 2 ? ["SIGINT", 130] as const : ["SIGTERM", 143] as const;
      await test.step(
        `${name}, on ${signal}`,
        inSandbox(async (box) => {
          layOut(box);
          const { status, stderr } = await stop(bin.folder, box, situation, signal, PATIENCE_MS);
          assert(
            status === 130 || (status === killed && !situation.windsUp),
            `status ${status}: ${stderr.slice(0, 300)}`,
          );
          assertEquals(box.list().filter((name) => name.startsWith(".")), []);
          assertEquals(Disk.fromBytes(box.read(situation.script.includes("big") ? "big" : "DISK_0")).check(), []);
        }),
      );
    }

    await test.step(
      "a sweep prints and reports what it has",
      inSandbox(async (box) => {
        layOut(box);
        const situation = {
          script: "exec nachos sweep --seeds 1e6 --report r.json quick",
          isThere: (_: unknown, seconds: number) => seconds > 2,
        };
        const { status, stdout } = await stop(bin.folder, box, situation, "SIGTERM", PATIENCE_MS);
        const { outcome, ok, runs, groups } = JSON.parse(box.readText("r.json"));
        assertEquals([status, outcome, ok, groups[0].cases.length], [130, "interrupted", false, runs]);
        assertMatch(
          stdout,
          new RegExp(`^${runs} runs: exit[^]*\ninterrupted after ${runs} of 1000000 runs, in 1 group;`),
        );
      }),
    );

    await test.step(
      "a run that would soon have ended by itself does not give 0",
      inSandbox(async (box) => {
        layOut(box);
        // The guest's last instruction follows its input, which comes only once the signal has been sent.
        const script = `mkfifo in out; "$NACHOS" run reader < in > out & exec 3> in 4< out
          read ready <&4; kill $!; echo >&3; wait $!`;
        assertEquals((await box.sh(script, { env: { NACHOS: bin.path("nachos") } })).status, 130);
      }),
    );
  })());
