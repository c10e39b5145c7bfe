// Space is judged with no knowledge of the layout: by what `space` says, and by how much can really be written.
import { type Checks, type Kit, SECTOR_SIZE } from "nachos/lab";
import { create, f, file, g, h, letters, remove } from "./calls.ts";
import { LARGE_FILE } from "./file_checks.ts";
import { REMOUNT, type Script, Session } from "./session.ts";

const DISK_BYTES = 128 * 1024;
/** What a full disk may still call free: too little for a new sector with its index, however deep that is. */
const SCRAPS = 1024;

/** Appends to the file in `h` until nothing more fits. Gives how much did. */
export function fillUp(session: Session): number {
  let total = 0;
  for (let count; (count = session.mayRunOut(h.append(letters("z", DISK_BYTES)))) > 0;) {
    total += count;
    if (total > DISK_BYTES) session.fail({ expected: "the disk gets full", got: `it has taken ${total} bytes` });
  }
  return total;
}

function expectFree(session: Session, before: number): void {
  const free = session.freeBytes();
  if (free !== before) session.fail({ expected: `${before} bytes are free, as before`, got: `${free} are` });
}

/** How large a new file can get. */
function room(session: Session): number {
  let total = 0;
  session.briefly("fill the disk with one file, and remove it", () => {
    total = fillUp(session.play(create("z"), h.open("z")));
    session.play(h.close, remove("z"));
  });
  return total;
}

/** A directory or a table need not shrink, so the script is played once to let those grow, and judged the second time. */
export function givesAllBack(kit: Kit, title: string, ...script: Script): void {
  kit.case(title, () => {
    const session = new Session(kit);
    session.briefly("make the calls below a first time, to let directories grow", () => session.play(script));
    const [roomBefore, before] = [room(session), session.freeBytes()];
    session.play(script);
    expectFree(session, before);
    expectFree(session.remount(), before);
    const roomAfter = room(session);
    if (roomAfter < roomBefore) {
      session.fail({ expected: `it takes ${roomBefore} bytes, as before`, got: `${roomAfter}` });
    }
  });
}

function fullDisk(kit: Kit, ...script: Script): Session {
  const session = new Session(kit).play(script, create("z"), h.open("z"));
  fillUp(session);
  return session.play(h.close);
}

export default {
  "space"(kit): void {
    kit.case("space tells the truth", () => {
      const session = new Session(kit).play(create("z"), h.open("z")), free = session.freeBytes();
      const { total } = session.alone(session.fs.space());
      if (total !== DISK_BYTES) session.fail({ expected: `a total of ${DISK_BYTES}`, got: `${total}` });
      const written = fillUp(session), left = session.freeBytes();
      if (written < LARGE_FILE) session.fail({ expected: `${LARGE_FILE} bytes or more fit`, got: `${written} do` });
      if (written > free + SCRAPS) {
        session.fail({ expected: `at most the ${free} free bytes fit`, got: `${written} do` });
      }
      if (left > SCRAPS) {
        session.fail({ expected: `a full disk has at most ${SCRAPS} free bytes`, got: `it has ${left}` });
      }
      session.play(h.close).finish();
    });
    givesAllBack(kit, "a removed file", file("a", 1000), remove("a"));
    givesAllBack(kit, "a removed large file", file("a", 100_000), remove("a"));
    givesAllBack(
      kit,
      "a file that was cut",
      file("a", 70_000),
      f.open("a"),
      f.truncate(9000),
      f.truncate(0),
      f.close,
      remove("a"),
    );
    givesAllBack(
      kit,
      "a file removed while open",
      file("a", 900),
      f.open("a"),
      g.open("a"),
      remove("a"),
      f.close,
      g.append(9000),
      g.close,
    );
    givesAllBack(kit, "refused calls", create("a"), create("a"), create("n".repeat(121)), remove("b"), remove("a"));
    kit.case("truncate gives space back at once", () => {
      fullDisk(kit).play(f.open("z"), f.truncate(100), file("a", 100_000), f.close).finish();
    });
    kit.case("a write or a truncate that cannot fit changes nothing", () => {
      const session = new Session(kit).play(file("a", 300), f.open("a")), before = session.freeBytes();
      session.refuses(f.write(140_000, 1)).refuses(f.write(2 ** 31 - 2, 1)).refuses(f.truncate(140_000));
      expectFree(session.play(f.stat), before);
      session.finish();
    });
    kit.case("a full disk can be overwritten, and emptied", () => {
      const session = fullDisk(kit, file("a", 1000), file("b", 3000)).play(f.open("a"), f.write(100, 800), f.close);
      session.play(REMOUNT, remove("b"), file("c", 2000)).finish();
    });
    kit.case("the disk runs out at every point of a create and a write", () => {
      const session = fullDisk(kit).play(f.open("z"));
      for (const [index, sectors] of [0, 1, 1, 1, 2, 3, 4, 5].entries()) {
        session.play(f.truncate(session.model.dataInSlot(0, f.slot).length - SECTOR_SIZE * sectors));
        const name = `f${index}`, before = session.freeBytes();
        if (session.mayRunOut(create(name)) === 0) expectFree(session, before);
        else {
          const made = session.play(g.open(name)).freeBytes();
          if (session.mayRunOut(g.write(0, 1000)) === 0) expectFree(session, made);
          session.play(g.close);
        }
      }
      session.finish();
    });
  },
} satisfies Checks;
