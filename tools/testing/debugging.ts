// Programs and helpers for the tests of the debugger.
import { compile, type CompileOptions, Disk } from "../../mod.ts";

/** A disk with the source, built with `-g -O0`, as /p. */
export function diskWith(source: string, options: CompileOptions = {}, disk = Disk.format({ size: "1M" })): Disk {
  disk.writeFile("/p", compile({ "p.c": source }, { debug: true, optimize: 0, ...options }));
  return disk;
}

/** The number of the line that has this text. */
export function lineOf(source: string, text: string): number {
  const index = source.split("\n").findIndex((line) => line.includes(text));
  if (index < 0) throw new Error(`no line has ${text}`);
  return index + 1;
}

export const LIST = `#include <stdio.h>
#include <stdlib.h>
#include <string.h>
enum color { RED, GREEN = 5, BLUE };
typedef struct node { int value; struct node *next; char name[8]; enum color color; unsigned flag : 3; int delta : 5; } Node;
int total;
int table[2][3] = {{1, 2, 3}, {4, 5, 6}};
long long big = -5000000000LL;
const char *motto = "hello";
static int square(int x) {
    total += x;
    return x * x;
}
int fact(int n) {
    if (n < 2)
        return 1;
    int below = fact(n - 1);
    total++;
    return n * below;
}
Node *push(Node *head, int value) {
    Node *node = calloc(1, sizeof *node);
    node->value = square(value);
    node->next = head;
    strcpy(node->name, "item");
    node->color = BLUE;
    node->flag = 5;
    node->delta = -3;
    return node;
}
int main(void) {
    Node *head = NULL;
    for (int i = 1; i <= 3; i++) {
        head = push(head, i);
    }
    printf("%d\\n", head->value);
    printf("%d\\n", fact(4));
    return total + table[1][2] + (big < 0) + motto[5];
}
`;

/** Two threads lose updates, and then the first reads a line and fails an assertion. */
export const RACE = `#include <assert.h>
#include <stdio.h>
#include <syscall.h>
int counter;
char line[16];
void work(void) {
    for (int i = 0; i < 100; i++) {
        int seen = counter;
        counter = seen + 1;
    }
}
int main(void) {
    int a = ThreadFork(work), b = ThreadFork(work);
    ThreadJoin(a);
    ThreadJoin(b);
    Read(line, 15, 0);
    printf("got %s", line);
    assert(counter == 200);
}
`;
