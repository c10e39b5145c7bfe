/* Several processes on the same files at the same time. */
#include "common/check.h"

enum { SIZE = 1000, ROUNDS = 12, RECORD = 150, NAMES = 20 };

static char bytes[3 * ROUNDS * RECORD];

/* Overwrites the whole file again and again, in one Write of one letter. */
static int overwrite(int letter)
{
    int id = Open("shared", RW), failed = 0;
    memset(bytes, letter, SIZE);
    for (int i = 0; i < ROUNDS; i++)
        failed += Seek(0, id) != 0 || Write(bytes, SIZE, id) != SIZE;
    return failed;
}

/* Reads until the writers are done. Gives the reads that saw a mixture, or -1 if it never saw a change. */
static int watch(void)
{
    int id = Open("shared", RO), torn = 0, changes = 0, previous = 0;
    while (size_of("done") < 0) {
        Seek(0, id);
        torn += Read(bytes, SIZE, id) != SIZE || count_bytes(bytes, SIZE, bytes[0]) != SIZE;
        changes += previous && bytes[0] != previous;
        previous = bytes[0];
    }
    return changes ? torn : -1;
}

static void readers_and_writers(void)
{
    behaviour("Two readers see all of a Write or none of it, while two writers overwrite 1,000 bytes");
    write_file("shared", repeated('-', SIZE));
    int reader_1 = Exec(SELF " watch"), reader_2 = Exec(SELF " watch");
    int writer_1 = Exec(SELF " overwrite a"), writer_2 = Exec(SELF " overwrite b");
    int failed_writes = Join(writer_1) + Join(writer_2);
    Create("done", 6);
    int torn_reads_of_reader_1 = Join(reader_1), torn_reads_of_reader_2 = Join(reader_2);
    EXPECT(failed_writes, 0);
    EXPECT(torn_reads_of_reader_1, 0);
    EXPECT(torn_reads_of_reader_2, 0);

    behaviour("A read that starts after a write has ended sees it");
    int id = EXPECT_ID(Open("shared", RO));
    EXPECT(run(SELF " overwrite z"), 0);
    EXPECT(count_bytes(read_to_end(id), SIZE, 'z'), SIZE);
    Close(id);
}

static int append(int letter)
{
    int id = Open("log", APPEND), written = 0;
    memset(bytes, letter, RECORD);
    for (int i = 0; i < ROUNDS; i++)
        written += Write(bytes, RECORD, id) == RECORD;
    return written;
}

static void appenders(void)
{
    behaviour("Three processes append at once, and no record is lost or cut");
    Create("log", 6);
    int a = Exec(SELF " append a"), b = Exec(SELF " append b"), c = Exec(SELF " append c");
    EXPECT(Join(a) + Join(b) + Join(c), 3 * ROUNDS);
    EXPECT(Read(bytes, sizeof bytes, Open("log", RO)), 3 * ROUNDS * RECORD);
    int whole_records = 0, changes_of_writer = 0;
    for (const char *record = bytes; record < bytes + sizeof bytes; record += RECORD) {
        whole_records += count_bytes(record, RECORD, *record) == RECORD;
        changes_of_writer += record > bytes && record[-1] != *record;
    }
    EXPECT(whole_records, 3 * ROUNDS);
    EXPECT_AT_LEAST(changes_of_writer, 3);
}

/* Gives how many of the names it was the one to create, or to remove. */
static int race_for_names(int removing)
{
    int won = 0;
    for (int i = 0; i < NAMES; i++) {
        sprintf(bytes, "race/%d", i);
        won += (removing ? Remove(bytes) : Create(bytes, 6)) == 1;
    }
    return won;
}

static int wins_of_three(const char *line)
{
    int a = Exec(line), b = Exec(line), c = Exec(line);
    return Join(a) + Join(b) + Join(c);
}

static int rename_to_and_fro(void)
{
    int failed = 0;
    while (size_of("enough") < 0)
        failed += Rename("race/here", "race/there") + Rename("race/there", "race/here") != 2;
    return failed;
}

static void directory_races(void)
{
    behaviour("Three processes race for 20 names, and each name has one winner");
    Mkdir("race");
    EXPECT(wins_of_three(SELF " create"), NAMES);
    EXPECT(wins_of_three(SELF " remove"), NAMES);

    behaviour("While a file is renamed to and fro, every listing shows exactly one of its names");
    Create("race/here", 6);
    int renamer = Exec(SELF " rename"), saw_here = 0, saw_there = 0, saw_anything_else = 0;
    for (int i = 0; i < 10000 && (saw_here < ROUNDS || saw_there < ROUNDS); i++) {
        const char *names = listing("race");
        if (strcmp(names, "here") == 0)
            saw_here++;
        else if (strcmp(names, "there") == 0)
            saw_there++;
        else
            saw_anything_else++;
    }
    Create("enough", 6);
    EXPECT(Join(renamer), 0);
    EXPECT_AT_LEAST(saw_here, ROUNDS);
    EXPECT_AT_LEAST(saw_there, ROUNDS);
    EXPECT(saw_anything_else, 0);
}

static volatile int writing;

static void write_long(void)
{
    static char zeros[16000];
    int id = Open("long", RW);
    writing = 1;
    Write(zeros, sizeof zeros, id);
    writing = 0;
}

static void overlap(void)
{
    behaviour("A long write to one file does not hold up cached reads of another");
    write_file("short", "cached");
    Create("long", 6);
    int id = Open("short", RO), reads_during_the_write = 0;
    Read(bytes, 6, id);
    int writer = ThreadFork(write_long);
    while (!writing)
        ThreadYield();
    while (writing && reads_during_the_write < 1000)
        reads_during_the_write += Seek(0, id) == 0 && Read(bytes, 6, id) == 6;
    EXPECT(reads_during_the_write, 1000);
    EXPECT(ThreadJoin(writer), 0);
    EXPECT(size_of("long"), 16000);
}

int main(int argc, char **argv)
{
    if (has_role(argv, "overwrite"))
        return overwrite(argv[2][0]);
    if (has_role(argv, "watch"))
        return watch();
    if (has_role(argv, "append"))
        return append(argv[2][0]);
    if (has_role(argv, "create") || has_role(argv, "remove"))
        return race_for_names(has_role(argv, "remove"));
    if (has_role(argv, "rename"))
        return rename_to_and_fro();

    enter_scratch_directory();
    readers_and_writers();
    appenders();
    directory_races();
    overlap();
    return failures;
}
