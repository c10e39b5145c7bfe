// Semaphores, locks and conditions. A program knows each by its id, by its name, or by a variable that holds its id.
import type { SystemCallName } from "../../abi/system_calls.ts";
import { DONE } from "../../kernel/calls/handler.ts";
import { UserLock } from "../../kernel/sync/objects.ts";
import { refusal } from "../../support/errno.ts";
import { decodeText, quoteText } from "../../support/text.ts";
import type { Task } from "../../threads/task.ts";
import { type Form, form, givingZero, isCalled, type Neighbours, same, type Serve, type Takes } from "../form.ts";
import { pairs } from "../names.ts";
import type { Service } from "../service.ts";

type ObjectKind = "semaphore" | "lock" | "condition";

const NOUNS = {
  semaphore: "sem sema semaphore",
  lock: "lock mutex",
  condition: "cond condition cv condvar conditionvariable",
} as const;
const CREATE = { semaphore: "SemCreate", lock: "LockCreate", condition: "CondCreate" } as const;

const creating = (kind: ObjectKind): string => pairs("create new init make alloc allocate open", NOUNS[kind]);
const SEM_WAIT = `p down ${pairs("wait p down acquire", NOUNS.semaphore)}`;
const SEM_SIGNAL = `v up ${pairs("signal post v up release", NOUNS.semaphore)}`;

const MAX_NAMES = 32_768;
const LONGEST_NAME = 4096;

/** The id that the name has, if it has one. The caller then has the object too. */
function find({ caller, state }: Service, kind: ObjectKind, name: string): number | undefined {
  const { id, object } = state.named.get(`${kind} ${name}`) ?? {};
  if (object === undefined) return id;
  return object.references > 0 ? caller.process.syncObjects.share(object) : undefined;
}

function remember({ caller, state: { named } }: Service, kind: ObjectKind, name: string, id: number): number {
  if (named.size >= MAX_NAMES) {
    for (const [key, { object }] of named) if (!object?.references) named.delete(key);
  }
  named.set(`${kind} ${name}`, { id, object: caller.process.syncObjects.byId.get(id) });
  return id;
}

/**
 * Processes that give one name share one object. Where calls go by id, though, many programs give the same label to
 * each of an array of locks: so a process that already has the name gets a new object.
 */
function* createNamed(service: Service, kind: ObjectKind, name: string, value: number): Task<number> {
  const { caller: { process }, state } = service;
  const known = state.named.get(`${kind} ${name}`);
  const hasIt = known !== undefined && (known.object === undefined || process.syncObjects.byId.has(known.id));
  if (hasIt && !goesByName(service.course)) return yield* service.real(CREATE[kind], value);
  return find(service, kind, name) ?? remember(service, kind, name, yield* service.real(CREATE[kind], value));
}

function goesByName(course: Neighbours): boolean {
  return course.signatureOf(`wait acquire ${SEM_WAIT} ${pairs("acquire", NOUNS.lock)}`)?.parameters[0]?.type === "text";
}

function creations(kind: ObjectKind): Form[] {
  const names = creating(kind);
  const value: Takes = kind === "semaphore" ? { value: "int" } : {};
  const named: Serve = (service, name, value) =>
    createNamed(service, kind, service.caller.memory.readText(name), value);
  return [
    same(CREATE[kind], names),
    form(names, { name: "string", ...value }, givingZero(named), { when: (_, course) => goesByName(course) }),
    form(names, { name: "string", ...value }, named),
    form(names, { name: "source", length: "int", ...value }, (service, name, length, value) => {
      return createNamed(service, kind, decodeText(service.counted(name, Math.min(length, LONGEST_NAME))), value);
    }),
    form(names, { variable: "reference", ...value }, function* (service, variable, value): Task<number> {
      service.caller.memory.checkWritable(variable, 4);
      service.caller.memory.writeWords(variable, [yield* service.real(CREATE[kind], value)]);
      return 0;
    }),
  ];
}

function idOfName(service: Service, kind: ObjectKind, address: number): number {
  const name = service.caller.memory.readText(address);
  const id = find(service, kind, name);
  if (id === undefined) throw refusal("ENOENT", `there is no ${kind} ${quoteText(name)}`);
  return id;
}

/** A call on objects of these kinds, in each of the three ways to name them. */
function uses(call: SystemCallName, names: string, kinds: readonly ObjectKind[], more?: Partial<Form>): Form[] {
  const way = (takes: Takes[string], idOf: (service: Service, kind: ObjectKind, argument: number) => number): Form => {
    const serve: Serve = (service, ...args) => {
      const ids = kinds.map((kind, index) => idOf(service, kind, args[index]));
      const [id, lock] = kinds[0] === "lock" ? ids.reverse() : ids;
      // Our signals take no lock, so nothing else would notice a bad one.
      const { syncObjects } = service.caller.process;
      if (lock !== undefined && syncObjects.byId.has(id)) syncObjects.get(lock, UserLock);
      return service.real(call, id, lock);
    };
    return form(names, Object.fromEntries(kinds.map((kind) => [kind, takes])), serve, more);
  };
  const byName = way("string", idOfName);
  const byVariable = way("reference", ({ caller }, _, address) => caller.memory.readWords(address, 1)[0]);
  return [
    way("object", (_, __, id) => id),
    ...[byVariable, byName].map((form) => ({ ...form, serve: givingZero(form.serve) })),
  ];
}

const has = (kind: ObjectKind): Partial<Form> => ({ when: (_, course) => course.has(creating(kind)) });

/** Courses differ on whether the condition or its lock comes first, and only the parameters' names show it. */
function withLock(call: SystemCallName, names: string): Form[] {
  return [
    ...uses(call, names, ["lock", "condition"], { when: (signature) => isCalled(signature, 0, /lock|mutex/) }),
    ...uses(call, names, ["condition", "lock"]),
  ];
}

const CV_SIGNAL = pairs("signal notify", NOUNS.condition);
const CV_BROADCAST = `broadcast ${pairs("broadcast notifyall", NOUNS.condition)}`;

const MAX_MONITORS = 1024;
const MAX_MONITOR_SIZE = 4096;
const MONITOR = "monitor mv monitorvariable";

/** Shared by name among all processes, and there until it is destroyed. */
function createMonitor(service: Service, address: number, length: number, size: number): number {
  const { state, state: { monitors } } = service;
  const name = decodeText(service.counted(address, Math.min(length, LONGEST_NAME)));
  for (const [id, monitor] of monitors) if (monitor.name === name) return id;
  if (size < 1 || size > MAX_MONITOR_SIZE) throw refusal("EINVAL", `size ${size} is not 1-${MAX_MONITOR_SIZE}`);
  if (monitors.size === MAX_MONITORS) throw refusal("ENFILE", `the system has ${MAX_MONITORS} monitor variables`);
  monitors.set(++state.monitorsMade, { name, values: new Int32Array(size) });
  return state.monitorsMade;
}

function valuesOf({ state }: Service, id: number, index: number): Int32Array {
  const values = state.monitors.get(id)?.values;
  if (values?.[index] === undefined) {
    throw refusal("EINVAL", `there is no monitor variable ${id} with a place ${index}`);
  }
  return values;
}

export const SYNCHRONIZATION_FORMS: readonly Form[] = [
  same("SemOpen"),
  ...(["semaphore", "lock", "condition"] as const).flatMap((kind) => [
    ...creations(kind),
    ...uses("Destroy", pairs("destroy delete free remove close", NOUNS[kind]), [kind]),
  ]),
  ...uses("SemWait", SEM_WAIT, ["semaphore"]),
  ...uses("SemSignal", SEM_SIGNAL, ["semaphore"]),
  ...uses("SemWait", "wait", ["semaphore"], has("semaphore")),
  ...uses("SemSignal", "signal", ["semaphore"], {
    when: (_, course) => course.has(creating("semaphore")) && course.signatureOf("wait")?.parameters.length !== 2,
  }),
  ...uses("LockAcquire", `acquire lock mutexlock lockmutex ${pairs("acquire", NOUNS.lock)}`, ["lock"]),
  ...uses("LockRelease", `release unlock ${pairs("release unlock", NOUNS.lock)}`, ["lock"]),
  ...withLock("CondWait", `wait ${pairs("wait", NOUNS.condition)}`),
  ...uses("CondSignal", CV_SIGNAL, ["condition"]),
  ...uses("CondSignal", "signal", ["condition"], has("condition")),
  ...withLock("CondSignal", `signal ${CV_SIGNAL}`),
  ...uses("CondBroadcast", CV_BROADCAST, ["condition"]),
  ...withLock("CondBroadcast", CV_BROADCAST),

  form(pairs("create", MONITOR), { name: "source", length: "int", size: "int" }, createMonitor),
  form(pairs("get", MONITOR), { id: "int", index: "int" }, (service, id, index) => valuesOf(service, id, index)[index]),
  form(pairs("set", MONITOR), { id: "int", index: "int", value: "int" }, (service, id, index, value) => {
    valuesOf(service, id, index)[index] = value;
    return DONE;
  }),
  form(pairs("destroy", MONITOR), { id: "int" }, (service, id) => {
    valuesOf(service, id, 0);
    service.state.monitors.delete(id);
    return DONE;
  }),
];
