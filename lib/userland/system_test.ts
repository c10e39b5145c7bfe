import { assert, assertEquals, assertThrows } from "@std/assert";
import { formatTree } from "../image/format.ts";
import { checkImage } from "../image/fsck/mod.ts";
import { SystemError } from "../support/errno.ts";
import { USERLAND_SOURCES } from "./programs.ts";
import { installSystem } from "./system.ts";

const NAMES = "cat chmod cp df echo grep halt head link ls mkdir mv myShell pwd rm rmdir sh unlink wc".split(" ");

function systemVolume() {
  const { volume } = formatTree({});
  installSystem(volume);
  return volume;
}

Deno.test("the system is the shell and the utilities, and leaves 72 KiB of the default disk free", () => {
  const volume = systemVolume();
  assertEquals(volume.readDir("/"), ["bin"]);
  assertEquals(volume.readDir("/bin"), NAMES);
  assertEquals(volume.stat("/bin/myShell").number, volume.stat("/bin/sh").number);
  assert(volume.space().free >= 72 * 1024, `only ${volume.space().free} bytes are free`);
  assertEquals(checkImage(volume.image), []);
});

Deno.test("a refresh rewrites only what differs, and keeps other files", () => {
  const volume = systemVolume();
  const fresh = volume.image.slice();
  assertEquals(installSystem(volume), []);
  assertEquals(volume.image, fresh);

  const shell = volume.readFile("/bin/sh");
  volume.writeFile("/bin/mine", new Uint8Array([1]), 6);
  volume.writeFile("/bin/sh", new Uint8Array([2]), 7);
  volume.chmod("/bin/ls", 6);
  volume.remove("/bin/cat");
  assertEquals(installSystem(volume).sort(), ["/bin/cat", "/bin/ls", "/bin/myShell", "/bin/sh"]);
  assertEquals(volume.readFile("/bin/myShell"), shell);
  assertEquals(volume.readFile("/bin/mine"), new Uint8Array([1]));

  volume.remove("/bin/myShell");
  assertEquals(installSystem(volume), ["/bin/myShell"]);
  assertEquals(volume.stat("/bin/sh").links, 2);
});

Deno.test("a refresh needs no room beyond what the old programs took", () => {
  const volume = systemVolume();
  volume.writeFile("/filler", new Uint8Array(Math.floor(volume.space().free * 0.94)), 6);
  assert(volume.space().free < volume.stat("/bin/sh").size);
  volume.chmod("/bin/sh", 6);
  assertEquals(installSystem(volume), ["/bin/sh", "/bin/myShell"]);
});

Deno.test("a system that cannot be installed leaves the image as it was", () => {
  const obstacles = {
    "disk full: the system takes": (volume) => volume.writeFile("/big", new Uint8Array(100_000), 6),
    "/bin is a file": (volume) => volume.writeFile("/bin", new Uint8Array(), 6),
    "/bin/wc is a directory": (volume) => ["/bin", "/bin/wc"].forEach((path) => volume.mkdir(path)),
  } satisfies Record<string, (volume: ReturnType<typeof systemVolume>) => void>;
  for (const [message, obstruct] of Object.entries(obstacles)) {
    const { volume } = formatTree({});
    obstruct(volume);
    const before = volume.image.slice();
    assertThrows(() => installSystem(volume), SystemError, message);
    assertEquals(volume.image, before);
  }
});

Deno.test("every source file is embedded", () => {
  const sourcesIn = (folder: string): string[] =>
    [...Deno.readDirSync(new URL(folder, import.meta.url))].flatMap(({ name, isDirectory }) =>
      isDirectory ? sourcesIn(`${folder}/${name}`) : /\.[chS]$/.test(name) ? [`${folder}/${name}`] : []
    );
  assertEquals(Object.keys(USERLAND_SOURCES).sort(), ["bin", "selftest"].flatMap(sourcesIn).sort());
});
