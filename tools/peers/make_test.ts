// An ordinary Makefile, under the real make and ar, with nothing changed but CC.
import { assertEquals, assertMatch } from "@std/assert";
import { inSandbox, NACHOS_COMMAND } from "../testing/sandbox.ts";

const MAKEFILE = `CFLAGS = -std=c99 -O2 -g -Wall -Wextra -Werror -pedantic -fno-strict-aliasing -MMD -MP
CPPFLAGS = -Iinclude -DNDEBUG
LDFLAGS = -L.
LDLIBS = -lshapes -lm
main: main.o | libshapes.a
libshapes.a: the_area_of_a_square.o unused.o
\t$(AR) rcs $@ $^
-include $(wildcard *.d)
`;

Deno.test(
  "make builds with cc, and again only what a header touches",
  inSandbox(async (box) => {
    box.write("Makefile", MAKEFILE);
    box.write("include/side.h", "#define SIDE 3\n");
    box.write("main.c", "#include <side.h>\nint area(int);\nint main(void) { return area(SIDE); }\n");
    box.write("the_area_of_a_square.c", "int area(int side) { return side * side; }\n");
    box.write("unused.c", "int missing(void);\nint main(void) { return missing(); }\n");
    const make = async () => {
      const { stdout, stderr, status } = await box.sh('make CC="$NACHOS cc"', {
        env: { NACHOS: NACHOS_COMMAND.join(" ") },
      });
      assertEquals([status, stderr], [0, ""]);
      return stdout.match(/\w+\.c$/gm);
    };
    const run = async () => (await box.sh("nachos mkfs >/dev/null && nachos put main / && nachos run main")).status;
    assertEquals([await make(), await run()], [["main.c", "the_area_of_a_square.c", "unused.c"], 9]);
    assertEquals(await make(), null);
    box.write("include/side.h", "#define SIDE 4\n");
    assertEquals([await make(), await run()], [["main.c"], 16]);

    const foreign = await box.sh("mipsel-linux-gnu-gcc -c unused.c -o gcc.o && nachos cc gcc.o");
    assertMatch(foreign.stderr, /^nachos cc: error: gcc.o is not an object file of nachos cc/);
  }),
);
