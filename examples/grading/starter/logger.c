#include <stdio.h>
#include <syscall.h>

int main(int argc, char **argv) {
  /* TODO */
  return 0;
}
