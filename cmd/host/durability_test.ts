// What the host's side owes to a power cut: to sync what it wrote, and to read an image that was cut off.
import { assertEquals, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { Disk } from "../../mod.ts";
import { inSandbox, PROJECT_ROOT } from "../../tools/testing/sandbox.ts";
import { withImage } from "./image_file.ts";

/** For each file that `action` writes to, whether it was synced after its last write. */
async function syncedAfterWrites(action: () => Promise<unknown>): Promise<boolean[]> {
  const synced = new Map<Deno.FsFile, boolean>();
  const { writeSync, syncSync } = Deno.FsFile.prototype;
  Object.assign(Deno.FsFile.prototype, {
    writeSync(this: Deno.FsFile, bytes: Uint8Array) {
      synced.set(this, false);
      return writeSync.call(this, bytes);
    },
    syncSync(this: Deno.FsFile) {
      if (synced.has(this)) synced.set(this, true);
      syncSync.call(this);
    },
  });
  await action().finally(() => Object.assign(Deno.FsFile.prototype, { writeSync, syncSync }));
  return [...synced.values()];
}

Deno.test(
  "an image is synced after its last write, whether changed in place or replaced",
  inSandbox(async (box) => {
    const path = box.path("DISK_0"), bytes = Disk.format().bytes();
    box.write("DISK_0", bytes);
    assertEquals(await syncedAfterWrites(() => withImage(path, "write", (file) => file.write(0, bytes))), [true]);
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
