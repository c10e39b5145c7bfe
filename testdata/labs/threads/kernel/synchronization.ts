export { standardSynchronization as default } from "../../../../lib/threads/primitives.ts";
