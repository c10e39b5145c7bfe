// Named here and not in an import map, since Deno downloads all that a map names. deno.json has Preact's version too.
/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
/// <reference lib="dom.asynciterable" />
export { type ComponentChildren, type JSX, render } from "npm:preact@10.27.2";
export { useEffect, useId, useLayoutEffect, useMemo, useRef, useState } from "npm:preact@10.27.2/hooks";
export { batch, computed, effect, type Signal, signal, untracked } from "npm:@preact/signals@2.3.2";
export { FitAddon } from "npm:@xterm/addon-fit@0.11.0";
export { Terminal } from "npm:@xterm/xterm@6.0.0";
export { default as terminalStyles } from "npm:@xterm/xterm@6.0.0/css/xterm.css" with { type: "text" };
export { Lexer, type MarkedToken, type Token } from "npm:marked@18.4.2";
export { unzipSync, zipSync } from "npm:fflate@0.8.4/browser";
