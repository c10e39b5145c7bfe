// What a C function takes, as far as it tells one system call from another. As text: `int(text name, int size)`.

/** "any" is an argument of a function that has no prototype. */
export type ParameterType = keyof typeof IN_C;

export interface Signature {
  readonly givesResult: boolean;
  /** A name may be empty. */
  readonly parameters: readonly { readonly type: ParameterType; readonly name: string }[];
}

const IN_C = {
  int: "int ",
  text: "char *",
  texts: "char **",
  ints: "int *",
  pointer: "void *",
  function: "function ",
  other: "other ",
  any: "? ",
} as const;

export function formatSignature({ givesResult, parameters }: Signature): string {
  return `${givesResult ? "int" : "void"}(${parameters.map(({ type, name }) => `${type} ${name}`.trim()).join(", ")})`;
}

/** The text may come from a damaged file, so what is no type counts as "other". */
export function parseSignature(text: string | undefined): Signature | undefined {
  if (text === undefined) return undefined;
  const [, result, list = "other"] = /^(int|void)\((.*)\)$/.exec(text) ?? [];
  const parameters = (list === "" ? [] : list.split(", ")).map((parameter) => {
    const [type, name = ""] = parameter.split(" ");
    return { type: Object.hasOwn(IN_C, type) ? type as ParameterType : "other", name };
  });
  return { givesResult: result !== "void", parameters };
}

/** Its parameters, much as C has them. */
export function describeSignature(text: string): string {
  return `(${parseSignature(text)!.parameters.map(({ type, name }) => (IN_C[type] + name).trim()).join(", ")})`;
}
