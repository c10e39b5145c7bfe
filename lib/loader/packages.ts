// The only packages in lib/. They are named here and not in an import map, since Deno downloads all that a map names.
export { type AnyNode, parse } from "npm:acorn@8.15.0";
export { transform } from "npm:sucrase@3.35.1";
