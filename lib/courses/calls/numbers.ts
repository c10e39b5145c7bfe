// The small sums with which courses teach how a call is added, and random numbers, which follow from the seed.
import { refusal } from "../../support/errno.ts";
import { type Form, form, same } from "../form.ts";

const RANDOM = "rand random randomnum randomnumber randomint randint getrandom";
const OPERANDS = { a: "int", b: "int" } as const;

function divisor(number: number): number {
  if (number === 0) throw refusal("EINVAL", "division by zero");
  return number;
}

function power(base: number, exponent: number): number {
  if (exponent < 0) throw refusal("EINVAL", "negative exponent");
  if (exponent === 0) return 1;
  return Math.imul(power(Math.imul(base, base), exponent >> 1), exponent & 1 ? base : 1);
}

export const NUMBER_FORMS: readonly Form[] = [
  same("Add", "sum"),
  form("sub subtract", OPERANDS, (_, a, b) => a - b | 0),
  form("mul mult multiply", OPERANDS, (_, a, b) => Math.imul(a, b)),
  form("div divide", OPERANDS, (_, a, b) => a / divisor(b) | 0),
  form("mod", OPERANDS, (_, a, b) => a % divisor(b) | 0),
  form("pow power", OPERANDS, (_, a, b) => power(a, b)),
  form("abs", { a: "int" }, (_, a) => Math.abs(a) | 0),
  form(RANDOM, {}, ({ state }) => state.random.word() >>> 1),
  form(RANDOM, { limit: "int" }, ({ state }, limit) => {
    if (limit < 1) throw refusal("EINVAL", "the limit must be at least 1");
    return state.random.below(limit);
  }),
];
