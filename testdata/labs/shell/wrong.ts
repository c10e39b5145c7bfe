import type { Wrong } from "../../../tools/testing/labs.ts";

export default [
  {
    mistake: "chmod takes any word for a number",
    step: "chmod",
    edits: [["chmod.c", " || argv[1][0] < '0' || argv[1][0] > '7' || argv[1][1] != '\\0'", ""], [
      "chmod.c",
      "argv[1][0] - '0'",
      "atoi(argv[1])",
    ]],
  },
  { mistake: "the shell does not wait", step: "run", edits: [["sh.c", "Join(jobs[i].id)", "0"]] },
  {
    mistake: "tabs do not part words",
    step: "arguments",
    edits: [[
      "sh.c",
      'strtok(text, " \\t"); word; word = strtok(NULL, " \\t")',
      'strtok(text, " "); word; word = strtok(NULL, " ")',
    ]],
  },
  {
    mistake: "an empty line clears the status",
    step: "status",
    edits: [["sh.c", "if (job_count > 0)", "if (job_count >= 0)"]],
  },
  {
    mistake: "a list runs one after the other",
    step: "together",
    edits: [["sh.c", "start_pipeline(text);", "start_pipeline(text), wait_for_jobs();"]],
  },
  { mistake: "the shell keeps a write end open", step: "pipes", edits: [["sh.c", "Close(ends[1]);", ";"]] },
  { mistake: "the shell keeps a read end open", step: "pipes", edits: [["sh.c", "Close(input);", ";"]] },
  { mistake: "cd is run as a program", step: "cd", edits: [["sh.c", 'strcmp(argv[0], "cd") == 0', "0"]] },
  {
    mistake: "cat reads one block",
    step: "cat",
    edits: [["files.h", "while ((size", "if ((size"], ["files.h", "return size == 0;", "return 1;"]],
  },
  {
    mistake: "ls has a small buffer",
    step: "ls",
    edits: [["ls.c", "ReadDir(path, names, size);", "size = ReadDir(path, names, 256) > 256 ? 0 : size;"]],
  },
  {
    mistake: "cp leaves the end of a longer target",
    step: "cp",
    edits: [["cp.c", "Truncate(to, 0);", ""], ["cp.c", "APPEND", "RW"]],
  },
  {
    mistake: "cp empties a file that is copied onto itself",
    step: "cp",
    edits: [["cp.c", " || target[STAT_NUMBER] == source[STAT_NUMBER]", ""]],
  },
  {
    mistake: "mv does not move into a directory",
    step: "mv",
    edits: [["mv.c", "target_of(argv[1], argv[2])", "argv[2]"]],
  },
  {
    mistake: "rm stops at the first failure",
    step: "names",
    edits: [["rm.c", "status = complain", "return complain"]],
  },
  {
    mistake: "mkdir does not compile",
    step: "directories",
    edits: [["mkdir.c", "return status;", "return state;"]],
    says: "mkdir.c:",
  },
] satisfies Wrong[];
