/* Each program here checks one part of the language, and prints the checks that fail. GCC passes them all too. */

int Write(const void *buffer, int size, int id);

#define TEXT(x) #x
#define LINE_TEXT(line) TEXT(line)
#define FAILURE(text) "line " LINE_TEXT(__LINE__) ": " text "\n"
#define CHECK(condition) ((condition) ? 0 : Write(FAILURE(#condition), sizeof FAILURE(#condition) - 1, 1))

/* The same number, but the compiler cannot know it. */
static int hidden(int number) {
  volatile int copy = number;
  return copy;
}

static int same(const void *a, const void *b, int size) {
  const char *x = a, *y = b;
  while (size-- > 0) {
    if (*x++ != *y++) return 0;
  }
  return 1;
}
