// Deno downloads every npm package that an import map names, needed or not. Named here, it comes only with a test.
export { default } from "npm:fast-check@4.3.0";
