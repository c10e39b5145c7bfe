// A schedule as one word, to put on a command line.
//
// It is "s" and then whole numbers, each in digits of base 26: small letters, and a capital for the last. The first
// number is the format's version, the second stands for what was run, and the last is a checksum of the others.
import { Digest } from "../support/digest.ts";
import { OptionError } from "../support/errors.ts";
import { encodeText } from "../support/text.ts";
import type { Switch } from "./turns.ts";

const VERSION = 1;
const BASE = 26, SMALL_A = 97, CAPITAL_A = 65;

/** `subject` is any text that differs when the schedule would not apply. */
export function tokenOf(subject: string, numbers: readonly number[]): string {
  const text = [VERSION, hashOf(subject, 6), ...numbers].map(spell).join("");
  return `s${text}${spell(hashOf(text, 3))}`;
}

/** Undefined if the token is for another subject. Throws an OptionError if it is no token. */
export function numbersOf(token: string, subject: string): number[] | undefined {
  const words = token.startsWith("s") ? token.slice(1).match(/[a-z]{0,10}[A-Z]/gy) ?? [] : [];
  const numbers = words.map(valueOf), text = words.slice(0, -1).join("");
  if (numbers.length < 3 || token !== `s${text}${spell(hashOf(text, 3))}`) throw badToken();
  if (numbers[0] !== VERSION) throw new OptionError("the schedule comes from another release of Nachos");
  return numbers[1] === hashOf(subject, 6) ? numbers.slice(2, -1) : undefined;
}

export function badToken(): OptionError {
  return new OptionError("the schedule is not one that explore gave; was all of it copied?");
}

/** For a subject that is replayed with `following`. */
export function tokenOfSwitches(subject: string, switches: readonly Switch[]): string {
  return tokenOf(subject, switches.flatMap(({ from, at, to }) => [from, at, to]));
}

export function switchesOf(token: string, subject: string): Switch[] | undefined {
  const numbers = numbersOf(token, subject);
  if (numbers === undefined) return undefined;
  if (numbers.length % 3 !== 0) throw badToken();
  return Array.from({ length: numbers.length / 3 }, (_, index) => {
    const [from, at, to] = numbers.slice(3 * index, 3 * index + 3);
    return { from, at, to };
  });
}

function spell(number: number): string {
  let word = String.fromCharCode(CAPITAL_A + number % BASE);
  while ((number = Math.floor(number / BASE)) > 0) word = String.fromCharCode(SMALL_A + number % BASE) + word;
  return word;
}

function valueOf(word: string): number {
  return [...word.toLowerCase()].reduce((value, digit) => value * BASE + digit.charCodeAt(0) - SMALL_A, 0);
}

function hashOf(text: string, digits: number): number {
  return (parseInt(String(new Digest().add(encodeText(text)))) >>> 0) % BASE ** digits;
}
