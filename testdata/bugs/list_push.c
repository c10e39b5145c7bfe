/*
 * Two threads push on to a linked list, and one node may be lost.
 * Fails with: abort
 */
#include <assert.h>
#include <nachos.h>
#include <stdlib.h>

struct node {
    struct node *next;
} *top;
int lock;

void push(void) {
    struct node *node = malloc(sizeof *node);
#ifdef MENDED
    LockAcquire(lock);
#endif
    node->next = top;
    top = node;
#ifdef MENDED
    LockRelease(lock);
#endif
}

int main(void) {
    lock = LockCreate();
    int first = ThreadFork(push), second = ThreadFork(push);
    ThreadJoin(first);
    ThreadJoin(second);
    assert(top->next != NULL);
}
