// What the host's side owes to a power cut or a kill: to write sectors whole, to sync them, and to read what is left.
import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { compile, Disk } from "../../mod.ts";
import { diskWithFiles } from "../../tools/testing/images.ts";
import { inSandbox, PROJECT_ROOT } from "../../tools/testing/sandbox.ts";
import { withImage } from "./image_file.ts";

/** For each file that `action` writes to, whether it was synced after its last write. */
async function syncedAfterWrites(action: () => Promise<unknown>): Promise<boolean[]> {
  const synced = new Map<Deno.FsFile, boolean>();
  const { writeSync, syncSync, sync } = Deno.FsFile.prototype;
  Object.assign(Deno.FsFile.prototype, {
    writeSync(this: Deno.FsFile, bytes: Uint8Array) {
      synced.set(this, false);
      return writeSync.call(this, bytes);
    },
    syncSync(this: Deno.FsFile) {
      if (synced.has(this)) synced.set(this, true);
      syncSync.call(this);
    },
    async sync(this: Deno.FsFile) {
      await sync.call(this);
      if (synced.has(this)) synced.set(this, true);
    },
  });
  await action().finally(() => Object.assign(Deno.FsFile.prototype, { writeSync, syncSync, sync }));
  return [...synced.values()];
}

Deno.test(
  "an image is synced after its last write, whether changed in place or replaced",
  inSandbox(async (box) => {
    const path = box.path("DISK_0"), bytes = Disk.format().bytes();
    box.write("DISK_0", bytes);
    assertEquals(await syncedAfterWrites(() => withImage(path, "write", (file) => file.writeSector(bytes, 0))), [true]);
    assertEquals(await syncedAfterWrites(() => withImage(path, "write", (file) => file.replace(bytes))), [true]);
  }),
);

Deno.test(
  "reading commands and fsck recover from a power cut in memory",
  inSandbox(async (box) => {
    // Its rename to /outer/renamed is only in the journal.
    const cutOff = Deno.readFileSync(join(PROJECT_ROOT, "testdata/format-1.img"));
    box.write("DISK_0", cutOff);
    assertStringIncludes(await box.ok("ls", "/outer"), "renamed\n");
    assertStringIncludes(await box.ok("fsck"), "clean");
    assertEquals(box.read("DISK_0"), cutOff);
  }),
);

/** A script that runs the command line, and stops at the first page boundary in a write, as a kill -9 can. */
const untilTorn = (args: string[]) => `
  const { writeSync } = Deno.FsFile.prototype;
  Deno.FsFile.prototype.writeSync = function (bytes) {
    const room = 4096 - this.seekSync(0, Deno.SeekMode.Current) % 4096;
    const count = writeSync.call(this, bytes.subarray(0, room));
    return count < bytes.length ? Deno.exit(137) : count;
  };
  const { dispatch } = await import("${new URL("../frame/dispatch.ts", import.meta.url)}");
  Deno.exit(await dispatch("nachos", ${JSON.stringify(args)}));
`;

Deno.test(
  "a kill in the middle of a sector leaves it whole",
  inSandbox(async (box) => {
    const disk = diskWithFiles({ file: "a".repeat(8192) });
    disk.writeFile("rewrite", compile(`char b[8192]; main() { Write(memset(b, 'b', 8192), 8192, Open("file", 2)); }`));
    disk.writeFile("touch", compile(`main() { Create("new", 6); }`));
    box.write("DISK_0", disk.bytes());
    assertEquals((await box.script(untilTorn(["run", "rewrite"]))).status, 137);
    const torn = box.read("DISK_0");
    assertStringIncludes(box.readText("DISK_0"), "b".repeat(124) + "aaaa");

    const contents = await box.ok("cat", "file");
    assertMatch(contents, /^(b{128})+(a{128})+$/);
    assertStringIncludes(await box.ok("fsck"), "clean");
    assertEquals(box.read("DISK_0"), torn);

    // A run that writes mends the file itself.
    await box.ok("run", "touch");
    assertEquals(box.read("DISK_0"), Disk.fromBytes(box.read("DISK_0")).bytes());
    assertEquals(await box.ok("cat", "file"), contents);
  }),
);
