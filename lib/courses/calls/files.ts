// Files and directories.
import { OPEN_MODES, SYSTEM_CALLS, type SystemCallName } from "../../abi/system_calls.ts";
import type { Signature } from "../../exe/signature.ts";
import { DONE } from "../../kernel/calls/handler.ts";
import { concatBytes, viewOf } from "../../support/bytes.ts";
import { type Errno, refusal, SystemError } from "../../support/errno.ts";
import { encodeText } from "../../support/text.ts";
import type { Task } from "../../threads/task.ts";
import { type Form, form, givingZero, isCalled, type Neighbours, same, type Serve } from "../form.ts";
import { pairs } from "../names.ts";
import { LENT } from "../run_state.ts";
import type { Service } from "../service.ts";

const { RO, RW } = OPEN_MODES;
const READ_AND_WRITE = SYSTEM_CALLS.Create.impliedSecond!;
const STATUS_BYTES = 20;
const SIZE_OFFSET = 8;

const DIRECTORY = "dir directory";
const OPEN = "open openfile fileopen";
const READ = "read readfile fileread";
const WRITE = "write writefile filewrite";
const CLOSE = "close closefile fileclose";
const SEEK = "seek seekfile fileseek";
const REMOVE = `remove delete rm ${pairs("remove delete", "file")}`;
const MKDIR = `mkdir ${pairs("create make", DIRECTORY)}`;
const RMDIR = `rmdir ${pairs("remove delete", DIRECTORY)}`;
const LIST = `ls list ${pairs("list ls print", DIRECTORY)}`;

/** A course with `creat` follows UNIX in its results too. */
export const isLikeUnix = (_: Signature, course: Neighbours): boolean => course.has("creat");

const hasLength = (signature: Signature): boolean => isCalled(signature, 1, /len|size/);
const hasType = (signature: Signature): boolean => isCalled(signature, 1, /type|^$/);
const isUntyped = ({ parameters }: Signature): boolean => parameters.some(({ type }) => type === "any");
const ofOpen = (test: (signature: Signature) => boolean, course: Neighbours): boolean => {
  const signature = course.signatureOf(OPEN);
  return signature?.parameters.length === 2 && !isUntyped(signature) && test(signature);
};

/** If the first way is refused for that reason, takes the second. */
function* orElse(first: Task<number>, code: Errno, second: () => number | Task<number>): Task<number> {
  try {
    return yield* first;
  } catch (error) {
    if (!(error instanceof SystemError) || error.code !== code) throw error;
  }
  const answer = second();
  return typeof answer === "number" ? answer : yield* answer;
}

const create: Serve = (service, name) => service.real("Create", name, READ_AND_WRITE);

function* openWithSize(service: Service, name: number, size: number): Task<number> {
  const id = yield* service.real("Open", name, RW);
  try {
    yield* service.real("Truncate", id, size);
    return id;
  } catch (error) {
    if (error instanceof SystemError) yield* service.real("Close", id);
    throw error;
  }
}

function* createWithSize(service: Service, name: number, size: number): Task<number> {
  if (size < 0) throw refusal("EINVAL", "negative size");
  yield* service.real("Create", name, READ_AND_WRITE);
  try {
    yield* service.real("Close", yield* openWithSize(service, name, size));
    return DONE;
  } catch (error) {
    if (error instanceof SystemError) yield* service.real("Remove", name);
    throw error;
  }
}

function* creat(service: Service, name: number): Task<number> {
  yield* orElse(service.real("Create", name, READ_AND_WRITE), "EEXIST", () => DONE);
  return yield* openWithSize(service, name, 0);
}

function openByType(service: Service, name: number, type: number): Task<number> {
  if (type !== 0 && type !== 1) throw refusal("EINVAL", `type ${type} is not 0 (read and write) or 1 (read only)`);
  return service.real("Open", name, type === 0 ? RW : RO);
}

function* seekOrEnd(service: Service, position: number, id: number): Task<number> {
  return yield* service.real("Seek", position === -1 ? yield* sizeOf(service, id) : position, id);
}

function* sizeOf(service: Service, id: number): Task<number> {
  const status = new Uint8Array(STATUS_BYTES);
  yield* service.lending(status, "FStat", id, LENT);
  return viewOf(status).getInt32(SIZE_OFFSET, true);
}

/** As `lseek`: from the start (0), the position (1) or the end (2). */
function* seekFrom(service: Service, id: number, offset: number, whence: number): Task<number> {
  if (whence < 0 || whence > 2) throw refusal("EINVAL", `whence ${whence} is not 0, 1 or 2`);
  const base = whence === 0 ? 0 : yield* whence === 1 ? service.real("Tell", id) : sizeOf(service, id);
  return yield* service.real("Seek", base + offset | 0, id);
}

/** Prints a name a line. */
function* list(service: Service, path: Uint8Array): Task<number> {
  const start = path.length + 1;
  for (let room = 0;;) {
    const bytes = concatBytes([path, new Uint8Array(1 + room)]);
    const needed = yield* service.lending(bytes, "ReadDir", LENT, LENT + start, room);
    if (needed <= room) {
      yield* service.print(bytes.subarray(start, start + needed).map((byte) => byte || 0x0a));
      return DONE;
    }
    room = needed;
  }
}

const counted = (call: SystemCallName, ...rest: number[]): Serve => (service, name, length) =>
  service.withName(service.counted(name, length), call, ...rest);
const idFirst = (call: SystemCallName): Serve => (service, id, buffer, size) => service.real(call, buffer, size, id);

const BUFFER_FIRST: Partial<Form> = {
  isUsual: true,
  when: (signature, course) => !isUntyped(signature) || !isLikeUnix(signature, course),
};
const NAME = { name: "string" } as const;
const COUNTED_NAME = { name: "source", length: "int" } as const;

const FORMS: readonly Form[] = [
  form("create", NAME, create, { isUsual: true }),
  same("Create", "", { when: (signature) => isUntyped(signature) || isCalled(signature, 1, /prot|perm|mode/) }),
  form("create", COUNTED_NAME, counted("Create", READ_AND_WRITE), {
    when: (signature, course) => isCalled(signature, 1, /len/) || ofOpen(hasLength, course),
  }),
  form("create", { name: "string", size: "int" }, createWithSize),
  form("createfile filecreate", NAME, givingZero(create)),
  form("createfile filecreate", { name: "string", size: "int" }, givingZero(createWithSize)),
  form("creat", NAME, creat),

  form(OPEN, NAME, (service, name) => {
    return orElse(service.real("Open", name, RW), "EACCES", () => service.real("Open", name, RO));
  }, { when: isLikeUnix }),
  form(OPEN, NAME, (service, name) => service.real("Open", name, RW), { isUsual: true }),
  same("Open", "", { when: isUntyped }),
  form(OPEN, { name: "string", mode: "mode" }, (service, name, mode) => service.real("Open", name, mode || RW), {
    when: (signature) => isCalled(signature, 1, /mode/),
  }),
  form(OPEN, COUNTED_NAME, counted("Open", RW), { when: hasLength }),
  form(OPEN, { name: "string", type: "int" }, openByType, { when: hasType }),

  same("Read", READ, BUFFER_FIRST),
  same("Write", WRITE, BUFFER_FIRST),
  form(READ, { id: "int", buffer: "target", size: "int" }, idFirst("Read")),
  form(WRITE, { id: "int", buffer: "source", size: "int" }, idFirst("Write")),
  form(SEEK, { id: "int", position: "int" }, (service, id, position) => service.real("Seek", position, id), {
    when: (signature) => isCalled(signature, 1, /pos|off/),
  }),
  form(SEEK, { position: "int", id: "int" }, seekOrEnd, { when: (_, course) => ofOpen(hasType, course) }),
  same("Seek", SEEK, { isUsual: true }),
  form(`${SEEK} lseek`, { id: "int", offset: "int", whence: "int" }, seekFrom, {
    when: (signature) => isCalled(signature, 1, /pos|off/),
  }),
  form("filesize filelength getfilesize", { id: "int" }, sizeOf),
  form(CLOSE, { id: "int" }, givingZero((service, id) => service.real("Close", id)), { when: isLikeUnix }),
  same("Close", CLOSE, { isUsual: true }),

  form("unlink", NAME, givingZero((service, name) => service.real("Remove", name))),
  form(REMOVE, NAME, (service, name) => {
    return orElse(service.real("Remove", name), "EISDIR", () => service.real("Rmdir", name));
  }, { when: (_, course) => course.has(MKDIR) && !course.has(RMDIR) }),
  same("Remove", REMOVE, { isUsual: true }),
  form(REMOVE, COUNTED_NAME, counted("Remove"), { when: hasLength }),
  same("Rename", pairs("rename move", "file")),

  same("Mkdir", MKDIR),
  same("Rmdir", RMDIR),
  same("Chdir", `cd changedirectorypath ${pairs("change", DIRECTORY)}`),
  form(LIST, { path: "string" }, (service, path) => list(service, encodeText(service.caller.memory.readText(path)))),
  form(LIST, {}, (service) => list(service, encodeText("."))),
];

export const FILE_FORMS: readonly Form[] = FORMS.map((form) => ({ ...form, isAboutFiles: true }));
