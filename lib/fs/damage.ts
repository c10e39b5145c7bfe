import { refusal, SystemError } from "../support/errno.ts";

/** The error for anything on the disk that cannot be right. */
export function damage(what: string): SystemError {
  return refusal("EIO", `the disk is damaged (${what}); run nachos fsck --repair`);
}

export function isDamage(error: unknown): error is SystemError {
  return error instanceof SystemError && error.code === "EIO";
}
