// The power fails in the middle of this Write: see Settings.
// Under Disk, the journal has a record that is not yet home.
// Press Boot to watch the recovery, and then cat the note.
// Cut after 10 writes, and the note is empty: it is all or
// nothing.
#include <nachos.h>
#include <stdio.h>

int main(void) {
  char name[16];
  int number = 1;
  do sprintf(name, "note%d", number++);
  while (Create(name, 6) < 0 && number < 100);

  printf("writing %s...\n", name);
  Write("Buy more cheese.\n", 17, Open(name, RW));
  puts("done");
  return 0;
}
