// Makes the web page: one file that holds its styles, its script, the script of its workers, and a new disk.
import { ensureDirSync } from "@std/fs";
import { dirname, join } from "@std/path";
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { NachosError } from "../../lib/support/errors.ts";
import { decodeText, encodeText } from "../../lib/support/text.ts";
import { systemImage } from "../../web/worker/disks.ts";
import { inheritedImportsFlag } from "../imports.ts";
import { inTemporaryFolder, PROJECT_ROOT, runProgram } from "./executable.ts";
import { precompiledImportsFlag } from "./precompiled.ts";

const MOST_BYTES = 3_000_000;
const WEB = join(PROJECT_ROOT, "web");
const ENTRIES = [join(WEB, "page", "main.tsx"), join(WEB, "worker", "main.ts")];
const ICON =
  `<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 24 24'><path d='M12 2 23 21H1z' fill='#f4b63f'/></svg>`;

export function buildPage(output: string): void {
  const [page, worker] = inTemporaryFolder((folder) => {
    const flags = [
      precompiledImportsFlag(folder, "small"),
      "--quiet",
      "--minify",
      "--platform=browser",
      "--format=iife",
    ];
    return ENTRIES.map((entry) => {
      const bundle = join(folder, "bundle.js");
      runProgram(Deno.execPath(), ["bundle", ...flags, `--output=${bundle}`, entry], { cwd: PROJECT_ROOT });
      return Deno.readTextFileSync(bundle);
    });
  });
  const bytes = encodeText(pageOf(page.replace(/<(?=!--|\/script)/gi, "\\x3C"), worker));
  if (bytes.length > MOST_BYTES) {
    throw new NachosError("build", `the page has ${bytes.length} bytes, over ${MOST_BYTES}`);
  }
  ensureDirSync(dirname(output));
  Deno.writeFileSync(output, bytes);
}

function pageOf(script: string, worker: string): string {
  const styles = ["base", "frame", "views"].map((name) =>
    Deno.readTextFileSync(join(WEB, "page/styles", `${name}.css`))
  );
  // Workers inherit the policy, so not even a lab's code can make a request. The loader and the translator need eval.
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}' 'unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data:",
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Nachos</title>
<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON)}">
<style>${styles.join("")}</style>
${carried("worker", worker)}
${carried("disk", systemImage())}
<body>
<p class="starting">Nachos is starting.<noscript> It needs JavaScript.</noscript></p>
<script>${script}</script>
<!-- The packages in this page, and their licences.

${licences().replaceAll("-->", "")}
-->
`;
}

function carried(name: string, contents: string | Uint8Array): string {
  return `<script id="${name}" type="application/gzip">${gzipSync(contents).toString("base64")}</script>`;
}

/** Of each package that the entries lead to. */
function licences(): string {
  const packages = ENTRIES.flatMap((entry) => {
    const args = ["info", "--json", inheritedImportsFlag(), entry];
    const { stdout } = new Deno.Command(Deno.execPath(), { args, cwd: PROJECT_ROOT }).outputSync();
    return Object.values<{ name: string; localPath: string }>(JSON.parse(decodeText(stdout)).npmPackages);
  });
  const texts = packages.flatMap(({ name, localPath }) =>
    [...Deno.readDirSync(localPath)].filter((file) => /^licen[cs]e/i.test(file.name))
      .map((file) => `${name}\n${Deno.readTextFileSync(join(localPath, file.name))}`)
  );
  return [...new Set(texts)].sort().join("\n");
}
