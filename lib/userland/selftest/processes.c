/* Exec, ExecV, Spawn, Join and Exit, and processes that fault. */
#include "common/check.h"

/* Gives the child time to end. */
static void dawdle(void)
{
    for (int i = 0; i < 2000; i++)
        ThreadYield();
}

/* Starts a child whose descriptor 0 is `input`. */
static int spawn_reader(const char *program, const char *role, int input)
{
    char *argv[] = {(char *)program, (char *)role};
    int ids[] = {input, ConsoleOutput, ConsoleError};
    return Spawn(role ? 2 : 1, argv, ids);
}

static void joining(void)
{
    behaviour("Join waits for a child, and gets all 32 bits of its status");
    int child = EXPECT_ID(Exec(SELF " slow"));
    EXPECT(Join(child), 9);
    EXPECT(run(SELF " exit 0"), 0);
    EXPECT(run(SELF " exit 305419896"), 305419896);
    EXPECT(run(SELF " exit -2"), -2);

    behaviour("Join also works after the child has ended, but only once, and only for its parent");
    child = EXPECT_ID(Exec(SELF " exit 7"));
    dawdle();
    char line[40];
    sprintf(line, SELF " join %d", child);
    int stranger_is_refused = run(line) == ECHILD;
    EXPECT(stranger_is_refused, 1);
    EXPECT(Join(child), 7);
    REFUSED(Join(child), ECHILD);
    REFUSED(Join(0), ECHILD);
    REFUSED(Join(-1), ECHILD);
    REFUSED(Join(99999), ECHILD);
}

static void arguments(void)
{
    behaviour("Exec splits its line at blanks; ExecV takes the arguments as they are");
    EXPECT(run("  " SELF "  record   a  b "), 4);
    EXPECT_TEXT(contents("record"), "[a][b]");
    char *argv[] = {SELF, "record", "a b", ""};
    EXPECT(Join(ExecV(4, argv)), 4);
    EXPECT_TEXT(contents("record"), "[a b][]");
    REFUSED(ExecV(0, argv), EINVAL);
    REFUSED(ExecV(-1, argv), EINVAL);
}

static void finding(void)
{
    char start[200];
    behaviour("Only a whole program with the x bit starts");
    REFUSED(Exec("missing"), ENOENT);
    REFUSED(Exec(""), ENOENT);
    REFUSED(Exec("/bin"), EISDIR);
    write_file("text", "This is no program, though it is long enough to have the header of one.");
    REFUSED(Exec("./text"), EACCES);
    EXPECT(Chmod("text", 7), 1);
    REFUSED(Exec("./text"), ENOEXEC);
    int whole = Open(SELF, RO);
    Create("cut-off", 7);
    int cut_off = Open("cut-off", RW);
    Write(start, Read(start, sizeof start, whole), cut_off);
    Close(whole);
    Close(cut_off);
    REFUSED(Exec("./cut-off"), ENOEXEC);

    behaviour("A name without a slash is the first file with x in the working directory, /bin or /");
    EXPECT(run("selftest exit 3"), 3);
    EXPECT(Link(SELF, "/mkdir"), 1);
    EXPECT(Create("mkdir", 6), 1);
    EXPECT(run("mkdir exit 4"), 0);
    EXPECT(Rename("/mkdir", "mkdir"), 1);
    EXPECT(run("mkdir exit 4"), 4);
}

static void inheriting(void)
{
    behaviour("A child inherits descriptors 0-2 and the working directory, nothing else");
    int id = EXPECT(Open("text", RO), 3);
    EXPECT(run(SELF " descriptors"), 3);
    EXPECT(run(SELF " wander"), 1);
    EXPECT_TEXT(working_directory(), "/work");

    behaviour("Spawn chooses the child's descriptors, which share their position with the parent's");
    EXPECT(Join(spawn_reader(SELF, "read", id)), 'T');
    EXPECT(Join(spawn_reader(SELF, "read", id)), 'h');
    REFUSED(spawn_reader(SELF, "read", 50), EBADF);
    Close(id);

    behaviour("Children outlive their parents");
    int pipe[2];
    char *argv[] = {SELF, "abandon"};
    Pipe(pipe);
    int ids[] = {ConsoleInput, pipe[1], ConsoleError};
    EXPECT(Join(Spawn(2, argv, ids)), 0);
    Close(pipe[1]);
    EXPECT_TEXT(read_to_end(pipe[0]), "still here");
    Close(pipe[0]);
}

static void faults(void)
{
    behaviour("A fault ends that process only");
    EXPECT(run(SELF " wild-pointer"), 139);
    EXPECT(run(SELF " write-to-code"), 139);
    EXPECT(run(SELF " endless-recursion"), 139);
    EXPECT(run(SELF " illegal-instruction"), 132);
    EXPECT(run(SELF " overflow"), 136);
    EXPECT(run(SELF " divide-by 0"), 136);
}

static void crowd(void)
{
    static int children[1000];
    int pipe[2], started = 0, joined = 0;
    behaviour("At least 128 processes run at once, and past the limit Spawn gives -1");
    Pipe(pipe);
    while (started < 1000 && (children[started] = spawn_reader("/bin/cat", NULL, pipe[0])) > 0)
        started++;
    EXPECT_AT_LEAST(started, 128);
    REFUSED(Exec("/bin/cat"), EAGAIN);
    Close(pipe[1]);
    for (int i = 0; i < started; i++)
        joined += Join(children[i]) == 0;
    EXPECT(joined, started);
}

static int record(int argc, char **argv)
{
    char text[100] = "";
    for (int i = 2; argv[i]; i++)
        sprintf(text + strlen(text), "[%s]", argv[i]);
    write_file("record", text);
    return argc;
}

static int count_descriptors(void)
{
    int count = 0;
    for (int id = 0; id < 64; id++)
        count += kind_of(id) > 0;
    return count;
}

static int recurse(volatile int *outer)
{
    volatile int inner = *outer;
    return inner ? recurse(&inner) + inner : 0;
}

static int play_role(int argc, char **argv)
{
    char byte;
    if (has_role(argv, "exit"))
        Exit(atoi(argv[2]));
    if (has_role(argv, "slow"))
        return dawdle(), 9;
    if (has_role(argv, "join"))
        return Join(atoi(argv[2])) == -1 ? LastError(&byte, 1) : 0;
    if (has_role(argv, "record"))
        return record(argc, argv);
    if (has_role(argv, "descriptors"))
        return count_descriptors();
    if (has_role(argv, "wander"))
        return strcmp(working_directory(), "/work") == 0 && Chdir("/bin") == 1;
    if (has_role(argv, "read"))
        return Read(&byte, 1, ConsoleInput) == 1 ? byte : 0;
    if (has_role(argv, "abandon"))
        return Exec(SELF " linger") < 0;
    if (has_role(argv, "linger"))
        return dawdle(), printf("still here");
    if (has_role(argv, "wild-pointer"))
        return *(volatile int *)0x70000000;
    if (has_role(argv, "write-to-code"))
        return *(volatile int *)has_role = 0;
    if (has_role(argv, "endless-recursion"))
        return recurse(&argc);
    if (has_role(argv, "illegal-instruction"))
        illegal_instruction();
    if (has_role(argv, "overflow"))
        return trapping_add(INT_LIMIT, 1);
    if (has_role(argv, "divide-by"))
        return argc / atoi(argv[2]);
    return 1;
}

int main(int argc, char **argv)
{
    if (argc > 1)
        return play_role(argc, argv);
    enter_scratch_directory();
    joining();
    arguments();
    finding();
    inheriting();
    faults();
    crowd();
    return failures;
}
