// The executable that is built with an archive is tried in tools/peers, and by .ci/run.
import { assertEquals, assertThrows } from "@std/assert";
import { encodeText } from "../../lib/support/text.ts";
import { asFunction } from "./archive.ts";
import { type Contents, withModules } from "./archive_loader.ts";

Deno.test("chunks in an archive behave as modules: each runs once, after its imports and only when asked for", async () => {
  const sources = {
    main: `order.push("main");import{o as order,n}from"base";import"side";import*as path from"node:path";
      var text='import("never") export{}',late=()=>import("late"),url=import.meta.url,name=path.basename("a/b")
      export{order,n as default,text,late,url,name};`,
    base: `var a=["base"],b=7;export{a as o,b as n};`,
    side: `import{o}from"base";o.push("side")`,
    late: `import{o}from"base";o.push("late");var strict=(function(){return this})()===undefined;export{strict};`,
  };
  const chunks = Object.values(sources).map((source) => encodeText(asFunction(source, (name) => name)));
  const contents: Contents = Object.fromEntries(Object.keys(sources).map((name, index) => [name, [index, index + 1]]));
  const { late, ...main } = await withModules(contents, "main", "file:///main.js")((start) => chunks[start]) as {
    order: string[];
    late(): Promise<unknown>;
  };
  const order = ["base", "side", "main"], text = 'import("never") export{}';
  assertEquals<unknown>(main, { order, default: 7, text, url: "file:///main.js", name: "b" });
  assertEquals([await late(), await late()], [{ strict: true }, { strict: true }]);
  assertEquals(main.order, [...order, "late"]);
});

Deno.test("a form of import or export that an archive cannot hold stops the build", () => {
  for (const source of ['export*from"a"', "export let a=1", "export default 1", "import(name)"]) {
    assertThrows(() => asFunction(source, (name) => name), Error, "cannot hold");
  }
});
