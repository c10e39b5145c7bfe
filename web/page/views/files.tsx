import { describeSize } from "../../../lib/support/bytes.ts";
import { escapeText } from "../../../lib/support/text.ts";
import { chooseFiles, download, readChosen } from "../host/files.ts";
import { tools } from "../host/workers.ts";
import type { JSX } from "../packages.ts";
import { useAnswer } from "../parts/answer.ts";
import { Button } from "../parts/button.tsx";
import { Empty, figure, Head } from "../parts/figures.tsx";
import { convertDisk, deleteDisk, folder, newDisk, openImage, putOnDisk, useDisk } from "../state/bringing_in.ts";
import { disk, disks } from "../state/disks.ts";
import { tell } from "../state/notices.ts";

const MOST_ROWS = 500;

async function check(): Promise<void> {
  const problems = await tools.use("checkDisk", disk.value.image);
  tell(problems.slice(0, 8).join("\n") || "The disk is sound.", problems.length > 0);
}

/** Under the name that the command line looks for. */
function downloadImage(): void {
  download(disk.value.lab === undefined ? "DISK_0" : "DISK", disk.value.image);
}

function Disks(): JSX.Element {
  const open = async () => (await readChosen(await chooseFiles("file"))).forEach(openImage);
  return (
    <div class="row wrap">
      <select aria-label="Disk" value={disk.value.id} onChange={({ currentTarget }) => useDisk(+currentTarget.value)}>
        {disks.all.value.map(({ id, name }) => <option key={id} value={id}>{name}</option>)}
      </select>
      <Button
        label="Download the image"
        icon="download"
        look="bare"
        action={downloadImage}
      />
      <Button label="Delete the disk" icon="trash" look="bare" action={deleteDisk} />
      <span class="grow" />
      <Button label="Check" hint="As nachos fsck" action={check} />
      <Button label="New disk" action={newDisk} />
      <Button label="Open an image" action={open} />
    </div>
  );
}

function Listing(): JSX.Element {
  const path = folder.value;
  const { value, refusal } = useAnswer(() => tools.use("listFolder", disk.value.image, path), [disk.value, path]);
  const rows = value?.entries.slice(0, MOST_ROWS).map(({ name, path, kind, size, protection }) => (
    <tr key={path}>
      <td>
        {kind === "directory"
          ? <Button label={escapeText(name)} icon="folder" look="plain" action={() => folder.value = `${path}/`} />
          : (
            <Button
              label={escapeText(name)}
              icon="file"
              look="plain"
              hint="Download"
              action={async () => download(name, await tools.use("readFile", disk.value.image, path))}
            />
          )}
      </td>
      <td class="code quiet">{[..."rwx"].map((letter, bit) => protection & 4 >> bit ? letter : "-")}</td>
      <td class="number">{kind === "file" && figure(size)}</td>
    </tr>
  ));
  return (
    <>
      <div class="row">
        <Button label="Up" isIdle={path === "/"} action={() => folder.value = path.replace(/[^/]*\/$/, "")} />
        <b class="code">{escapeText(path)}</b>
        <span class="grow quiet">{value && !value.isClassic && `${describeSize(value.free)} free`}</span>
        {value?.isClassic
          ? <Button label="Convert a copy, to write to it" action={convertDisk} />
          : <Button label="Add files" action={async () => putOnDisk(await readChosen(await chooseFiles("files")))} />}
      </div>
      {rows && (
        <table class="list files">
          <Head of={["Name", "Mode", "#Bytes"]} />
          <tbody>{rows}</tbody>
        </table>
      )}
      {value && value.entries.length > MOST_ROWS && <Empty>And {value.entries.length - MOST_ROWS} more.</Empty>}
      <Empty>{refusal ?? "Click a file to download it. Drop files or an image anywhere on the page."}</Empty>
    </>
  );
}

export function Files(): JSX.Element {
  return (
    <>
      <Disks />
      {disk.value.lab === undefined
        ? <Listing />
        : <Empty>This disk has your own file system's layout. Boot on your code, and use ls.</Empty>}
    </>
  );
}
