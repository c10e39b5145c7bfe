// The steps about one thread's calls.
import type { Checks } from "nachos/lab";
import { scene } from "./scenes.ts";

const BAD_IDS = "int bad[] = { 3, 127, 128, -1, -2, 0x7fffffff, 0x80000000 };";

export default {
  "console"(kit): void {
    scene(kit, "descriptors 1 and 2 write", `Write("out\\n", 4, 1); Write("error\\n", 6, 2);`);
    scene(kit, "descriptor 0 reads", "Read(buffer, 2, 0); for (i = 0; i < 3; i++) Read(buffer, 99, 0);");
    scene(kit, "each goes only one way", `Write("x", 1, 0); Read(buffer, 1, 1); Read(buffer, 1, 2);`);
    scene(
      kit,
      "no other is open",
      `${BAD_IDS} for (i = 0; i < 7; i++) { Write("x", 1, bad[i]); Read(buffer, 1, bad[i]); }`,
    );
  },

  "create"(kit): void {
    scene(kit, "Create makes an empty file", `Create("new", 6); Create("/d/none", 0); Create("d/all", 7);`);
    scene(kit, "the name must be new", `Create("f", 6); Create("d", 6); Create("", 6); Create("x/y", 6);`);
    scene(kit, "protection is from 0 to 7", `Create("a", 8); Create("b", -1); Create("c", 0644);`);
    scene(kit, "Remove takes a file's name", `Remove("f"); Remove("f"); Remove("d"); Create("f", 4);`);
    scene(kit, "names start at the working directory", `Chdir("d"); Create("f", 6); Create("g", 6); Remove("g");`);
  },

  "open"(kit): void {
    const closing = (title: string, main: string): void => scene(kit, title, { main, closesAll: true });
    closing("Open and Close", `Open("f", RO); Open("f", RW); Open("g", APPEND); for (i = 3; i < 6; i++) Close(i);`);
    closing(
      "Open gives the lowest free descriptor",
      `for (i = 0; i < 4; i++) Open("f", RO);
      Close(3); Close(5); Open("g", RO); Open("g", RO); Open("g", RO);
      for (i = 3; i < 8; i++) Close(i);`,
    );
    closing("0, 1 and 2 are like the others", `Close(0); Close(2); Write("x", 1, 2); Open("f", RO); Close(0);`);
    closing(
      "each mode needs its rights",
      `for (i = 0; i < 8; i += 2) {
        Chmod("f", i);
        for (b = RO; b <= APPEND; b++) if ((a = Open("f", b)) >= 0) Close(a);
      }`,
    );
    closing(
      "what cannot be opened takes no descriptor",
      `Open("f", 0); Open("f", 4); Open("f", -1); Open("x", RW); Open("d", RO); Close(Open("f", RO));`,
    );
    closing("a name starts at the working directory", `Chdir("d"); Open("f", RO); Close(Open("../f", RO));`);
    closing(
      "only what is open can be closed",
      `${BAD_IDS} a = Open("f", RO); Close(a); for (i = 0; i < 7; i++) Close(bad[i]); Write("x", 1, a);`,
    );
    closing(
      "a process has 128 descriptors",
      `for (i = 3; i < 128; i++) Open("f", RO);
      Open("g", RO); Close(77); Open("g", RO);
      for (i = 3; i < 128; i++) Close(i);`,
    );
  },

  "transfer"(kit): void {
    scene(kit, "Read moves on, up to the end", `a = Open("f", RO); for (i = 0; i < 5; i++) Read(buffer, 4, a);`);
    scene(
      kit,
      "Read and Write share the position",
      `a = Open("f", RW); Write("AB", 2, a); Read(buffer, 3, a); Write("CDEFGHIJ", 8, a); Read(buffer, 9, a);`,
    );
    scene(
      kit,
      "each Open has its own position",
      `a = Open("f", RO); b = Open("f", RW);
      Read(buffer, 3, a); Read(buffer, 1, b); Write("XYZ", 3, b); Read(buffer, 3, a);
      Close(a); Read(buffer, 2, Open("f", RO));`,
    );
    scene(
      kit,
      "a short Read moves only so far",
      `a = Open("g", RO); Read(buffer, 99, a); Write("more", 4, Open("g", APPEND)); Read(buffer, 99, a);`,
    );
    scene(
      kit,
      "and leaves the rest of the buffer",
      `Read(buffer, 10, Open("f", RO)); Read(buffer, 10, Open("g", RO)); Write(buffer, 10, 1);`,
    );
    scene(
      kit,
      "a buffer may hold any byte",
      `for (i = 0; i < 256; i++) buffer[i] = 255 - i;
      Write("a\\0b", 3, Open("f", RW)); Write(buffer, 256, Open("g", RW));
      Read(buffer, 9, Open("f", RO)); Read(buffer, 256, Open("g", RO));`,
    );
    scene(kit, "RO does not write", `a = Open("f", RO); Write("x", 1, a); Read(buffer, 2, a);`);
    scene(
      kit,
      "APPEND only writes, and always at the end",
      `a = Open("g", APPEND); b = Open("g", APPEND);
      Read(buffer, 1, a); Write("1", 1, a); Write("22", 2, b); Write("3", 1, a);`,
    );
    scene(
      kit,
      "a file lives on without its name or its rights",
      `a = Open("g", RW); Chmod("g", 0); Remove("g"); Write("X", 1, a); Read(buffer, 9, a);`,
    );
    scene(
      kit,
      "a full disk takes what fits",
      `static char large[40000];
      a = Open("f", RW); Write(large, sizeof large, a); Write("x", 1, a); Remove("g"); Write("end", 3, a);`,
    );
  },

  "seek"(kit): void {
    scene(
      kit,
      "Seek gives the position, and moves there",
      `a = Open("f", RW); Seek(6, a); Read(buffer, 2, a); Seek(2, a); Write("X", 1, a); Seek(0, a); Read(buffer, 99, a);`,
    );
    scene(
      kit,
      "it may pass the end",
      `a = Open("f", RW); Seek(500, a); Read(buffer, 9, a); FStat(a, info); Seek(13, a); Write("X", 1, a);`,
    );
    scene(kit, "but not the start", `a = Open("f", RO); Seek(4, a); Seek(-2, a); Read(buffer, 2, a);`);
    scene(
      kit,
      "a gap that does not fit is refused",
      `a = Open("f", RW); Seek(0x7ffffff0, a); Write("X", 1, a); Read(buffer, 1, a); Seek(1, a); Read(buffer, 1, a);`,
    );
    scene(kit, "APPEND still writes at the end", `a = Open("f", APPEND); Seek(2, a); Write("X", 1, a);`);
    scene(kit, "only a file has a position", "Seek(0, 0); Seek(0, 1); Seek(0, 3); Seek(0, -1); Pipe(ids); Seek(0, 3);");
  },

  "arguments"(kit): void {
    scene(
      kit,
      "names that are not there",
      `char *bad[] = { NOTHING, WILD, (char *)-4 };
      for (i = 0; i < 3; i++) { Create(bad[i], 6); Open(bad[i], RO); Remove(bad[i]); }`,
    );
    scene(
      kit,
      "a name that runs off the end of memory",
      `char *page = (char *)Sbrk(128);
      for (i = 0; i < 128; i++) page[i] = 'n';
      Create(page + 124, 6); Open(page + 124, RO); Remove(page + 124);`,
    );
    const buffers = {
      "a null buffer": "NOTHING, 4",
      "a wild buffer": "WILD, 4",
      "a negative size": "buffer, -1",
      "a huge size": "buffer, 0x7fffffff",
      "a buffer that runs off the end of memory": "end - 12, 20",
    };
    for (const [title, bad] of Object.entries(buffers)) {
      scene(
        kit,
        title,
        `char *end = (char *)Sbrk(128) + 128;
        a = Open("f", RW); Read(${bad}, a); Write(${bad}, a); Read(buffer, 99, a); Read(${bad}, a);
        Pipe(ids); Write("pipe", 4, ids[1]); Read(${bad}, ids[0]); Write(${bad}, ids[1]); Read(buffer, 99, ids[0]);`,
      );
    }
    scene(
      kit,
      "a buffer that is read-only",
      `static const char fixed[512] = { [256] = 'o', 'k' };
      a = Open("f", RW); Read((char *)fixed + 256, 4, a); Write((char *)fixed + 256, 2, a);
      Read(buffer, 99, a); Read((char *)fixed + 256, 4, a);`,
    );
    scene(
      kit,
      "a size of 0 gives 0, and does not wait",
      `a = Open("f", RW); Seek(50, a); Write(buffer, 0, a); Read(buffer, 0, a);
      Pipe(ids); Read(buffer, 0, ids[0]); Write(buffer, 0, ids[1]);`,
    );
    scene(
      kit,
      "but the rest is still checked",
      `a = Open("f", RO); Write(buffer, 0, a); Read(buffer, 0, 9); Read(NOTHING, 0, a); Write(NOTHING, 0, Open("f", RW));`,
    );
  },
} satisfies Checks;
