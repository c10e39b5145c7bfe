import type { Wrong } from "../../../tools/testing/labs.ts";

const ZEROS = "if (position > oldSize) yield* overwrite(header, oldSize, new Uint8Array(position - oldSize));";
const COMMIT = "yield* writeSector(device, JOURNAL_SECTOR, list);";
const COPY =
  "for (const [slot, [, bytes]] of changes.entries()) yield* writeSector(device, JOURNAL_SECTOR + 1 + slot, bytes);";
const HOME = "for (const [sector, bytes] of changes) yield* writeSector(device, sector, bytes);";
const ORPHAN = "new Bitmap(yield* header.transaction.change(ORPHANS_SECTOR)).mark(header.sector);";
const REPLAY = "const [count, ...homes] = shortsOf(yield* readSector(device, JOURNAL_SECTOR));";
const APPEND = `append(bytes: Uint8Array): Task<{ count: number; end: number }> {
    return this.#change(function* (header) {
      const count = yield* writeData(header, header.size, bytes);`;

export default [
  {
    mistake: "a gap is not filled with zeros",
    step: "growth",
    edits: [["open_file.ts", ZEROS, ""]],
    says: "never written",
  },
  {
    mistake: "only whole sectors of a gap are filled with zeros",
    step: "growth",
    edits: [
      ["open_file.ts", "const oldSize = header.size;", "const oldSize = header.size, fresh = oldSize + 127 & ~127;"],
      ["open_file.ts", ZEROS, ZEROS.replaceAll("oldSize", "fresh")],
    ],
    says: "from byte 15",
  },
  {
    mistake: "a sector is written without yield*",
    step: "basics",
    edits: [["open_file.ts", "yield* writeSector(device, sector, data)", "writeSector(device, sector, data)"]],
    says: "open_file.ts:92",
  },
  {
    mistake: "a loop does not advance",
    step: "basics",
    edits: [["open_file.ts", "offset + count), done);\n    done += count;", "offset + count), done);"]],
    says: "is this loop endless?",
  },
  {
    mistake: "every mount formats the disk",
    step: "basics",
    edits: [["file_system.ts", "setUint32(0, MAGIC)", "setUint32(0, MAGIC, true)"]],
    says: "unmount, and mount again",
  },
  {
    mistake: "one of the needed bits is enough",
    step: "protection",
    edits: [["paths.ts", "(header.protection & needed) !== needed", "needed !== 0 && !(header.protection & needed)"]],
    says: "it is refused",
  },
  {
    mistake: "the size is kept in 16 bits",
    step: "large",
    edits: [["file_header.ts", "view.setUint32(4, this.size)", "view.setUint32(4, this.size & 0xffff)"]],
    says: "size 123000",
  },
  {
    mistake: "a block is sought in the first index sector only",
    step: "large",
    edits: [["file_header.ts", "this.indexes[Math.floor(block / PER_INDEX)]", "this.indexes[0]"]],
  },
  {
    mistake: "a name is measured in characters",
    step: "names",
    edits: [["paths.ts", "encodeText(name).length > NAME_BYTES", "name.length > NAME_BYTES"]],
    says: "a name is UTF-8",
  },
  {
    mistake: "each name takes a whole sector",
    step: "names",
    edits: [["directory.ts", "used + needed <= SECTOR_SIZE", "used === 0"]],
    says: "ENOSPC",
  },
  {
    mistake: "remove frees a file that is open",
    step: "open-files",
    edits: [["store.ts", "if (!this.active.has(header.sector)) return", "return"]],
    says: "a removed file lives on",
  },
  {
    mistake: "the first close frees a removed file",
    step: "open-files",
    edits: [["store.ts", "if (--file.openings > 0) return;", ""]],
    says: "until the last close",
  },
  {
    mistake: "index sectors are not freed",
    step: "space",
    edits: [["file_header.ts", "freeMap.clear(index);", "continue;"]],
    says: "free, as before",
  },
  {
    mistake: "a header is not freed",
    step: "space",
    edits: [["file_header.ts", "(yield* freeMapOf(this.transaction)).clear(this.sector);", ""]],
    says: "free, as before",
  },
  {
    mistake: "the last close does not free a removed file",
    step: "space",
    edits: [["store.ts", "if (header.links === 0) yield* freeOrphan(header);", ""]],
    says: "removed while open",
  },
  {
    mistake: "a write that does not all fit stores nothing",
    step: "space",
    edits: [["open_file.ts", "end = Math.min(end, yield* header.largestSize());", ""]],
    says: "123000 bytes or more fit",
  },
  {
    mistake: "rmdir removes a directory with names in it",
    step: "directories",
    edits: [["file_system.ts", 'if (header.isDirectory && header.size > 0) throw new SystemError("ENOTEMPTY");', ""]],
    says: 'rmdir("a/b")',
  },
  {
    mistake: "a removed working directory is still used",
    step: "directories",
    edits: [["file_system.ts", "if (visited) visited.isRemoved = true;", ""]],
    says: "a removed working directory",
  },
  {
    mistake: "a directory that moves keeps its old parent",
    step: "rename",
    edits: [["file_system.ts", "moved.parent = target.directory.sector;", ""]],
    says: "pathOf()",
  },
  {
    mistake: "a directory can move beneath itself",
    step: "rename",
    edits: [["file_system.ts", 'if (above.sector === moved.sector) throw new SystemError("EINVAL");', ""]],
    says: "not beneath itself",
  },
  {
    mistake: "a file that is replaced is not freed",
    step: "rename",
    edits: [["file_system.ts", "if (replaced) yield*", "if (replaced?.isDirectory) yield*"]],
  },
  {
    mistake: "a missing name gives the wrong code",
    step: "shell",
    edits: [["paths.ts", 'undefined) throw new SystemError("ENOENT")', 'undefined) throw new SystemError("EINVAL")']],
    says: "the code EINVAL",
  },
  {
    mistake: "there is no lock on the file system",
    step: "atomic",
    edits: [["store.ts", "yield* this.#lock.acquire();", ""], ["store.ts", "yield* this.#lock.release();", ""]],
    says: "schedule",
  },
  {
    mistake: "read takes no lock",
    step: "atomic",
    edits: [
      ["open_file.ts", "yield* this.file.lock.acquireShared();", ""],
      ["open_file.ts", "yield* this.file.lock.release();", ""],
    ],
    says: "a read sees all of a write or none",
  },
  {
    mistake: "append finds the end before it has the lock",
    step: "atomic",
    edits: [[
      "open_file.ts",
      APPEND,
      `*${APPEND}`.replace("return", "const { size } = yield* this.stat();\nreturn yield*").replace(
        "header.size",
        "size",
      ),
    ]],
    says: "appends",
  },
  {
    mistake: "open enters the table after it has let go of the lock",
    step: "atomic",
    edits: [
      ["file_system.ts", "  open(cwd", "  *open(cwd"],
      [
        "file_system.ts",
        "return this.#at(cwd, path, function* (place) {\n      return new MyOpenFile(store, store.retain(fileAt(place, needed).sector));\n    });",
        "const { sector } = yield* this.#at(cwd, path, function* (place) { return fileAt(place, needed); });\n" +
        "return new MyOpenFile(store, store.retain(sector));",
      ],
    ],
    says: "open against remove",
  },
  {
    mistake: "the lock is released before the commit",
    step: "atomic",
    edits: [[
      "store.ts",
      "yield* transaction.commit();",
      "yield* this.#lock.release(); yield* transaction.commit(); yield* this.#lock.acquire();",
    ]],
  },
  {
    mistake: "read takes the two locks in the other order",
    step: "atomic",
    edits: [[
      "open_file.ts",
      "yield* this.file.lock.acquireShared();",
      "yield* this.store.atomically(() => this.file.lock.acquireShared());",
    ]],
    says: "nobody is left to wake them",
  },
  {
    mistake: "readers do not share a file",
    step: "sharing",
    edits: [["open_file.ts", "acquireShared()", "acquire()"]],
    says: "B waits for the lock on a file",
  },
  {
    mistake: "a read takes the lock on the file system",
    step: "sharing",
    edits: [[
      "open_file.ts",
      "FileHeader.fetch(new Transaction(this.store.device), this.file.sector)",
      "this.store.atomically((transaction) => FileHeader.fetch(transaction, this.file.sector))",
    ]],
    says: "B waits for the lock on the file system",
  },
  {
    mistake: "there is no journal",
    step: "power",
    edits: [["journal.ts", COMMIT, ""]],
    says: "THE POWER GOES",
  },
  {
    mistake: "the list is written before the sectors that it lists",
    step: "power",
    edits: [["journal.ts", `${COPY}\n    ${COMMIT}`, `${COMMIT}\n${COPY}`]],
  },
  {
    mistake: "the free map bypasses the journal",
    step: "power",
    edits: [[
      "journal.ts",
      COPY,
      `if (this.#changed.has(1)) yield* writeSector(device, 1, this.#changed.get(1)!);${COPY}`,
    ]],
    says: "have leaked",
  },
  {
    mistake: "the journal is cleared before the sectors are home",
    step: "power",
    edits: [["journal.ts", HOME, `yield* clearJournal(device); ${HOME}`]],
  },
  {
    mistake: "mount clears the journal before it replays it",
    step: "power",
    edits: [["journal.ts", REPLAY, `${REPLAY} yield* clearJournal(device);`]],
    says: "THE POWER GOES AGAIN",
  },
  {
    mistake: "the new size is committed before the data is written",
    step: "power",
    edits: [[
      "open_file.ts",
      "yield* header.resize(end);",
      "yield* header.resize(end); yield* header.transaction.commit();",
    ]],
    says: "a file grows",
  },
  {
    mistake: "files that were removed while open are not freed after a cut",
    step: "power",
    edits: [["store.ts", ORPHAN, ""]],
    says: "have leaked",
  },
  {
    mistake: "a call that is too large for the journal goes round it",
    step: "power",
    edits: [[
      "journal.ts",
      COPY,
      `if (changes.length > 9) { ${HOME} return; }\n${COPY}`,
    ]],
    says: "a large file is written and removed",
  },
  {
    mistake: "the count of names is one byte",
    step: "rename",
    edits: [["file_header.ts", "view.setUint16(2, this.links);", "view.setUint16(2, this.links & 255);"]],
    says: "links 44",
  },
  {
    mistake: "a loop over sectors never ends",
    step: "power",
    edits: [["journal.ts", "slot < count; slot++", "slot < count;"]],
    says: "endless",
  },
  {
    mistake: "space reads the free map that another call is changing, with no lock",
    step: "atomic",
    edits: [
      [
        "store.ts",
        "const result = yield* work(transaction);",
        "const result = yield* work(this.latest = transaction);",
      ],
      [
        "file_system.ts",
        "return this.store.atomically(function* (transaction) {\n      const free",
        "return ((work) => work(this.store.latest ?? new Transaction(this.store.device)))(function* (transaction) { const free",
      ],
    ],
    says: "space sees all of a call or none",
  },
] satisfies Wrong[];
