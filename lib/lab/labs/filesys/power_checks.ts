// The calls of a case run once, while their sector writes are noted. Then the power is cut after each of those in turn.
import {
  type Call,
  describeCall,
  firstDifference,
  Model,
  type Span,
  spanAt,
  type Tree,
  wrongAfterCut,
} from "nachos/files";
import type { Checks, Complaint, Kit } from "nachos/lab";
import { chmod, create, f, file, g, h, letters, link, mkdir, remove, rename, rmdir } from "./calls.ts";
import { describePath } from "./contrasts.ts";
import { freeWhenEmptied, readTree } from "./read_tree.ts";
import { type Script, Session } from "./session.ts";
import { fillUp } from "./space_checks.ts";
import type { SectorWrite, TestDisk } from "./test_disk.ts";

/** A file takes up most of the disk, so that it costs little to fill the rest after each cut. */
const BALLAST = "/z", BALLAST_BYTES = 108_000;
/** What fills the rest. It is there from the start, since a new name could make a directory grow for good. */
const FILLER = "/y";
const CUTS_OF_RECOVERY = 2;
const LARGE_FILE = 100_000;

/** After which of a call's writes the power is cut, counted from 1. */
type Choice = (writes: number) => number[];

/** All, but for the middle of a long call, which is mostly file data. */
const NEARLY_ALL: Choice = (writes) =>
  [
    ...spread(writes, 8),
    ...spread(Math.min(writes, 8), 8),
    ...spread(Math.min(writes, 24), 24).map((n) => writes - 1 - n),
  ]
    .map((index) => index + 1);
/** A few towards the end, where a journal is written. With a large file each costs much. */
const A_FEW: Choice = (writes) => spread(Math.min(writes, 48), 5).map((index) => writes - index);

const [a, b, o] = [..."abo"].map((letter) => (length: number) => letters(letter, length));

/** At most so many of the numbers below `count`, at even distances. */
function spread(count: number, most: number): number[] {
  return Array.from({ length: Math.min(count, most) }, (_, index) => Math.floor(index * Math.max(1, count / most)));
}

function treeOf({ model }: Session): Tree {
  const tree = model.tree();
  return tree.set(BALLAST, { ...tree.get(BALLAST)!, data: new Uint8Array(0) });
}

function checkCuts(kit: Kit, title: string, setUp: Script, ...calls: Call[]): void {
  checkChosenCuts(kit, title, BALLAST_BYTES, NEARLY_ALL, setUp, calls);
}

function checkChosenCuts(kit: Kit, title: string, ballast: number, choice: Choice, setUp: Script, calls: Call[]): void {
  kit.case(title, () => {
    const session = new Session(kit);
    const line = `make ${BALLAST} of ${ballast} bytes, to take up room, and an empty ${FILLER}, to fill the rest later`;
    session.briefly(line, () => session.play(create(FILLER), file(BALLAST, ballast)));
    const disk = session.play(setUp).remount().disk.copy(), writes: SectorWrite[] = session.disk.writes = [];
    const stories = new Map<Span, string[]>();
    for (const call of calls) {
      const before = treeOf(session), start = writes.length, after = treeOf(session.play(call));
      stories.set({ call, before, after, start, end: writes.length }, [...session.story]);
    }
    session.disk.writes = undefined;
    const spans = [...stories.keys()], free = freeWhenEmptied(session.remount(), readTree(session, BALLAST), BALLAST);
    const chosen = new Set(
      spans.flatMap(({ start, end }) => [start, end, ...choice(end - start).map((n) => start + n)]),
    );
    for (let cut = 0; cut <= writes.length; cut++) {
      if (cut > 0) disk.apply(writes[cut - 1]);
      if (!chosen.has(cut)) continue;
      const span = spanAt(spans, cut), story = [...stories.get(span)!, cutInWords(span, cut, writes)];
      checkRecovery(kit, disk, story, free, (tree) => {
        const path = wrongAfterCut(tree, spans, cut, 1);
        if (path !== undefined) kit.fail(contrastTrees(tree, span, cut, path));
      });
    }
  });
}

function cutInWords({ start, end }: Span, cut: number, writes: readonly SectorWrite[]): string {
  if (cut >= end) return "THE POWER GOES, once that call has returned";
  if (cut === start) return "THE POWER GOES, before that call has written anything";
  const sectors = (from: number, to: number): string =>
    to - from > 12
      ? `${sectors(from, from + 6)} ... ${sectors(to - 5, to)}`
      : writes.slice(from, to).map(({ sector }) => sector).join(" ");
  return `THE POWER GOES, when that call has written the sectors ${sectors(start, cut)}, and not ${sectors(cut, end)}`;
}

function contrastTrees(tree: Tree, { call, before, after, start, end }: Span, cut: number, path: string): Complaint {
  if (cut === start || cut >= end) {
    const expected = describePath(cut >= end ? after : before, path);
    return { expected, got: describePath(tree, path), hint: "A call that has returned must be on the disk." };
  }
  const paths = [...new Set([path, firstDifference(tree, after) ?? path])];
  const show = (which: Tree): string => paths.map((one) => describePath(which, one)).join("; ");
  const [old, anew] = [before, after].map(show);
  const expected = old === anew ? `still, ${old}` : `as before ${describeCall(call)}: ${old}\nor as after it: ${anew}`;
  return { expected, got: show(tree) };
}

/** The files must be right, also if the power goes again while they are put right, and so must the free space. */
function checkRecovery(kit: Kit, cutDisk: TestDisk, story: string[], free: number, judge: (tree: Tree) => void): void {
  const disk = cutDisk.copy(), writes: SectorWrite[] = disk.writes = [];
  const session = new Session(kit, { disk, story, model: new Model().after(0, create(FILLER)).model });
  disk.writes = undefined;
  const tree = readTree(session, BALLAST);
  judge(tree);

  session.briefly(`append to ${FILLER} until the disk is full, and cut it to nothing`, () => {
    fillUp(session.play(h.open(FILLER)));
    session.play(h.truncate(0), h.close);
  });
  const later = readTree(session, BALLAST), path = firstDifference(later, tree);
  if (path !== undefined) {
    const hint = "A sector that is in use was handed out as free.";
    kit.fail({ expected: `still, ${describePath(tree, path)}`, got: describePath(later, path), hint });
  }
  const left = freeWhenEmptied(session, tree, BALLAST);
  if (left < free) {
    const hint =
      "Sectors that belong to no name have leaked: those of a half-made file, or of one that was removed while open.";
    kit.fail({ expected: `${free} bytes are free, as with no cut`, got: `only ${left} are`, hint });
  }

  for (const index of spread(writes.length - 1, CUTS_OF_RECOVERY)) {
    const again = cutDisk.copy(),
      line = `mount, and THE POWER GOES AGAIN after ${index + 1} of its ${writes.length} writes`;
    for (const write of writes.slice(0, index + 1)) again.apply(write);
    judge(readTree(new Session(kit, { disk: again, story: [...story, line] }), BALLAST));
  }
}

export default {
  "power"(kit): void {
    const two = [file("a", o(300)), file("b", b(500))], long = (letter: string): string => letter.repeat(100);
    checkCuts(kit, "create and remove", two, create("c", 6), chmod("c", 4), remove("a"));
    checkCuts(kit, "a file grows", two, f.open("a"), f.append(a(400)), f.write(1000, b(100)), f.truncate(1300));
    checkCuts(
      kit,
      "a file is overwritten and cut",
      two,
      f.open("b"),
      f.write(50, a(300)),
      f.write(400, o(300)),
      f.truncate(100),
    );
    checkCuts(kit, "a file passes 8,192 bytes", file("a", o(7900)), f.open("a"), f.append(a(600)), f.truncate(200));
    checkCuts(kit, "one long write", two, f.open("a"), f.append(a(9000)));
    checkCuts(
      kit,
      "directories",
      two,
      mkdir("d"),
      create(`d/${long("p")}`),
      mkdir(`d/${long("q")}`),
      rmdir(`d/${long("q")}`),
    );
    checkCuts(
      kit,
      "rename and link",
      [two, mkdir("d"), mkdir("e")],
      link("a", "d/c"),
      rename("b", "d/c"),
      rename("d", "e/d"),
    );
    checkCuts(
      kit,
      "files are removed while open",
      two,
      f.open("a"),
      g.open("b"),
      remove("a"),
      remove("b"),
      f.append(a(200)),
      f.close,
    );
    const large = [f.open("a"), f.append(a(LARGE_FILE)), f.close, remove("a")];
    checkChosenCuts(kit, "a large file is written and removed", 16_000, A_FEW, [create("a")], large);
  },
} satisfies Checks;
