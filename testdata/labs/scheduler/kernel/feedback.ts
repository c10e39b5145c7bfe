import { SCHEDULERS } from "../../../../lib/threads/policies.ts";

export default SCHEDULERS.mlfq;
