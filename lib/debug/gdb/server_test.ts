// The protocol by hand. tools/peers/gdb_test.ts has the real GDB.
import { assert, assertEquals, assertMatch } from "@std/assert";
import { diskWith, RACE } from "../../../tools/testing/debugging.ts";
import { mutateText } from "../../../tools/testing/mutate.ts";
import { newSession } from "../../api/debug_session.ts";
import { Random } from "../../support/random.ts";
import { straightThrough } from "../../support/steps.ts";
import { decodeText, encodeText } from "../../support/text.ts";
import { scalarOf } from "../values/value.ts";
import { bytesAsText, framed, fromHex, textAsBytes } from "./packets.ts";
import { GdbServer } from "./server.ts";

const RACE_IMAGE = diskWith(RACE).bytes();

function connect(image = RACE_IMAGE) {
  let sent = "";
  const session = newSession(image, [encodeText("p")], {}, {
    stdin: encodeText("hi\n"),
    display: (_, bytes) => server.show(bytes),
  });
  straightThrough(session.restart());
  const server: GdbServer = new GdbServer(session, (bytes) => sent += bytesAsText(bytes));
  const raw = (text: string): string => {
    sent = "";
    for (const byte of textAsBytes(text)) server.receive(Uint8Array.of(byte));
    straightThrough(server.serve());
    return sent;
  };
  const replies = (packet: string) => raw(framed(packet)).match(/(?<=\$)[^#]*/g) ?? [];
  const addressOf = (name: string) => scalarOf(session.evaluate(`&${name}`), session.frame).toString(16);
  return { server, raw, replies, ask: (packet: string) => replies(packet).at(-1), addressOf };
}

Deno.test("packets are acknowledged, sent again on request, and refused if they are bad", () => {
  const { raw, ask, server } = connect();
  assertEquals(raw("noise+$qC#b4"), "+$QC2#c6");
  assertEquals(raw("-"), "$QC2#c6");
  assertEquals(raw("$qC#00"), "-");
  assertEquals(raw("$unfinished$qC#b4$qC#b4"), "+$QC2#c6");
  assertEquals(raw(framed("m" + "0".repeat(20_000))), "+$E01#a6");
  for (
    const bad of ["m", "m0", "mzz,4", "m123456789,4", "Z0", "Z9,0,4", "Hx1", "p", "g0", "qRcmd,abc", "vCont;", "c12"]
  ) {
    assertEquals(ask(bad), "E01", bad);
  }
  for (const absent of ["m800000,4", "Hg9", "T9", "p99", "z0,4,4", "Z2,0,7fffffff"]) {
    assertEquals(ask(absent), "E02", absent);
  }
  assertEquals([ask("M0,1:00"), ask("qUnheardOf"), ask("")], ["E03", "", ""]);
  assertEquals(raw(framed("QStartNoAckMode")), "+$OK#9a");
  assertEquals(raw("$qC#00"), "$E01#a6");
  assertEquals([ask("vKill;1"), server.isOver], ["OK", true]);
});

Deno.test("breakpoints, threads, watchpoints and output go by the protocol, in both directions", () => {
  const { ask, replies, addressOf } = connect();
  const work = addressOf("work"), counter = addressOf("counter");
  const pc = () => new DataView(fromHex(ask("p25")!)!.buffer).getUint32(0, true).toString(16);
  assertEquals([ask(`Z0,${work},4`), ask("c"), pc()], ["OK", "T05thread:3;", work]);
  assertEquals([ask("qfThreadInfo"), ask("g")!.length], ["m2,3,4", 72 * 8]);
  assertEquals(decodeText(fromHex(ask("qThreadExtraInfo,2")!)!), "waits for thread 3 to end");

  assertEquals([ask(`z0,${work},4`), ask(`Z2,${counter},4`)], ["OK", "OK"]);
  const [stop, thread] = ask("c")!.match(/^T05watch:\w+;(thread:[34];)$/)!;
  assertEquals([stop, ask("s"), ask(`m${counter},4`)], [`T05watch:${counter};${thread}`, `T05${thread}`, "01000000"]);
  assertEquals([ask("bc"), ask("bs"), ask(`m${counter},4`)], [stop, `T05${thread}`, "00000000"]);
  assertEquals([ask("bc"), pc(), ask(`z2,${counter},4`)], ["T05replaylog:begin;thread:2;", "0", "OK"]);

  const [output, ...rest] = replies("c");
  assertEquals([decodeText(fromHex(output.slice(1))!), rest.at(-1)], ["got hi\n", "T06thread:2;"]);
  assertEquals(ask("C06"), "W86");
});

Deno.test("Ctrl-C stops an endless loop, and a fault is a signal", () => {
  const { raw } = connect(diskWith("int main(void) { for (;;); }").bytes());
  assertMatch(raw(framed("c") + "\x03"), /^\+\$T02thread:2;#/);
  const { ask } = connect(diskWith("int main(int argc) { return 1 / (argc - 1); }").bytes());
  assertEquals([ask("c"), ask("C08")], ["T08thread:2;", "X08"]);
});

Deno.test("a garbled packet gets exactly one answer", () => {
  const random = new Random(5), { replies, server } = connect();
  const packets =
    "? g p25 m0,10 Z0,40,4 Z2,1000,4 Z3,ff7fd0,4 z0,40,4 Hg2 Hc-1 s bs c bc vCont;s:2;c qXfer:features:read:target.xml:0,ff T2 qC"
      .split(" ");
  for (let round = 0; round < 800; round++) {
    const packet = mutateText(random.pick(packets), random, [
      "0",
      "ffffffff",
      "-1",
      ",",
      ";",
      ":",
      "}",
      "\xff",
      "s",
      "bs",
    ]);
    assertEquals(replies(packet).filter((reply) => !/^O[\da-f]+$/.test(reply)).length, 1, packet);
  }
  assert(!server.isOver);
});
