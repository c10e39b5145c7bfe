/* Makes whatever system calls the host dictates, in as many threads as those fork. */
int next_call(int words[5], char *arena, void (*thread)(void), int last); /* 0 when the host has had enough */
int any_call(int words[5]);                                     /* the number, then four arguments */

static char arena[8192];

static void call_for_ever(void) {
  int words[5], last = 0;
  while (next_call(words, arena, call_for_ever, last)) last = any_call(words);
}

int main(void) {
  call_for_ever();
}
