/* Counts words in a hash table: strings, structs and the heap. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BUCKETS 61

struct entry {
  struct entry *next;
  int count;
  char word[12];
};

static struct entry *buckets[BUCKETS];

static struct entry *find(const char *word) {
  unsigned hash = 0;
  const char *letter;
  struct entry **link;
  for (letter = word; *letter; letter++) hash = hash * 31 + *letter;
  for (link = &buckets[hash % BUCKETS]; *link; link = &(*link)->next) {
    if (strcmp((*link)->word, word) == 0) return *link;
  }
  *link = calloc(1, sizeof **link);
  strcpy((*link)->word, word);
  return *link;
}

int main(void) {
  char word[12];
  int i, total = 0;
  for (i = 0; i < 3000; i++) {
    snprintf(word, sizeof word, "w%d-%x", i * i % 101, i % 7);
    total += ++find(word)->count;
  }
  return total;
}
