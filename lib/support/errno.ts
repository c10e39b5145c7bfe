import { NachosError } from "./errors.ts";

/** Why a file operation or a system call failed, by its UNIX name. */
export type Errno =
  | "EPERM"
  | "ENOENT"
  | "ESRCH"
  | "EINTR"
  | "EIO"
  | "E2BIG"
  | "ENOEXEC"
  | "EBADF"
  | "ECHILD"
  | "EAGAIN"
  | "ENOMEM"
  | "EACCES"
  | "EFAULT"
  | "EBUSY"
  | "EEXIST"
  | "ENOTDIR"
  | "EISDIR"
  | "EINVAL"
  | "ENFILE"
  | "EMFILE"
  | "EFBIG"
  | "ENOSPC"
  | "ESPIPE"
  | "EROFS"
  | "EMLINK"
  | "ERANGE"
  | "EDEADLK"
  | "ENAMETOOLONG"
  | "ENOSYS"
  | "ENOTEMPTY";

/** Each errno's number (as on Linux for x86) and the text that utilities print. */
export const ERRNOS: Readonly<Record<Errno, readonly [number: number, text: string]>> = {
  EPERM: [1, "operation not permitted"],
  ENOENT: [2, "no such file"],
  ESRCH: [3, "no such thread"],
  EINTR: [4, "interrupted"],
  EIO: [5, "the disk is damaged"],
  E2BIG: [7, "argument list too long"],
  ENOEXEC: [8, "not a program"],
  EBADF: [9, "bad descriptor"],
  ECHILD: [10, "no such child"],
  EAGAIN: [11, "too many processes"],
  ENOMEM: [12, "out of memory"],
  EACCES: [13, "permission denied"],
  EFAULT: [14, "bad address"],
  EBUSY: [16, "in use"],
  EEXIST: [17, "already exists"],
  ENOTDIR: [20, "not a directory"],
  EISDIR: [21, "is a directory"],
  EINVAL: [22, "invalid argument"],
  ENFILE: [23, "too many open files in the system"],
  EMFILE: [24, "too many open files"],
  EFBIG: [27, "file too large"],
  ENOSPC: [28, "disk full"],
  ESPIPE: [29, "cannot seek"],
  EROFS: [30, "read-only disk"],
  EMLINK: [31, "too many links"],
  ERANGE: [34, "buffer too small"],
  EDEADLK: [35, "would wait for itself"],
  ENAMETOOLONG: [36, "name too long"],
  ENOSYS: [38, "no such system call"],
  ENOTEMPTY: [39, "directory not empty"],
};

/** A refused file operation or system call. It has changed nothing. A guest sees it as -1. */
export class SystemError extends NachosError<Errno> {
  /** The name that stack traces show. */
  override name = "SystemError";

  /** Makes the error; without a message it takes the errno's usual text. */
  constructor(code: Errno, message: string = ERRNOS[code][1]) {
    super(code, message);
  }
}

/**
 * A `SystemError` without a stack trace. The kernel and the file system refuse with these: a refusal is an everyday
 * answer, and a trace would cost the host several times as much as the call.
 */
export function refusal(code: Errno, message: string = ERRNOS[code][1]): SystemError {
  return new Refusal(code, message) as SystemError;
}

/** A refusal as a real error, for where it leaves Nachos. Anything else is given back as it is. */
export function withStack(error: unknown): unknown {
  return error instanceof Refusal ? new SystemError(error.code, error.message) : error;
}

class Refusal {
  readonly name = "SystemError";

  constructor(readonly code: Errno, readonly message: string) {}
}
Object.setPrototypeOf(Refusal.prototype, SystemError.prototype);
