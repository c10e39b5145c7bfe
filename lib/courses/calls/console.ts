// Numbers, characters and strings on descriptors 0 and 1.
import { DONE } from "../../kernel/calls/handler.ts";
import { MAX_ADDRESS_SPACE } from "../../exe/executable.ts";
import { concatBytes } from "../../support/bytes.ts";
import { refusal } from "../../support/errno.ts";
import type { Task } from "../../threads/task.ts";
import { WaitQueue } from "../../threads/wait_queue.ts";
import { type Form, form, isCalled, type Serve } from "../form.ts";
import { pairs } from "../names.ts";
import { LENT } from "../run_state.ts";
import type { Service } from "../service.ts";

const OUT = "print put write show synchput";
const IN = "read get scan input synchget";
const NUMBER = "int integer num number";
const CHARACTER = "char character";
const STRING = "string str";

const PRINT_NUMBER = `${pairs(OUT, NUMBER)} printi printd`;
const PRINT_CHARACTER = `${pairs(OUT, CHARACTER)} printc putc putch`;
const PRINT_TEXT = `${pairs(OUT, STRING)} print prints printtext printmsg printmessage`;
const PRINT_BYTES = pairs("write", "console");
const PRINT_LINE = "println printline";
const READ_NUMBER = pairs(IN, NUMBER);
const READ_LINE = `${pairs("read scan input", STRING)} readline`;
const GET_LINE = pairs("get synchget", STRING);

const END = -1;
const NEWLINE = 0x0a;
const LONGEST_NUMBER = 64;

/** In a course that has no way to print a blank between two numbers, each gets a line. */
function printNumber(show: (number: number) => string): Serve {
  return (service, number) =>
    service.print(
      show(number) +
        (service.course.has("exit") && !service.course.has(`${PRINT_CHARACTER} ${PRINT_TEXT}`) ? "\n" : ""),
    );
}

function textAt({ caller }: Service, address: number): Uint8Array {
  return caller.memory.readTerminated(address, MAX_ADDRESS_SPACE)!;
}

function printLine(service: Service, address: number): Task<number> {
  return service.print(concatBytes([textAt(service, address), Uint8Array.of(NEWLINE)]));
}

function* readByte(service: Service): Task<number> {
  const byte = new Uint8Array(1);
  return (yield* service.lending(byte, "Read", LENT, 1, 0)) === 1 ? byte[0] : END;
}

/** Input is taken a byte at a time, so that none is lost; two threads must not take turns within one word. */
function* alone<Result>(
  { caller: { system, process }, state: { readers } }: Service,
  work: Task<Result>,
): Task<Result> {
  while (readers.has(process)) yield* readers.get(process)!.waitInterruptibly("another thread's input");
  const waiting = new WaitQueue(system.scheduler);
  readers.set(process, waiting);
  try {
    return yield* work;
  } finally {
    readers.delete(process);
    waiting.wakeAll();
  }
}

/** Takes one word, and the blank or line end after it. What is no int gives 0. */
function* readNumber(service: Service): Task<number> {
  let word = "";
  for (let byte; (byte = yield* readByte(service)) !== END;) {
    const character = String.fromCharCode(byte);
    if (!/[ \t\r\n]/.test(character)) word = (word + character).slice(0, LONGEST_NUMBER);
    else if (word !== "" && character !== "\r") break;
  }
  return /^[-+]?\d+$/.test(word) && (+word | 0) === +word ? +word : 0;
}

/** Takes up to `most` bytes of one line, and adds a NUL. Gives the length. */
function* readLine(service: Service, buffer: number, most: number, keepsNewline: boolean): Task<number> {
  const { memory } = service.caller;
  if (most < 0) throw refusal("EINVAL", "the buffer has no room");
  memory.checkWritable(buffer, 1);
  const line: number[] = [];
  for (let byte = 0; line.length < most && byte !== NEWLINE && (byte = yield* readByte(service)) !== END;) {
    if (byte !== NEWLINE || keepsNewline) memory.checkWritable(buffer + line.push(byte), 1);
  }
  memory.write(buffer, Uint8Array.from([...line, 0]));
  return line.length;
}

const readingLine = (spare: number, keepsNewline: boolean): Serve => (service, buffer, size) =>
  alone(service, readLine(service, buffer, size - spare, keepsNewline));

/** What `nachos cc` supplies to a program that lacks them. */
export const CONSOLE_FORMS: readonly Form[] = [
  form(PRINT_NUMBER, { number: "int" }, printNumber(String)),
  form(pairs(OUT, "hex inthex numhex"), { number: "int" }, printNumber((number) => `0x${(number >>> 0).toString(16)}`)),
  form(PRINT_CHARACTER, { character: "int" }, (service, character) => service.print(Uint8Array.of(character))),
  form(PRINT_TEXT, { text: "string" }, (service, text) => service.print(textAt(service, text))),
  form(PRINT_TEXT, { text: "source", length: "int" }, (service, text, length) => {
    return service.print(service.counted(text, length));
  }, { when: (signature) => signature.parameters[1].type === "any" || isCalled(signature, 1, /len|size|count|^n?$/) }),
  form(PRINT_BYTES, { buffer: "source", size: "int" }, (service, buffer, size) => {
    return service.real("Write", buffer, size, 1);
  }),
  form(PRINT_LINE, { text: "string" }, printLine),

  form(`${pairs(IN, CHARACTER)} getch getc readc`, {}, (service) => alone(service, readByte(service))),
  form(READ_NUMBER, {}, (service) => alone(service, readNumber(service))),
  form(READ_NUMBER, { number: "reference" }, function* (service, address): Task<number> {
    const { memory } = service.caller;
    memory.checkWritable(address, 4);
    memory.writeWords(address, [yield* alone(service, readNumber(service))]);
    return DONE;
  }),
  form(READ_LINE, { buffer: "message", length: "int" }, readingLine(0, false), {
    when: (signature) => isCalled(signature, 1, /^len/),
  }),
  form(READ_LINE, { buffer: "message", size: "int" }, readingLine(1, false), { isUsual: true }),
  form(pairs("read", "console"), { buffer: "target", size: "int" }, (service, buffer, size) => {
    return service.real("Read", buffer, size, 0);
  }),
  form(GET_LINE, { buffer: "message", size: "int" }, readingLine(1, true)),
];

export const MESSAGE_FORM: Form = form("msg", { text: "string" }, function* (service, text): Task<number> {
  yield* printLine(service, text);
  return yield* service.real("Halt");
});
