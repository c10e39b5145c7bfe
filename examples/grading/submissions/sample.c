/* Appends each of its arguments to /log as a line, from a child process each, and prints how many there were. */
#include <stdio.h>
#include <string.h>
#include <syscall.h>

static int append_line(const char *word) {
  char line[128];
  int length = snprintf(line, sizeof line, "%s\n", word);
  return Write(line, length, Open("/log", APPEND)) == length ? 0 : 1; /* one Write, so lines cannot mix */
}

int main(int argc, char **argv) {
  int children[32], failures = 0;
  if (argc == 3 && strcmp(argv[1], "--child") == 0) return append_line(argv[2]);
  for (int i = 1; i < argc; i++) {
    char *words[] = {argv[0], "--child", argv[i]};
    children[i] = ExecV(3, words);
  }
  for (int i = 1; i < argc; i++) failures += Join(children[i]) != 0;
  printf("%d lines\n", argc - 1 - failures);
  return failures;
}
