// C sources for tests of diagnostics, in which @ marks each place where a caret belongs.

export function unmarked(marked: string): string {
  return marked.replaceAll("@", "");
}

/** Each as "line:column". */
export function marksIn(marked: string): string[] {
  return marked.split("\n").flatMap((line, index) =>
    Array.from(line.matchAll(/@/g), (mark, before) => `${index + 1}:${mark.index! + 1 - before}`)
  );
}
