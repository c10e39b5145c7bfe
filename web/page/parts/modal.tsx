import { type ComponentChildren, type JSX, useId, useLayoutEffect, useRef } from "../packages.ts";
import { Button } from "./button.tsx";

interface Props {
  readonly title: string;
  readonly close: () => void;
  readonly look?: string;
  readonly children: ComponentChildren;
}

export function Modal({ title, close, look, children }: Props): JSX.Element {
  const element = useRef<HTMLDialogElement>(null), id = useId();
  useLayoutEffect(() => {
    const dialog = element.current!;
    dialog.showModal();
    return () => dialog.close();
  }, []);
  return (
    <dialog
      class={look}
      ref={element}
      aria-labelledby={id}
      onCancel={close}
      onMouseDown={({ target }) => target === element.current && close()}
    >
      <div class="sheet">
        <div class="row">
          <h2 id={id} class="grow">{title}</h2>
          <Button label="Close" icon="close" look="bare" action={close} />
        </div>
        {children}
      </div>
    </dialog>
  );
}
