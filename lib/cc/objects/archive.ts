// A library of object files, as the host's `ar` packs it: a magic line, then each member under a header of text.

import { decodeText } from "../../support/text.ts";
import type { Unit } from "../driver.ts";
import { CompileError } from "../source/diagnostics.ts";
import { decodeObject } from "./object_format.ts";

const MAGIC = "!<arch>\n";
const HEADER_SIZE = 60;
/** The name, the date, owner, group and mode, and the size. */
const HEADER = /^(.{16}).{32}(\d[\d ]{9})`\n$/s;
/** The members in which `ar` keeps its index and its long names. */
const BOOKKEEPING = /^(\/|\/\/|\/SYM64\/|__\.SYMDEF.*)$/;

export function isArchive(file: Uint8Array): boolean {
  return decodeText(file.subarray(0, MAGIC.length)) === MAGIC;
}

export function decodeArchive(path: string, file: Uint8Array): Unit[] {
  const damaged = () => new CompileError(`${path} is damaged, or is no archive; make it again with ar rc`);
  if (!isArchive(file)) throw damaged();
  const members: Unit[] = [];
  let longNames = "";
  for (let offset = MAGIC.length; offset < file.length; offset += offset & 1) {
    const header = HEADER.exec(String.fromCharCode(...file.subarray(offset, offset += HEADER_SIZE)));
    if (!header || offset + Number(header[2]) > file.length) throw damaged();
    let contents = file.subarray(offset, offset += Number(header[2]));
    let name = header[1].trimEnd();
    if (name === "//") longNames = decodeText(contents);
    // GNU's long name is an offset into that member. BSD's is a length, and the name starts the contents.
    if (/^\/\d+$/.test(name)) name = longNames.slice(Number(name.slice(1))).split("\n", 1)[0];
    else if (/^#1\/\d+$/.test(name)) {
      const length = Number(name.slice(3));
      [name, contents] = [decodeText(contents.subarray(0, length)).replace(/\0+$/, ""), contents.subarray(length)];
    }
    if (!BOOKKEEPING.test(name)) members.push(decodeObject(`${path}(${name.replace(/\/$/, "")})`, contents));
  }
  return members;
}
