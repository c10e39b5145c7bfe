// Run compiles this, and boots the machine on it.
// Then look under Calls and Timeline to see what the kernel did.
#include <nachos.h>
#include <stdio.h>

int main(void) {
  printf("Hello from process %d!\n", GetPid());

  int child = ProcessFork();
  if (child == 0) {
    printf("And from its child, process %d.\n", GetPid());
    return 7;
  }

  int status = Join(child);
  printf("The child ended with %d.\n", status);
  return 0;
}
