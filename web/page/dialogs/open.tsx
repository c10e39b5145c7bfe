import { EXAMPLES } from "../../examples/catalog.ts";
import { chooseFiles, readChosen } from "../host/files.ts";
import type { JSX } from "../packages.ts";
import { useAnswer } from "../parts/answer.ts";
import { Button } from "../parts/button.tsx";
import { Modal } from "../parts/modal.tsx";
import { openWork } from "../state/bringing_in.ts";
import { attempt } from "../state/notices.ts";
import * as work from "../state/projects.ts";

export function OpenDialog({ close }: { close: () => void }): JSX.Element {
  const labs = useAnswer(work.loadLabs, []);
  const closing = (action: () => unknown) => () => {
    close();
    return attempt(action);
  };
  const card = (name: string, about: string, action: () => unknown, isCurrent?: boolean) => (
    <button type="button" class="card" key={name} aria-current={isCurrent} onClick={closing(action)}>
      <b>{name}</b> <span class="quiet">{about}</span>
    </button>
  );
  const load = (kind: "files" | "folder") => closing(async () => openWork(await readChosen(await chooseFiles(kind))));
  return (
    <Modal title="Open" close={close} look="wide">
      <div class="shelves">
        <section>
          <h3>Examples</h3>
          {EXAMPLES.map((example) => card(example.name, example.about, () => work.openExample(example)))}
        </section>
        <section>
          <h3>Start a lab</h3>
          {labs.value?.map(({ name, title }) => card(name, title, () => work.startLab(name))) ?? labs.refusal}
        </section>
        <section>
          <h3>Your work</h3>
          {work.projects.all.value.map(({ id, name, lab, files }) => (
            <div class="row" key={id}>
              {card(
                name,
                lab ? `The ${lab} lab` : Object.keys(files).join(", "),
                () => work.openProject(id),
                id === work.project.value.id,
              )}
              <Button label={`Rename ${name}`} icon="pencil" look="bare" action={() => work.renameProject(id)} />
              <Button label={`Delete ${name}`} icon="trash" look="bare" action={() => work.deleteProject(id)} />
            </div>
          ))}
        </section>
      </div>
      <div class="row wrap end">
        <Button label="Load sources or a zip" icon="file" action={load("files")} />
        <Button label="Load a folder" icon="folder" action={load("folder")} />
        <Button label="New program" icon="plus" look="primary" action={closing(work.newProgram)} />
      </div>
    </Modal>
  );
}
