// Two threads add to one balance, with no lock. Run it, and
// all seems well. Then press "Find a bad schedule".
#include <assert.h>
#include <nachos.h>
#include <stdio.h>

int balance;

void deposit(void) {
  int seen = balance;
  balance = seen + 100;
}

int main(void) {
  int other = ThreadFork(deposit);
  deposit();
  ThreadJoin(other);

  printf("the balance is %d\n", balance);
  assert(balance == 200);
  return 0;
}
