// Kept out of the import maps, as fast_check.ts explains.
export { default } from "npm:typescript@5.9.3";
