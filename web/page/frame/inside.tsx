import { computed, type JSX } from "../packages.ts";
import { Markdown } from "../parts/markdown.tsx";
import { Tabs } from "../parts/tabs.tsx";
import { search } from "../state/debugging.ts";
import { MACHINE_VIEWS, type View, view } from "../state/layout.ts";
import { power } from "../state/machine.ts";
import { lab } from "../state/projects.ts";
import { Calls } from "../views/calls.tsx";
import { Debugger } from "../views/debugger.tsx";
import { DiskView } from "../views/disk.tsx";
import { Files } from "../views/files.tsx";
import { Marks } from "../views/marks.tsx";
import { Memory } from "../views/memory.tsx";
import { Schedule } from "../views/schedule.tsx";
import { Threads } from "../views/threads.tsx";
import { Timeline } from "../views/timeline.tsx";

const VIEWS: Record<View, () => JSX.Element | undefined> = {
  Threads,
  Memory,
  Disk: DiskView,
  Files,
  Calls,
  Timeline,
  Debugger,
  Schedule: () => search.value && <Schedule search={search.value} />,
  Handout: () => lab.value && <Markdown text={lab.value.handout} />,
  Marks: () => lab.value && <Marks lab={lab.value} />,
};

/** A view is offered only while it has something to show. */
const offered = computed((): View[] => [
  ...lab.value ? ["Handout", "Marks"] as const : [],
  ...power.value === "debugging" ? ["Debugger"] as const : [],
  ...search.value ? ["Schedule"] as const : [],
  ...MACHINE_VIEWS,
]);
export const shownView = computed(() => offered.value.includes(view.value) ? view.value : offered.value[0]);

export function Inside(): JSX.Element {
  const name = shownView.value, Shown = VIEWS[name] as () => JSX.Element;
  return (
    <section class="pane inside" aria-label="Inside the machine">
      <div class="bar">
        <Tabs label="Views" names={offered.value} chosen={name} choose={(name) => view.value = name} controls="view" />
      </div>
      <div id="view" role="tabpanel" aria-label={name} tabIndex={0} key={name}>
        <Shown />
      </div>
    </section>
  );
}
