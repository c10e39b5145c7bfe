import type { Wrong } from "./labs.ts";

/** Makes wrong solutions that edit only this file. */
export function wrongIn(file: string) {
  return (mistake: string, step: string, says: string, ...edits: [old: string, replacement: string][]): Wrong => ({
    mistake,
    step,
    says,
    edits: edits.map((edit) => [file, ...edit]),
  });
}
