// Kept out of the import maps, as fast_check.ts explains.
export { default as axe } from "npm:axe-core@4.14.1";
export { unzipSync } from "npm:fflate@0.8.4";
export {
  type Browser,
  type BrowserContextOptions,
  chromium,
  type Locator,
  type Page,
} from "npm:playwright-core@1.66.1";
