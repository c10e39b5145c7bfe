// Where Windows differs. Each decision takes the host as an argument, so that both answers are tested on any machine.
import { encodeText, escapeText, quoteText } from "../../lib/support/text.ts";

const HOST: string = Deno.build.os;

/** What Windows takes for a separator, a stream or a device, or drops without a word. */
const UNFIT_IN_A_NAME = /[\\:*?"<>|%\p{Cc}]|[. ]$|^.(?<=^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)).)/giu;

/** The name itself, except on Windows, where characters that it cannot take become %XX. */
export function hostName(name: string, os = HOST): string {
  if (os !== "windows") return name;
  return name.replace(
    UNFIT_IN_A_NAME,
    (unfit) => "%" + unfit.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0"),
  );
}

/** A host's path for a message. On Windows a backslash is the separator, and stays single. */
export function showPath(path: string, os = HOST): string {
  return os === "windows" ? path.split("\\").map(escapeText).join("\\") : escapeText(path);
}

export function quotePath(path: string, os = HOST): string {
  return os === "windows" ? `"${showPath(path, os)}"` : quoteText(path);
}

/** Windows can neither describe its null device nor rename over it, so Nachos stands in for it. */
export function isWindowsNull(path: string, os = HOST): boolean {
  return os === "windows" && /^(nul:?|[\\/]{2}\.[\\/]nul|\/dev\/null)$/i.test(path);
}

/** A Windows console takes only whole UTF-8, so there any other byte becomes U+FFFD. Elsewhere bytes stay as they are. */
export function outputFilter(isTerminal: () => boolean, os = HOST): (bytes: Uint8Array) => Uint8Array {
  if (os !== "windows" || !isTerminal()) return (bytes) => bytes;
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return (bytes) => encodeText(decoder.decode(bytes, { stream: true }));
}

/** `Deno.stdin` reads a Windows console in its code page, which loses most letters. `node:tty` reads it in Unicode. */
export function readsThroughNode(isTerminal: () => boolean, os = HOST): boolean {
  return os === "windows" && isTerminal();
}

/** Some of Windows's file systems refuse to rename over a file that is open, even by the one who renames. */
export function mustCloseToRename(error: unknown, os = HOST): boolean {
  return os === "windows" && error instanceof Deno.errors.PermissionDenied;
}

/**
 * No network, no other programs and no native libraries, where that can be had. Deno opens a file on a Windows network
 * drive only for a program that has every permission, and many home folders are on one.
 */
export function permissionFlags(os = HOST): string[] {
  return os === "windows" ? ["--allow-all"] : ["--allow-read", "--allow-write", "--allow-env"];
}

/** Why Deno wants every permission for a path, and the way out. */
export function whyAllAccess(os = HOST): string {
  return os === "windows"
    ? "Deno opens network drives and devices only with --allow-all; give it that, or use a local drive"
    : "Nachos has no permission for /dev, /proc or /sys; use another place";
}

type Identity = Pick<Deno.FileInfo, "dev" | "ino" | "size" | "mtime">;

/** The same for every name of one file, and for no other. Undefined if the host has no ids, or Deno has rounded it. */
export function exactFileId({ dev, ino }: Identity): string | undefined {
  return ino && Number.isSafeInteger(ino) ? `${dev} ${ino}` : undefined;
}

/** False only for two different files. Without exact ids, neighbours of one size and age cannot be told apart. */
export function mayBeSameFile(one: Identity, other: Identity): boolean {
  if (one.dev !== other.dev || one.ino !== other.ino) return false;
  return exactFileId(one) !== undefined || (one.size === other.size && one.mtime?.getTime() === other.mtime?.getTime());
}
