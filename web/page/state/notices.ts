// What the page tells and asks.
import { messageOf } from "../../shared/messages.ts";
import { Stopped } from "../host/workers.ts";
import { signal } from "../packages.ts";

export interface Notice {
  readonly text: string;
  readonly isProblem: boolean;
}

export interface Question {
  readonly title: string;
  readonly text?: string;
  /** The word on the button that agrees. */
  readonly verb: string;
  /** Asks for a line of text too. `fault` says what is wrong with one. */
  readonly field?: { readonly label: string; readonly value: string; fault?(text: string): string | undefined };
}

const NEWS_LASTS_MS = 7000, MOST_NOTICES = 3;

export const notices = signal<readonly Notice[]>([]);
export const question = signal<Question & { answer(text: string | undefined): void } | undefined>(undefined);

export function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((other) => other !== notice);
}

/** A problem stays until it is dismissed. */
export function tell(text: string, isProblem = false): void {
  const notice = { text, isProblem };
  notices.value = [...notices.value.filter((other) => other.text !== text), notice].slice(-MOST_NOTICES);
  if (!isProblem) setTimeout(() => dismiss(notice), NEWS_LASTS_MS);
}

/** Gives the field's text, or "" if there is no field, or undefined for a no. */
export function ask(what: Question): Promise<string | undefined> {
  question.value?.answer(undefined);
  return new Promise((resolve) => {
    question.value = {
      ...what,
      answer(text) {
        question.value = undefined;
        resolve(text);
      },
    };
  });
}

export async function agrees(what: Question): Promise<boolean> {
  return await ask(what) !== undefined;
}

/** Everything that the user starts goes through here, so that no failure is silent. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    if (!(error instanceof Stopped)) tell(messageOf(error), true);
  }
}
