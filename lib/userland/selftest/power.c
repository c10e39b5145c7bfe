/* A power cut. The role `work` is cut off at each of its disk writes in turn, and `verify` looks at what is left. */
#include "common/check.h"

enum { CALLS = 9 };

/* The disk after each call of work(). */
static const char *const states[CALLS + 1] = {
    "",
    "d/ ",
    "d/ d/a:0 ",
    "d/ d/a:600 ",
    "d/ d/a:600 b:600 ",
    "d/ b:600 c:600 ",
    "d/ b:1200 c:1200 ",
    "d/ c:1200 ",
    "d/ ",
    "",
};

static char bytes[1200];

/* One byte on the console for each call that has returned. */
static void returned(int result)
{
    if (result < 0)
        Exit(1);
    putchar('.');
}

static void work(void)
{
    fill_with_pattern(bytes, sizeof bytes);
    returned(Mkdir("d"));
    returned(Create("d/a", 6));
    int id = Open("d/a", RW);
    returned(Write(bytes, 600, id));
    returned(Link("d/a", "b"));
    returned(Rename("d/a", "c"));
    returned(Write(bytes + 600, 600, id));
    returned(Remove("b"));
    returned(Remove("c")); /* still open */
    returned(Rmdir("d"));
}

static const char *files_on_disk(void)
{
    static const char *const names[] = {"d/a", "b", "c"};
    static char state[100];
    strcpy(state, size_of("d") < 0 ? "" : "d/ ");
    for (int i = 0; i < 3; i++) {
        int size = Read(bytes, sizeof bytes, Open(names[i], RO));
        if (size >= 0)
            sprintf(state + strlen(state), "%s:%d%s ", names[i], size, has_pattern(bytes, size) ? "" : " damaged");
    }
    return state;
}

/* Every call that had returned is there, and the one in flight happened wholly or not at all. */
static void verify(const char *writes, int calls)
{
    char tried[100];
    const char *state = files_on_disk();
    int completed = calls < CALLS && strcmp(state, states[calls + 1]) == 0;
    sprintf(tried, "files after a cut at %s sector writes, when %d calls had returned", writes, calls);
    expect_text(tried, state, states[calls + completed]);
}

int main(int argc, char **argv)
{
    if (has_role(argv, "work"))
        work();
    else if (has_role(argv, "verify"))
        verify(argv[2], atoi(argv[3]));
    return failures;
}
