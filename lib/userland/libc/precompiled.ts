// The build puts a module that has every member in this one's place: see tools/build/precompiled.ts.

/** The object file of one of the library's sources, by its path, or that and " -g". */
export function precompiledMember(_key: string): Uint8Array | undefined {
  return undefined;
}
