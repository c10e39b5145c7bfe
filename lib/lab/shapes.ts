// Checks JSON against a shape, and says where it differs.
import { NachosError } from "../support/errors.ts";
import { choicesFor } from "../support/spelling.ts";
import { quoteText } from "../support/text.ts";

/** A lab that is not well made, or a request for a step or a case that it lacks. Never the student's fault. */
export class LabError extends NachosError<"bad-lab"> {
  /** The name that stack traces show. */
  override name = "LabError";

  /** Makes the error from a message that names the place. */
  constructor(message: string) {
    super("bad-lab", message);
  }
}

/** Throws if the value, which is found at `place`, has another shape. */
export type Shape = (value: unknown, place: string) => void;

export function misshapen(place: string, complaint: string): LabError {
  return new LabError(`lab.json: ${place || "the file"} ${complaint}`);
}

export function shape(expected: string, fits: (value: unknown) => boolean): Shape {
  return (value, place) => {
    if (!fits(value)) throw misshapen(place, `must be ${expected}`);
  };
}

export const TEXT: Shape = shape("a text", (value) => typeof value === "string");
export const FLAG: Shape = shape("true or false", (value) => typeof value === "boolean");
const OBJECT = shape("an object", (value) => typeof value === "object" && value !== null && !Array.isArray(value));

export function whole(lowest: number, highest: number): Shape {
  const fits = (value: unknown): boolean => Number.isInteger(value) && +value! >= lowest && +value! <= highest;
  return shape(`a whole number from ${lowest} to ${highest}`, fits);
}

export function oneOf(choices: readonly string[]): Shape {
  return shape(`one of ${choices.join(", ")}`, (value) => choices.includes(value as string));
}

export function listOf(item: Shape, fewest = 0): Shape {
  return (value, place) => {
    if (!Array.isArray(value)) throw misshapen(place, "must be a list");
    if (value.length < fewest) throw misshapen(place, "must not be empty");
    value.forEach((element, index) => item(element, `${place}[${index}]`));
  };
}

export function tableOf(item: Shape): Shape {
  return (value, place) => {
    OBJECT(value, place);
    for (const [key, element] of Object.entries(value as object)) item(element, `${place}[${quoteText(key)}]`);
  };
}

/** An unknown key is refused, since a misspelt expectation would let everything pass. */
export function record(fields: Readonly<Record<string, Shape>>, required: readonly string[] = []): Shape {
  return (value, place) => {
    OBJECT(value, place);
    for (const [key, element] of Object.entries(value as object)) {
      if (!Object.hasOwn(fields, key)) {
        throw misshapen(place, `has the unknown key ${quoteText(key)}${choicesFor(key, Object.keys(fields))}`);
      }
      fields[key](element, place === "" ? key : `${place}.${key}`);
    }
    const missing = required.find((key) => !Object.hasOwn(value as object, key));
    if (missing !== undefined) throw misshapen(place, `needs "${missing}"`);
  };
}

export function textOr(other: Shape): Shape {
  return (value, place) => typeof value === "string" ? undefined : other(value, place);
}
