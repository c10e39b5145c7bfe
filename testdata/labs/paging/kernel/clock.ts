import { PAGERS } from "../../../../lib/kernel/memory/replacement.ts";

export default PAGERS.clock;
