/* The console. What is typed for this test stands in parts.ts. */
#include "common/check.h"

static char line[100];

static const char *read_up_to(int size)
{
    int length = Read(line, size, ConsoleInput);
    line[length > 0 ? length : 0] = '\0';
    return line;
}

static const char *output_of_myShell(void)
{
    int pipe[2];
    char *argv[] = {"myShell"};
    Pipe(pipe);
    int ids[] = {ConsoleInput, pipe[1], pipe[1]};
    int shell = Spawn(1, argv, ids);
    Close(pipe[1]);
    const char *output = read_to_end(pipe[0]);
    Join(shell);
    return output;
}

int main(void)
{
    behaviour("Descriptors 0, 1 and 2 are open at the start");
    EXPECT(kind_of(ConsoleInput), KIND_CONSOLE);
    EXPECT(kind_of(ConsoleOutput), KIND_CONSOLE);
    EXPECT(kind_of(ConsoleError), KIND_CONSOLE);
    REFUSED(Seek(0, ConsoleInput), ESPIPE);
    REFUSED(Write("x", 1, ConsoleInput), EBADF);
    REFUSED(Read(line, 1, ConsoleOutput), EBADF);

    behaviour("A Read gives at most one line, and keeps what does not fit");
    EXPECT_TEXT(read_up_to(99), "first line\n");
    EXPECT_TEXT(read_up_to(3), "sec");
    EXPECT_TEXT(read_up_to(99), "ond line\n");

    behaviour("The shell prompts at the console, and reads no further than its line");
    EXPECT_TEXT(output_of_myShell(), ">> hello\n>> for head\n>> ");

    behaviour("At the end of the input, Read gives 0");
    EXPECT_TEXT(read_up_to(99), "no newline");
    EXPECT(Read(line, 99, ConsoleInput), 0);
    return failures;
}
