import { compile, Disk } from "../../mod.ts";
import { assertTranscript } from "../../tools/testing/shell_session.ts";

const TRANSCRIPTS = new URL("../../testdata/transcripts/", import.meta.url);

function filesIn(folder: URL, ending: string) {
  return Array.from(Deno.readDirSync(folder), (entry) => entry.name).filter((name) => name.endsWith(ending)).sort()
    .map((name) => ({ name: name.slice(0, -ending.length), text: Deno.readTextFileSync(new URL(name, folder)) }));
}

let prepared: Disk | undefined;

function diskWithTestPrograms() {
  if (prepared === undefined) {
    prepared = Disk.format({ system: true });
    for (const { name, text } of filesIn(new URL("programs/", TRANSCRIPTS), ".c")) {
      prepared.writeFile(`/bin/${name}`, compile(text));
    }
  }
  return prepared.clone();
}

for (const { name, text } of filesIn(TRANSCRIPTS, ".txt")) {
  Deno.test(`transcript: ${name}`, () => {
    for (const options of [{}, { seed: 1 }, { seed: 2, quantum: 10 }, { seed: 3, frames: 8 }]) {
      assertTranscript(diskWithTestPrograms(), text, options);
    }
  });
}
