import { assertEquals, assertThrows } from "@std/assert";
import { ExecutableError } from "./executable.ts";
import { decodeTrailer, encodeTrailer } from "./trailer.ts";

Deno.test("a trailer's records carry debugging sections, and one of another kind is skipped", () => {
  const plain = { abi: "native", symbols: [{ name: "main", address: 8 }] } as const;
  const debugSections = new Map([["first", Uint8Array.of(0, 1)], ["second", Uint8Array.of(2)]]);
  const bytes = encodeTrailer({ ...plain, debugSections });
  assertEquals(decodeTrailer(bytes, 0)!.debugSections, debugSections);
  const lastTag = bytes.length - "DBUG....second..".length;
  assertEquals([...decodeTrailer(bytes.with(lastTag, 0x58), 0)!.debugSections!.keys()], ["first"]);
  for (let size = encodeTrailer(plain).length; size < bytes.length; size++) {
    assertThrows(() => decodeTrailer(bytes.subarray(0, size), 0), ExecutableError, "cut short");
  }
});
