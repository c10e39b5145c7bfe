import { type JSX, useEffect, useRef } from "../packages.ts";
import { Button } from "../parts/button.tsx";
import { Modal } from "../parts/modal.tsx";
import type { question } from "../state/notices.ts";

export function QuestionDialog({ title, text, verb, field, answer }: NonNullable<typeof question.value>): JSX.Element {
  const input = useRef<HTMLInputElement>(null), refuse = () => answer(undefined);
  useEffect(() => input.current?.select(), []);
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    input.current?.setCustomValidity(field?.fault?.(input.current.value) ?? "");
    if (input.current?.reportValidity() ?? true) answer(input.current?.value ?? "");
  };
  return (
    <Modal title={title} close={refuse} look="narrow">
      <form class="fields" noValidate onSubmit={onSubmit}>
        {text && <p class="whole">{text}</p>}
        {field && (
          <label class="whole">
            {field.label}
            <input ref={input} defaultValue={field.value} autofocus autocapitalize="off" autocomplete="off" />
          </label>
        )}
        <div class="row end whole">
          <Button label="Cancel" action={refuse} />
          <button type="submit" class="button primary">{verb}</button>
        </div>
      </form>
    </Modal>
  );
}
