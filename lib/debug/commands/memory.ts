// The commands that show raw memory and instructions.
import { symbolAt } from "../../exe/executable.ts";
import { escapeText, quoteText } from "../../support/text.ts";
import type { Range } from "../dwarf/ranges.ts";
import { DebuggerError } from "../errors.ts";
import type { Session } from "../session.ts";
import type { Frame } from "../stack/frames.ts";
import { isSameLine, type SourceLine } from "../symbols/line_table.ts";
import { DOUBLE, FLOAT, integerType, plain } from "../symbols/types.ts";
import { FORMAT_LETTERS, showAddress, showInFormat, showString, showValue } from "../values/format.ts";
import { addressOf, numberOf } from "../values/operators.ts";
import { inaccessible, scalarOf, valueAt } from "../values/value.ts";
import type { Commands, Desk } from "./command.ts";
import { instructionLine, printSourceLine } from "./telling.ts";

const SIZES: Readonly<Record<string, number | undefined>> = { b: 1, h: 2, w: 4, g: 8 };
const MOST_UNITS = 65_536;
/** Around an address that no function is known to hold. */
const NEARBY_BYTES = 32;

function addressIn(session: Session, text: string): number {
  const value = session.evaluate(text);
  return Number(numberOf(plain(value.type).kind === "record" ? addressOf(value) : value, session.frame)) >>> 0;
}

function examine(desk: Desk, rest: string): void {
  const { session, session: { frame }, examining: last } = desk;
  const [, digits, letters = "", text] = /^(?:\/(\d*)([a-z]*))?\s*(.*)$/s.exec(rest)!;
  const formats = [...letters].filter((letter) => SIZES[letter] === undefined);
  const letter = formats[0] ?? last?.letter ?? "x";
  if (formats.length > 1 || !`${FORMAT_LETTERS}fsi`.includes(letter)) {
    throw new DebuggerError(
      `${quoteText(letters)} is not a format (x, d, u, o, t, c, a, f, s or i) and a size (b, h, w or g)`,
    );
  }
  const size = [...letters].map((letter) => SIZES[letter]).find(Boolean) ??
    (letter === "c" ? 1 : letters ? 4 : last?.size ?? 4);
  const count = digits ? Number(digits) : rest === "" ? last?.count ?? 1 : 1;
  if (count > MOST_UNITS) throw new DebuggerError(`x shows at most ${MOST_UNITS} units at once`);
  let address = text === "" ? last?.address : addressIn(session, text);
  if (address === undefined) throw new DebuggerError("expected an address");

  const perLine = "si".includes(letter) ? 1 : size === 8 ? 2 : size === 4 ? 4 : 8;
  for (let done = 0; done < count; done += perLine) {
    if (frame.memory.peek(address, 1).length === 0) throw inaccessible(address);
    const label = `${showAddress(address, frame)}:`;
    if (letter === "i") {
      desk.print(instructionLine(frame, address));
      address += 4;
    } else if (letter === "s") {
      const string = showString(address, frame);
      desk.print(`${label}\t${string.text}`);
      address += string.size;
    } else {
      const start: number = address, units: number = Math.min(perLine, count - done);
      desk.print(
        [label, ...Array.from({ length: units }, (_, index) => unit(frame, start + index * size, size, letter))].join(
          "\t",
        ),
      );
      address += units * size;
    }
  }
  desk.examining = { address, count, letter, size };
}

function unit(frame: Frame, address: number, size: number, letter: string): string {
  if (letter === "f") return showValue(valueAt(size === 8 ? DOUBLE : FLOAT, address), frame);
  const value = BigInt(scalarOf(valueAt(integerType("", size, false), address), frame));
  return letter === "x" ? `0x${value.toString(16).padStart(2 * size, "0")}` : showInFormat(value, size, letter, frame);
}

function functionAround({ symbols }: Frame, address: number): Range {
  const described = symbols.functionAt(address)?.ranges.find(({ start, end }) => start <= address && address < end);
  if (described) return described;
  const { symbols: table, segments: { code } } = symbols.executable;
  const start = symbols.isCode(address) ? symbolAt(table, address)?.address : undefined;
  if (start === undefined) return { start: Math.max(0, address - NEARBY_BYTES), end: address + NEARBY_BYTES };
  return {
    start,
    end: Math.min(table.find((symbol) => symbol.address > start)?.address ?? Infinity, code.bytes.length),
  };
}

function disassemble(desk: Desk, rest: string): void {
  const { session, session: { frame } } = desk;
  const bare = rest.replace(/^\/[sm]\b\s*/, ""), [from, to] = bare.split(",").map((part) => part.trim());
  const first = (from === "" ? frame.pc : addressIn(session, from)) & ~3;
  const { start, end } = to === undefined
    ? functionAround(frame, from === "" && frame.isCaller ? first - 4 : first)
    : { start: first, end: to.startsWith("+") ? first + addressIn(session, to) : addressIn(session, to) };
  if (end - start > 4 * MOST_UNITS) {
    throw new DebuggerError(`disassemble shows at most ${MOST_UNITS} instructions at once`);
  }
  let shown: SourceLine | undefined;
  for (let address = start; address < end; address += 4) {
    const source = bare === rest ? undefined : frame.symbols.lines.at(address);
    if (source && !isSameLine(source, shown) && !printSourceLine(desk, { ...frame, source })) {
      desk.print(`${escapeText(source.file.name)}:${source.line}`);
    }
    shown = source;
    desk.print(instructionLine(frame, address));
  }
}

export const MEMORY_COMMANDS: Commands = {
  x: {
    usage: "[/NFU] ADDRESS",
    help: "N units of memory; F as for print, or f, s or i; U is b, h, w or g",
    repeats: "bare",
    run: examine,
  },
  disassemble: {
    aliases: ["disas"],
    usage: "[/s] [FUNCTION|FROM,TO]",
    help: "instructions; with /s, among their lines",
    run: disassemble,
  },
};
