// Runs the real command line in a temporary folder.
import { assertEquals } from "@std/assert";
import { ensureDirSync } from "@std/fs";
import { dirname, fromFileUrl, join } from "@std/path";
import { permissionFlags } from "../../cmd/host/windows.ts";
import { decodeText, encodeText } from "../../lib/support/text.ts";
import { inheritedImportsFlag } from "../imports.ts";

export const PROJECT_ROOT = fromFileUrl(new URL("../..", import.meta.url));

const DENO_RUN = [Deno.execPath(), "run", "--quiet", ...permissionFlags()];
/** `deno task test` sets this: see tools/task/bundle_for_tests.ts. */
const BUNDLE = Deno.env.get("NACHOS_TEST_BUNDLE");

/** The words that start `nachos`, for a test that needs a host shell or a terminal around it. */
export const NACHOS_COMMAND: readonly string[] = BUNDLE
  ? [...DENO_RUN, "--no-config", "--unstable-worker-options", BUNDLE]
  : [...DENO_RUN, inheritedImportsFlag(), join(PROJECT_ROOT, "main.ts")];

const HANG_AFTER_MS = 120_000;

export interface Finished {
  status: number;
  stdout: string;
  stdoutBytes: Uint8Array;
  stderr: string;
}

export interface Surroundings {
  stdin?: string | Uint8Array;
  env?: Record<string, string>;
}

export class Sandbox {
  readonly folder = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "nachos-test-" }));

  path(name: string): string {
    return join(this.folder, name);
  }

  /** Makes the folders above the file too. */
  write(name: string, contents: string | Uint8Array): void {
    ensureDirSync(dirname(this.path(name)));
    Deno.writeFileSync(this.path(name), typeof contents === "string" ? encodeText(contents) : contents);
  }

  read(name: string): Uint8Array {
    return Deno.readFileSync(this.path(name));
  }

  readText(name: string): string {
    return decodeText(this.read(name));
  }

  list(name = "."): string[] {
    return Array.from(Deno.readDirSync(this.path(name)), (entry) => entry.name).sort();
  }

  /** Starts `nachos` with all three streams piped. `finish` collects it. */
  start(args: readonly string[], env: Record<string, string> = {}): Deno.ChildProcess {
    return this.#spawn([...NACHOS_COMMAND, ...args], env);
  }

  run(args: readonly string[], { stdin, env }: Surroundings = {}): Promise<Finished> {
    return finish(this.start(args, env), stdin);
  }

  /** Runs a command that must succeed, and gives its standard output. */
  async ok(...args: string[]): Promise<string> {
    const { status, stdout, stderr } = await this.run(args);
    assertEquals(status, 0, `nachos ${args.join(" ")}: ${stderr}`);
    return stdout;
  }

  /** Runs a script in the host's sh, where `nachos` is a function. */
  sh(script: string, { stdin, env = {} }: Surroundings = {}): Promise<Finished> {
    const quoted = NACHOS_COMMAND.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
    return finish(this.#spawn(["sh", "-c", `nachos() { ${quoted} "$@"; }\n${script}`], env), stdin);
  }

  /** Runs a TypeScript module in a process of its own, which can do the work of many commands at the cost of one. */
  script(source: string): Promise<Finished> {
    return finish(this.#spawn([...DENO_RUN, inheritedImportsFlag(), "-"], {}), source);
  }

  #spawn([program, ...args]: readonly string[], env: Record<string, string>): Deno.ChildProcess {
    return new Deno.Command(program, {
      args,
      cwd: this.folder,
      env: { NACHOS_DISK: "", NACHOS_DEBUG: "", ...env },
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
  }
}

/** Gives a child its input, and waits for its end. One that hangs is killed. */
export async function finish(child: Deno.ChildProcess, stdin: string | Uint8Array = ""): Promise<Finished> {
  const watchdog = setTimeout(() => child.kill("SIGKILL"), HANG_AFTER_MS);
  const input = new Blob([typeof stdin === "string" ? stdin : stdin.slice()]);
  // A child need not read its input, so a broken pipe is no failure.
  const [output] = await Promise.all([child.output(), input.stream().pipeTo(child.stdin).catch(() => {})]);
  clearTimeout(watchdog);
  const { code: status, stdout, stderr } = output;
  return { status, stdout: decodeText(stdout), stdoutBytes: stdout, stderr: decodeText(stderr) };
}

/** `Deno.test(name, inSandbox(async (box) => ...))`: the folder is removed afterwards. */
export function inSandbox(test: (box: Sandbox) => void | Promise<void>): () => Promise<void> {
  return async () => {
    const box = new Sandbox();
    try {
      await test(box);
    } finally {
      Deno.removeSync(box.folder, { recursive: true });
    }
  };
}
