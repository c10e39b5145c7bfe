// The build puts a module that has every member in this one's place: see tools/build/precompiled.ts.

/** The object file, without -g, of one of the library's sources. */
export function precompiledMember(_path: string): Uint8Array | undefined {
  return undefined;
}
