/* Random calls on a file, in each mode and with each kind of buffering, against a copy of it in memory. */

#include <stdlib.h>
#include "check.h"

#define MOST 6000

static unsigned char model[MOST + 2 * BUFSIZ], bytes[MOST + 2 * BUFSIZ];
static int size, position;

static int some_count(void) {
    return rand() % 4 ? rand() % 9 : BUFSIZ - 2 + rand() % 4;
}

static void read_some(FILE *file) {
    int count = some_count(), left = size > position ? size - position : 0, expected = count < left ? count : left;
    CHECK((int)fread(bytes, 1, count, file) == expected && memcmp(bytes, model + position, expected) == 0);
    CHECK(count <= left || feof(file));
    position += expected;
    if (expected > 0 && rand() % 2) CHECK(ungetc(model[--position], file) != EOF);
}

static void write_some(FILE *file, int appends) {
    int count = some_count() + 1, at = appends ? size : position;
    if (at > MOST) return;
    for (int i = 0; i < count; i++) model[at + i] = rand() % 16;
    CHECK((int)fwrite(model + at, 1, count, file) == count);
    position = at + count;
    if (position > size) size = position;
}

static void seek_somewhere(FILE *file) {
    int origin = rand() % 3, target = rand() % (size < MOST ? size + 20 : MOST);
    CHECK(fseek(file, target - (origin == SEEK_SET ? 0 : origin == SEEK_CUR ? position : size), origin) == 0);
    position = target;
}

int main(void) {
    for (int round = 0; round < 8; round++) {
        int appends = round % 2;
        size = position = 0;
        memset(model, 0, sizeof model);
        FILE *file = fopen("f", appends ? "a+" : "w+");
        if (round < 6) setvbuf(file, NULL, round / 2, BUFSIZ);
        for (int step = 0; step < 200; step++) {
            int choice = rand() % 8;
            if (choice < 3) read_some(file);
            else if (choice < 6) write_some(file, appends);
            else if (choice < 7) seek_somewhere(file);
            else CHECK((rand() % 2 || fflush(file) == 0) && ftell(file) == position);
        }
        CHECK(!ferror(file) && (file = freopen("f", "r", file)));
        CHECK((int)fread(bytes, 1, sizeof bytes, file) == size && memcmp(bytes, model, size) == 0);
        CHECK(fclose(file) == 0 && remove("f") == 0);
    }
    return DONE();
}
