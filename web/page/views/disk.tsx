import type { SectorRole } from "../../../lib/image/dump/anatomy.ts";
import { counted } from "../../../lib/support/text.ts";
import type { DiskMap } from "../../worker/disks.ts";
import { tools } from "../host/workers.ts";
import { type JSX, useMemo, useState } from "../packages.ts";
import { useAnswer } from "../parts/answer.ts";
import { Button } from "../parts/button.tsx";
import { Empty, Legend } from "../parts/figures.tsx";
import { Log } from "../parts/log.tsx";
import { disk } from "../state/disks.ts";
import { history, power, runNumber } from "../state/machine.ts";

const COLUMNS = 96, MOST_LIT = 64, GAP = 0.14;
const ROLES: Readonly<Record<SectorRole, string>> = {
  "superblock": "superblock",
  "free-map": "free map",
  "journal": "journal",
  "header": "header",
  "index": "index",
  "directory": "directory",
  "data": "data",
  "free": "free",
  "leaked": "leaked",
};

const square = (cell: number, gap = GAP): string =>
  `M${cell % COLUMNS + gap / 2} ${Math.floor(cell / COLUMNS) + gap / 2}h${1 - gap}v${1 - gap}h${gap - 1}z`;

interface MapProps {
  readonly map: DiskMap;
  readonly chosen: number | undefined;
  readonly choose: (sector: number) => void;
}

function SectorMap({ map, chosen, choose }: MapProps): JSX.Element {
  const { cells, sectorsPerCell, pending, title } = map, rows = Math.ceil(cells.length / COLUMNS);
  const cellOf = (sector: number): number => Math.floor(sector / sectorsPerCell);
  const ground = useMemo(
    () =>
      Object.keys(ROLES).map((role) => (
        <path
          key={role}
          class={role}
          d={cells.map((cell, index) => cell.role === role ? square(index) : "").join("")}
        />
      )),
    [cells],
  );
  const onClick = ({ currentTarget, clientX, clientY }: JSX.TargetedMouseEvent<SVGSVGElement>): void => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(currentTarget.getScreenCTM()!.inverse());
    const cell = Math.floor(y) * COLUMNS + Math.floor(x);
    if (x >= 0 && x < COLUMNS && cell in cells) choose(cell * sectorsPerCell);
  };
  const lit = history.value.transfers.slice(-MOST_LIT), last = power.value === "off" ? undefined : lit.at(-1);
  return (
    <svg class="sectors" viewBox={`-.5 -.5 ${COLUMNS + 1} ${rows + 1}`} role="img" aria-label={title} onClick={onClick}>
      {ground}
      <path
        class="pending"
        d={pending.map((sector) =>
          square(cellOf(sector), -0.1)
        ).join("")}
      />
      {lit.map((transfer) => (
        <path
          key={`${runNumber.value} ${transfer.tick}`}
          class={`lit ${transfer.operation} ${transfer === last ? "last" : ""}`}
          d={square(cellOf(transfer.sector), -0.4)}
        />
      ))}
      {chosen !== undefined && <path class="chosen" d={square(cellOf(chosen), -0.3)} />}
    </svg>
  );
}

function Sector({ sector }: { sector: number }): JSX.Element {
  const { value, refusal } = useAnswer(() => tools.use("decodeSector", disk.value.image, sector), [disk.value, sector]);
  return <pre class="log" role="group" aria-label="The sector" tabIndex={0}>{value?.join("\n") ?? refusal}</pre>;
}

export function DiskView(): JSX.Element {
  const { value: map, refusal } = useAnswer(() => tools.use("mapDisk", disk.value.image), [disk.value]);
  const [wanted, choose] = useState<number | undefined>(undefined), { diskLog } = history.value;
  if (map === undefined) return <Empty>{refusal}</Empty>;
  const chosen = wanted === undefined ? undefined : Math.max(0, Math.min(wanted, map.sectorCount - 1));
  const roles = Object.entries(ROLES).filter(([role]) =>
    role !== "free" && map.cells.some((cell) => cell.role === role)
  );
  const promised = `${counted(map.pending.length, "sector")}: ${map.pending.slice(0, 8).join(", ")}`;
  const onInput = ({ currentTarget: { valueAsNumber } }: JSX.TargetedInputEvent<HTMLInputElement>) =>
    choose(Number.isNaN(valueAsNumber) ? undefined : Math.floor(valueAsNumber));
  return (
    <>
      <SectorMap map={map} chosen={chosen} choose={choose} />
      <Legend of={[...roles, ["read", "read"], ["write", "write"]]} />
      <div class="row">
        <label>
          Sector <input type="number" min={0} max={map.sectorCount - 1} value={chosen ?? ""} onInput={onInput} />
        </label>
        <span class={`grow ${map.pending.length > 0 ? "warning" : "quiet"}`}>
          {map.pending.length > 0
            ? `The journal has a record for ${promised}.`
            : chosen === undefined && "Click one to decode it."}
        </span>
        {chosen !== undefined && <Button label="Show the writes" action={() => choose(undefined)} />}
      </div>
      {chosen !== undefined
        ? <Sector sector={chosen} />
        : diskLog.length > 0
        ? <Log label="Writes to the disk" lines={diskLog} />
        : <Empty>Nothing has been written since the boot.</Empty>}
    </>
  );
}
