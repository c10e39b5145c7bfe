#include <errno.h>
#include <stdlib.h>
#include <syscall.h>
#include "check.h"

#define FAILS(condition, number) CHECK((errno = 0, condition) && errno == number)

/* What is on the disk, as the system calls see it. */
static const char *contents(const char *path) {
    static char text[2000];
    int id = Open(path, RO), length = Read(text, sizeof text - 1, id);
    Close(id);
    text[length < 0 ? 0 : length] = '\0';
    return text;
}

static void modes(void) {
    FAILS(!fopen("a", "r"), ENOENT);
    FAILS(!fopen("a", "r+"), ENOENT);
    FAILS(!fopen("a", "q"), EINVAL);
    FAILS(!fopen("no/a", "w"), ENOENT);
    FAILS(!fopen("/", "w"), EISDIR);
    FILE *file = fopen("a", "wb");
    CHECK(fputs("one", file) >= 0 && Write(" ", 1, fileno(file)) == 1 && fprintf(file, "%d\n", 2) == 2);
    SAME(contents("a"), "one 2\n");
    CHECK(fseek(file, 0, SEEK_SET) == 0 && !ferror(file));
    FAILS(fgetc(file) == EOF && ferror(file) && !feof(file), EBADF);
    CHECK(fclose(file) == 0);
    FAILS(fclose(file) == EOF, EBADF);
    FAILS(!fopen("a", "wx"), EEXIST);

    file = fopen("a", "a");
    CHECK(ftell(file) == 6 && fseek(file, 0, SEEK_SET) == 0 && fputc('3', file) == '3' && ftell(file) == 7);
    fclose(file);
    file = fopen("a", "a+");
    CHECK(fgetc(file) == 'o' && fseek(file, 0, SEEK_CUR) == 0 && fputc('4', file) == '4' && ftell(file) == 8);
    fclose(file);
    file = fopen("a", "r+");
    CHECK(fgetc(file) == 'o' && fputc('N', file) == 'N' && fgetc(file) == 'e');
    fclose(file);
    SAME(contents("a"), "oNe 2\n34");
    file = fopen("a", "r");
    FAILS(fputc('x', file) == EOF && ferror(file), EBADF);
    clearerr(file);
    CHECK(!ferror(file) && fclose(file) == 0);

    Chmod("a", 2);
    FAILS(!fopen("a", "r"), EACCES);
    file = fopen("a", "w");
    CHECK(fputs("new", file) >= 0 && fclose(file) == 0);
    Chmod("a", 4);
    FAILS(!fopen("a", "w"), EACCES);
    SAME(contents("a"), "new");
}

static void positions(void) {
    static int numbers[400], copy[401];
    for (int i = 0; i < 400; i++) numbers[i] = i * 0x01010101u;
    FILE *file = tmpfile();
    CHECK(fwrite(numbers, sizeof(int), 400, file) == 400 && fputc(7, file) == 7 && ftell(file) == 1601);
    rewind(file);
    CHECK(fread(copy, sizeof(int), 1, file) == 1 && fread(copy + 1, sizeof(int), 400, file) == 399 && feof(file));
    CHECK(memcmp(copy, numbers, sizeof numbers) == 0 && fread(copy, 0, 1, file) == 0);
    CHECK(fseek(file, -5, SEEK_END) == 0 && !feof(file) && fgetc(file) == 399 % 256 && ftell(file) == 1597);
    fpos_t mark;
    CHECK(fseek(file, 8, SEEK_SET) == 0 && fgetpos(file, &mark) == 0 && fgetc(file) == 2);
    CHECK(ungetc('x', file) == 'x' && ftell(file) == 8 && fseek(file, 4, SEEK_CUR) == 0 && fgetc(file) == 3);
    CHECK(fsetpos(file, &mark) == 0 && fgetc(file) == 2);
    FAILS(fseek(file, -10, SEEK_CUR) == -1 && ftell(file) == 9, EINVAL);
    FAILS(fseek(file, 0, 3) == -1, EINVAL);
    FAILS(fread(copy, 1 << 16, 1 << 16, file) == 0, EOVERFLOW);

    /* fflush gives back what was read ahead. */
    CHECK(fflush(file) == 0 && Read(copy, 4, fileno(file)) == 4 && copy[0] == 0x03020202);
    CHECK(fseek(file, 1700, SEEK_SET) == 0 && fputc(1, file) == 1 && fseek(file, -2, SEEK_CUR) == 0 && fgetc(file) == 0);
    fclose(file);
    FAILS(ftell(stdout) == -1 && fseek(stdout, 0, SEEK_SET) == -1, ESPIPE);
}

static void lines(void) {
    FILE *file = fopen("b", "w+"), *other = fopen("b", "r");
    char *line = NULL, word[8];
    size_t size = 99;
    int number;
    fprintf(file, "%1500s\n\n12,end", "long");
    CHECK(getline(&line, &size, other) == 1501 && size > 1501 && strcmp(line + 1496, "long\n") == 0);
    CHECK(getline(&line, &size, other) == 1 && fscanf(other, "%d", &number) == 1 && number == 12);
    rewind(file);
    CHECK(ungetc('!', file) == '!' && fgets(word, 3, file) && strcmp(word, "! ") == 0);
    CHECK(getdelim(&line, &size, ',', other) == 1 && getline(&line, &size, other) == 3 && feof(other));
    SAME(line, "end");
    CHECK(getline(&line, &size, other) == -1 && ungetc('x', other) == 'x' && !feof(other));
    free(line);
    fclose(other);
    fclose(file);
}

static void buffers(void) {
    FILE *file = fopen("c", "w+");
    CHECK(setvbuf(file, NULL, _IOLBF, 0) == 0 && fputs("a", file) >= 0 && ftell(file) == 1);
    SAME(contents("c"), "");
    fputs("b\n", file);
    SAME(contents("c"), "ab\n");
    CHECK(setvbuf(file, NULL, _IOFBF, 0) == 0 && fputs("c\n", file) >= 0);
    SAME(contents("c"), "ab\n");
    CHECK(fflush(NULL) == 0);
    SAME(contents("c"), "ab\nc\n");
    for (int i = 0; i < 1000; i++) fputc('0' + i % 10, file);
    CHECK(strlen(contents("c")) == 5 + BUFSIZ && fseek(file, -1, SEEK_END) == 0 && fgetc(file) == '9');
    CHECK(fputc('.', file) == '.' && fclose(file) == 0 && strlen(contents("c")) == 1006);
    CHECK(setvbuf(stdout, NULL, _IOFBF, 0) == 0 && setvbuf(stdout, NULL, 9, 0) != 0);
}

static void descriptors(void) {
    int ends[2], number;
    Pipe(ends);
    FILE *in = fdopen(ends[0], "r"), *out = fdopen(ends[1], "w");
    CHECK(fprintf(out, "41 x") == 4 && fclose(out) == 0 && fscanf(in, "%d", &number) == 1 && number == 41);
    CHECK(fgetc(in) == ' ' && fgetc(in) == 'x' && fgetc(in) == EOF && feof(in) && fclose(in) == 0);
    FAILS(!fdopen(99, "r"), EBADF);

    /* A lower descriptor is free, and stays so. */
    CHECK(fclose(stdin) == 0 && freopen("d", "w", stderr) == stderr);
    errno = ENOENT;
    perror("it");
    SAME(contents("d"), "it: no such file\n");
    CHECK(freopen("d", "r", stdin) == stdin && getchar() == 'i' && ftell(stdin) == 1);

    FILE *files[FOPEN_MAX];
    int count = 0;
    while ((files[count] = fopen("d", "r"))) count++;
    CHECK(count == FOPEN_MAX - 3 && errno == EMFILE && !fopen("d", "w"));
    while (count > 0) fclose(files[--count]);
    CHECK(strlen(contents("d")) > 0);
}

static void names(void) {
    char first[L_tmpnam];
    CHECK(strcmp(tmpnam(first), tmpnam(NULL)) != 0 && !fopen(first, "r"));
    CHECK(rename("b", "e") == 0 && remove("e") == 0 && Mkdir("f") > 0 && remove("f") == 0);
    FAILS(remove("b") == -1, ENOENT);
    FAILS(rename("e", "b") == -1, ENOENT);
}

static void full_disk(void) {
    static char block[5000];
    FILE *file = fopen("g", "w");
    while (fwrite(block, 1, sizeof block, file) == sizeof block) continue;
    CHECK(ferror(file) && errno == ENOSPC);
    while (fputc(0, file) != EOF) continue;
    CHECK(setvbuf(file, NULL, _IOFBF, 0) == 0 && fputc(0, file) == 0);
    FAILS(fclose(file) == EOF, ENOSPC);
    remove("g");
}

int main(void) {
    modes();
    positions();
    lines();
    buffers();
    descriptors();
    names();
    full_disk();
    return DONE();
}
