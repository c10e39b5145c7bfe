/* The log. */
#include "check.h"

int failures;

void behaviour(const char *text)
{
    printf("\n%s\n", text);
}

static void verdict(int passed)
{
    failures += !passed;
    printf("  %s  ", passed ? "PASS" : "FAIL");
}

/* Keeps a text on one line of the log. */
static void print_quoted(const char *text)
{
    int length = strlen(text), shown = length > 200 ? 60 : length;
    putchar('"');
    for (int i = 0; i < shown; i++) {
        unsigned char c = text[i];
        if (c == '\n')
            printf("\\n");
        else if (c < ' ')
            printf("\\x%02x", c);
        else
            putchar(c);
    }
    putchar('"');
    if (shown < length)
        printf("... (%d bytes)", length);
}

int expect_between(const char *tried, int result, int low, int high)
{
    char why[200];
    int passed = low <= result && result <= high;
    LastError(why, sizeof why);
    verdict(passed);
    printf("%s -> %d", tried, result);
    if (!passed && result == -1)
        printf(" (%s)", why);
    if (low == high && !passed)
        printf(", expected %d", low);
    else if (high == INT_LIMIT && low != high && (low > 1 || !passed))
        printf(", expected at least %d", low);
    else if (high != INT_LIMIT && low != high)
        printf(", expected %d to %d", low, high);
    putchar('\n');
    return result;
}

void expect_refusal(const char *tried, int result, int reason, const char *reason_name)
{
    char why[200];
    int passed = LastError(why, sizeof why) == reason && result == -1;
    verdict(passed);
    printf("%s -> %d", tried, result);
    if (result == -1)
        printf(" (%s)", why);
    if (!passed)
        printf(", expected -1 and %s", reason_name);
    putchar('\n');
}

void expect_text(const char *tried, const char *text, const char *wanted)
{
    int passed = strcmp(text, wanted) == 0;
    verdict(passed);
    printf("%s -> ", tried);
    print_quoted(text);
    if (!passed) {
        printf(", expected ");
        print_quoted(wanted);
    }
    putchar('\n');
}

void expect_shell(const char *line, const char *output, int status)
{
    char *argv[] = {"/bin/sh", "-c", (char *)line};
    int pipe[2];
    Pipe(pipe);
    int ids[] = {ConsoleInput, pipe[1], pipe[1]};
    int shell = Spawn(3, argv, ids);
    Close(pipe[1]);
    const char *text = read_to_end(pipe[0]);
    Close(pipe[0]);
    int result = Join(shell), passed = result == status && strcmp(text, output) == 0;

    verdict(passed);
    print_quoted(line);
    printf(" -> ");
    print_quoted(text);
    printf(", status %d", result);
    if (!passed) {
        printf(", expected ");
        print_quoted(output);
        printf(", status %d", status);
    }
    putchar('\n');
}
