import { quoteText } from "../support/text.ts";
import { KernelThread } from "../threads/thread.ts";

const MOST_ITEMS = 32;
const MOST_CHARACTERS = 400;

/** A value on one line, much as `console.log` shows it, but alike on every host and never long. */
export function inspect(value: unknown, depth = 3): string {
  if (typeof value === "string") {
    const more = value.length - MOST_CHARACTERS;
    return more > 0 ? `${quoteText(value.slice(0, MOST_CHARACTERS))} and ${more} more characters` : quoteText(value);
  }
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return `[function ${value.name}]`;
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Error) return `${value.name}: ${value.message}`;
  if (value instanceof KernelThread) return `[thread ${value.id}: ${value.name}]`;
  if (Object.prototype.toString.call(value) === "[object Generator]") return "[a task, which needs yield*]";

  const inner = (item: unknown): string => inspect(item, depth - 1);
  const kind: string = Object.getPrototypeOf(value)?.constructor?.name ?? "Object";
  if (depth === 0) return `[${kind}]`;
  if (Array.isArray(value)) return `[${listed(value, value.length, inner)}]`;
  if (value instanceof Set) return `Set {${listed(value, value.size, inner)}}`;
  if (value instanceof Map) return `Map {${listed(value, value.size, (pair) => pair.map(inner).join(" => "))}}`;
  if (ArrayBuffer.isView(value) && !(value instanceof DataView)) {
    const numbers = value as Uint8Array;
    return `${kind}(${numbers.length}) [${listed(numbers, numbers.length, inner)}]`;
  }
  const fields = Object.entries(value);
  const text = listed(fields, fields.length, ([key, field]) => `${key}: ${inner(field)}`);
  return `${kind === "Object" ? "" : `${kind} `}{${text && ` ${text} `}}`;
}

function listed<Item>(items: Iterable<Item>, count: number, show: (item: Item) => string): string {
  const shown: string[] = [];
  for (const item of items) if (shown.push(show(item)) === MOST_ITEMS) break;
  return [...shown, ...count > shown.length ? [`and ${count - shown.length} more`] : []].join(", ");
}
