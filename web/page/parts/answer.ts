import { messageOf } from "../../shared/messages.ts";
import { useEffect, useRef, useState } from "../packages.ts";

export interface Answer<Value> {
  readonly value?: Value;
  readonly refusal?: string;
}

/** The latest answer to a question that changes with `inputs`. One is asked at a time, and those overtaken never are. */
export function useAnswer<Value>(question: () => Promise<Value>, inputs: readonly unknown[]): Answer<Value> {
  const [answer, setAnswer] = useState<Answer<Value>>({}), last = useRef(Promise.resolve());
  useEffect(() => {
    let isOvertaken = false;
    last.current = last.current.then(async () => {
      if (isOvertaken) return;
      setAnswer(await question().then((value) => ({ value }), (error) => ({ refusal: messageOf(error) })));
    });
    return () => void (isOvertaken = true);
  }, inputs);
  return answer;
}
