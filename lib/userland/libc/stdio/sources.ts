// Streams, printf and scanf, as text.

import asprintf from "./asprintf.c" with { type: "text" };
import blocks from "./blocks.c" with { type: "text" };
import characters from "./characters.c" with { type: "text" };
import decimal from "./decimal.c" with { type: "text" };
import decimalHeader from "./decimal.h" with { type: "text" };
import files from "./files.c" with { type: "text" };
import input from "./input.c" with { type: "text" };
import inputHeader from "./input.h" with { type: "text" };
import lengths from "./lengths.c" with { type: "text" };
import noFloating from "./no_floating.c" with { type: "text" };
import opening from "./opening.c" with { type: "text" };
import outputHeader from "./output.h" with { type: "text" };
import positions from "./positions.c" with { type: "text" };
import printFloating from "./print_floating.c" with { type: "text" };
import printf from "./printf.c" with { type: "text" };
import readFloating from "./read_floating.c" with { type: "text" };
import reading from "./reading.c" with { type: "text" };
import scanf from "./scanf.c" with { type: "text" };
import streams from "./streams.c" with { type: "text" };
import streamsHeader from "./streams.h" with { type: "text" };

export const STDIO_SOURCES: Readonly<Record<string, string>> = {
  "libc/stdio/asprintf.c": asprintf,
  "libc/stdio/blocks.c": blocks,
  "libc/stdio/characters.c": characters,
  "libc/stdio/decimal.c": decimal,
  "libc/stdio/decimal.h": decimalHeader,
  "libc/stdio/files.c": files,
  "libc/stdio/input.c": input,
  "libc/stdio/input.h": inputHeader,
  "libc/stdio/lengths.c": lengths,
  "libc/stdio/no_floating.c": noFloating,
  "libc/stdio/opening.c": opening,
  "libc/stdio/output.h": outputHeader,
  "libc/stdio/positions.c": positions,
  "libc/stdio/print_floating.c": printFloating,
  "libc/stdio/printf.c": printf,
  "libc/stdio/read_floating.c": readFloating,
  "libc/stdio/reading.c": reading,
  "libc/stdio/scanf.c": scanf,
  "libc/stdio/streams.c": streams,
  "libc/stdio/streams.h": streamsHeader,
};
