import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { Debugger, DebuggerError } from "../../../mod.ts";
import { diskWith, LIST, RACE } from "../../../tools/testing/debugging.ts";
import { mutateText } from "../../../tools/testing/mutate.ts";
import { Random } from "../../support/random.ts";

function answer(debug: Debugger, command: string): string {
  try {
    return debug.execute(command);
  } catch (error) {
    assert(error instanceof DebuggerError, `${command}: ${(error as Error).stack}`);
    return `error: ${error.message}\n`;
  }
}

/** Addresses, ticks and the library's lines move with the compiler. */
function assertDialogue(debug: Debugger, dialogue: string): void {
  for (const step of dialogue.split(/^> /m).slice(1)) {
    const [command, shown] = step.split(/\n(.*)/s);
    const text = answer(debug, command).replace(/0x(?!0+\b|0000000)[\da-f]{2,}/g, "@").replace(/tick \d+/g, "tick N");
    assertEquals(text.replace(/ at <nachos>.*(\n\d+\t.*)?/g, ""), shown, command);
  }
}

const ONE_THREAD = `
> l 10,12
10	static int square(int x) {
11	    total += x;
12	    return x * x;
> b puhs
Breakpoint 1 is pending: no running program has puhs, but one that starts later may.
Did you mean push?
> b 400
error: p.c has no code at or after line 400
> b push if valeu == 2
error: no symbol "valeu" in the current context
> b 29 if value == 2
Breakpoint 2 at p.c:29.
> tb square
Temporary breakpoint 3 at p.c:11.
> r
Temporary breakpoint 3, square (x=1) at p.c:11
11	    total += x;
> fin
push (head=0x0, value=1) at p.c:23
23	    node->value = square(value);
Value returned is $1 = 1
> display total
1: total = 1
> n 2
24	    node->next = head;
1: total = 1
25	    strcpy(node->name, "item");
1: total = 1
> undisplay
> c
Breakpoint 2, push (head=@, value=2) at p.c:29
29	    return node;
> i b
Breakpoint 1  puhs (pending)
Breakpoint 2  p.c:29          if value == 2, hit 1 time
> p *head
$2 = {value = 1, next = 0x0, name = "item", color = BLUE, flag = 5, delta = -3}
> p/t $2.flag + $1
$3 = 110
> p head->next
$4 = (struct node *) 0x0
> bt full
#0  push (head=@, value=2) at p.c:29
        node = @
#1  main () at p.c:34
        i = 2
        head = @
> up
#1  main () at p.c:34
34	        head = push(head, i);
> up
error: this is the outermost frame
> i r a0 zero
a0    <not saved>
zero  0x00000000   0
> f 0
#0  push (head=@, value=2) at p.c:29
29	    return node;
> i args
head = @
value = 2
> whatis node
type = Node *
> ptype enum color
type = enum color {RED = 0, GREEN = 5, BLUE = 6}
> x/5dw table
@ <table>:	1	2	3	4
@ <table+16>:	5
> x/2c motto
@:	104 'h'	101 'e'
> x/s node->name
@:	"item"
> x 0x800000
error: cannot access memory at address @
> rwatch table[1][2]
Read watchpoint 4: table[1][2]
> c
Read watchpoint 4: table[1][2]
main () at p.c:38
38	    return total + table[1][2] + (big < 0) + motto[5];
> disable 4
> c
The run is over, with status 16, at tick N.
> bt
error: no thread is left; go back, or start again with run
> n
error: the run is over; go back with a reverse command, or start again with run
> cond 2
> rc
Breakpoint 2, push (head=@, value=3) at p.c:29
29	    return node;
> ignore 2 1
> run
Breakpoint 2, push (head=@, value=2) at p.c:29
29	    return node;
> goto start
This is the start of the run.
0x00000000 in __start ()
> re
error: "re" could be reverse-continue, reverse-next, reverse-step, reverse-finish, reverse-stepi, reverse-nexti, record
> brake main
error: unknown command "brake"; did you mean break? Try help
> info everything
error: unknown command "info everything"; try help
> set var total = 1
error: the debugger only watches, so it can set nothing
`;

const THREADS = `
> catch syscall raed
error: there is no system call "raed"; did you mean Read?
> b 9 if i == 50
Breakpoint 1 at p.c:9.
> c
[Switching to thread 3, of process 1 (p)]
Breakpoint 1, work () at p.c:9
9	        counter = seen + 1;
> thread 2
[Switching to thread 2, of process 1 (p)]
#1  main () at p.c:14
14	    ThreadJoin(a);
> down
#0  ThreadJoin ()
> thread 9
error: there is no thread 9; see info threads
> d
> finish
main () at p.c:15
15	    ThreadJoin(b);
> catch syscall Read
Catchpoint 2: Read
> c
Catchpoint 2: Read(@, 15, 0)
Read ()
#1  main () at p.c:16
16	    Read(line, 15, 0);
> info threads
  Id  Process  Where           State
* 2   1 (p)    main at p.c:16  running
> info files
Fd  Leads to
0   the console's input
1   the console's output
2   the console's output
> thread apply all print line[0]
In thread 2, of process 1 (p):
$1 = 0 '\\000'
`;

Deno.test("the commands have GDB's names, and say what GDB says", () => {
  assertDialogue(new Debugger(diskWith(LIST), ["p"]), ONE_THREAD);
  assertDialogue(new Debugger(diskWith(RACE), ["p"]), THREADS);
});

Deno.test("after a failure in the library, names, lines and steps are those of the program's own frame", () => {
  const source = "#include <assert.h>\nint main(void) {\n  int half = 7 / 2;\n  assert(half * 2 == 7);\n}";
  const debug = new Debugger(diskWith(source), ["p"]);
  assertStringIncludes(debug.execute("run"), "Frame 3 is selected");
  assertDialogue(debug, "> p half\n$1 = 3\n> b 3\nBreakpoint 1 at p.c:3.\n");
  debug.execute("frame 0");
  assertStringIncludes(debug.execute("thread 2"), "#3  main () at p.c:4");
  assertDialogue(debug, "> rs\n4\t  assert(half * 2 == 7);\n");
});

Deno.test("instructions are shown with the next one marked, and their targets named", () => {
  const debug = new Debugger(diskWith(LIST), ["p"]);
  debug.execute("advance fact");
  const listing = debug.execute("disassemble /s");
  assert(/\n15\t {4}if \(n < 2\)\n=> 0x\w+ <fact\+\d+>:\t/.test(listing), listing);
  assert(/:\tjal 0x\w+ <fact>\n/.test(listing), listing);
  assertStringIncludes(listing, debug.execute("x/2i $pc"));
  assertStringIncludes(listing, debug.execute("x"));
  assertStringIncludes(listing.replaceAll("\n  ", "\n=>"), debug.execute("stepi").split("\n").at(-2)!);
});

Deno.test("help lists every command, and a garbled one gets an answer or an error", () => {
  const debug = new Debugger(diskWith(RACE), ["p"]), random = new Random(3);
  const names = debug.execute("help").match(/(?<=^ {2})[\w-]+/gm)!;
  assert(names.length > 35);
  for (const name of names) assertStringIncludes(debug.execute(`help ${name}`), name);
  const commands = (ONE_THREAD + THREADS).match(/(?<=^> ).*/gm)!;
  const words = [...names, ..."-1 0 99999999999999999999 * / , : if -l $pc main pages \0".split(" ")];
  for (let round = 0; round < 800; round++) answer(debug, mutateText(random.pick(commands), random, words));
});
