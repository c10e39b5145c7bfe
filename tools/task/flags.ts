// Prints the flags with which `deno task nachos` runs. Deno shows a task's whole command first, so they are not in it.
import { permissionFlags } from "../../cmd/host/windows.ts";
import { jsrIsUsed } from "../imports.ts";

// A task starts in the project's folder, and its shell would split a longer path at any space.
const imports = await jsrIsUsed() ? [] : ["--import-map=tools/offline/import_map.json"];
console.log(["--quiet", ...imports, ...permissionFlags()].join(" "));
