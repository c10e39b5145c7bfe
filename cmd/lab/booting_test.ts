import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { inSandbox } from "../../tools/testing/sandbox.ts";

/** All of its files are one line of JSON, in the first sectors. */
const FILE_SYSTEM = `import { decodeText, encodeText, SystemError } from "nachos";
export default function* (device) {
  const sectors = [0, 1, 2, 3], bytes = new Uint8Array(512);
  yield* device.read(sectors, bytes);
  const files = JSON.parse(decodeText(bytes).replaceAll("\\0", "") || "{}");
  const find = (path) => { if (!(path in files)) throw new SystemError("ENOENT"); return encodeText(files[path]); };
  const stat = (path) => ({ kind: "file", number: 1, size: find(path).length, links: 1, protection: 7 });
  return {
    root: 0,
    *create(_, path) { files[path] = ""; },
    *remove(_, path) { find(path); delete files[path]; },
    *stat(_, path) { return stat(path); },
    *readDir() { return Object.keys(files); },
    *mkdir() { device.read([0], new Uint8Array(128)); },
    *open(_, path) {
      find(path);
      return {
        *read(at, length) { return find(path).slice(at, at + length); },
        *write(_, data) { files[path] += decodeText(data); return data.length; },
        *stat() { return stat(path); },
        *close() {},
      };
    },
    *unmount() { bytes.fill(0).set(encodeText(JSON.stringify(files))); yield* device.write(sectors, bytes); },
  };
}`;

Deno.test(
  "--lab boots on a student's file system, which gets an image of its own and never one of ours",
  inSandbox(async (box) => {
    const steps = [{ name: "boots", title: "", points: 1, cases: [{ run: ["echo"] }] }];
    box.write("lab/lab.json", JSON.stringify({ name: "fs", title: "", parts: { fileSystem: "fs.ts" }, steps }));
    box.write("work/nachos-lab.json", '{ "lab": "../lab" }');
    box.write("work/fs.ts", FILE_SYSTEM);
    box.write("host", "hello\n");
    assertEquals(await box.ok("--lab", "work", "-f", "-cp", "host", "a", "-cp", "host", "b", "-l"), "a\nb\n");
    assertEquals(await box.ok("--lab", "work", "-r", "a", "-l", "-p", "b"), "b\nhello\n");
    assertEquals(await box.ok("shell", "--lab", "work", "-c", "cat b | wc -c"), "6\n");
    const measured = await box.run(["run", "--lab", "work", "--stats", "--report", "report.json", "cat", "b"]);
    assertEquals(measured.status, 0);
    assertStringIncludes(measured.stderr, "Audit: no frame, swap or descriptor leaked\n");
    for (const search of [["explore", "--runs", "3"], ["sweep", "--seeds", "3"]]) {
      await box.ok(...search, "--lab", "work", "cat", "b");
    }

    const forgot = await box.run(["run", "--lab", "work", "mkdir", "d"]);
    assertEquals(forgot.status, 122);
    assertStringIncludes(forgot.stderr, "a yield* is missing\n  at fs.ts:14  *mkdir()");

    await box.ok("-f", "-cp", "host", "kept");
    const before = box.read("DISK_0");
    assertStringIncludes((await box.run(["run", "--lab", "work", "--disk", "DISK_0", "ls"])).stderr, "wipe out");
    assertEquals(box.read("DISK_0"), before);
  }),
);

Deno.test(
  "--lab gives each boot fresh modules, and takes no second pager",
  inSandbox(async (box) => {
    await box.ok("-f");
    await box.ok("lab", "new", "paging", "work");
    const pager = 'let boots = 0;\nexport default () => (console.log("boot", ++boots), { victim: () => 0 });';
    box.write("work/pager.ts", pager);
    const sweep = await box.run(["sweep", "--lab", "work", "--seeds", "3", "work", "search"]);
    assertMatch(sweep.stderr, /^(boot 1\n){3,}$/);
    const both = await box.run(["run", "--lab", "work", "--pager", "fifo", "work"]);
    assertStringIncludes(both.stderr, "leave out either --lab or --pager");
  }),
);
