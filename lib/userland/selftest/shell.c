/* The shell's operators, quoting, built-ins and errors. */
#include "common/check.h"

/* Neither of two such processes can end unless the other runs at the same time. */
static int meet(const char *mine, const char *other)
{
    Create(mine, 6);
    for (int tries = 0; tries < 20000; tries++)
        if (size_of(other) == 0)
            return 0;
    return 1;
}

static void lists(void)
{
    behaviour("a ; b runs both at the same time and waits for all; the status is the first failure");
    expect_shell("selftest meet left right ; selftest meet right left", "", 0);
    expect_shell("selftest late 0 ; echo early", "early\nlate\n", 0);
    expect_shell("echo ok ; selftest late 3 ; selftest exit 4", "ok\nlate\n", 3);

    behaviour("&& and || run one after the other; they bind more tightly than ; and less than |");
    expect_shell("echo a && echo b || echo c", "a\nb\n", 0);
    expect_shell("selftest exit 5 && echo b || echo $?", "5\n", 0);
    expect_shell("echo a | grep b || echo none", "none\n", 0);
    expect_shell("selftest meet up down && echo met ; selftest meet down up", "met\n", 0);
}

static void pipelines(void)
{
    behaviour("Pipelines have the status of their last command, and a reader may quit early");
    expect_shell("echo one two | cat | cat | wc -w", "2\n", 0);
    expect_shell("selftest exit 1 | selftest exit 2", "", 2);
    expect_shell("selftest count 5000 | cat | cat | wc", "5000 5000 23893\n", 0);
    expect_shell("selftest count 5000 | head -n 2", "1\n2\n", 0);

    behaviour("<, >, >> and 2>");
    expect_shell("echo a long first text > f && echo one > f && echo two >> f && cat < f", "one\ntwo\n", 0);
    EXPECT(protection_of("f"), 6);
    expect_shell("cat missing 2> errors", "", 1);
    EXPECT_TEXT(contents("errors"), "cat: missing: no such file\n");
    expect_shell("cat < missing", "sh: missing: no such file\n", 1);
}

static void words(void)
{
    behaviour("Quotes, backslash, #, * and ?");
    expect_shell("echo 'a  ; $?' \"b  | $?\" c\\>d # comment", "a  ; $? b  | 0 c>d\n", 0);
    expect_shell("mkdir g && cd g && > ab && > ac && > b && echo * a? ? '*' z*", "ab ac b ab ac b * z*\n", 0);

    behaviour("cd takes effect from left to right, but not from a pipeline or a chain in a list");
    expect_shell("cd g ; pwd", "/work/g\n", 0);
    expect_shell("cd g | cat && pwd", "/work\n", 0);
    expect_shell("cd g && cd . ; pwd", "/work\n", 0);
    expect_shell("cd missing", "sh: cd: missing: no such file\n", 1);
    expect_shell("help | grep -- Built | wc -l", "1\n", 0);
    expect_shell("exit 300 || echo not reached", "", 300);

    behaviour("A script may have a byte-order mark, CRLF, tabs and no last newline");
    write_file("script", "\xef\xbb\xbf" "echo one\r\n\r\n\t  echo\ttwo\r\nselftest exit 6");
    expect_shell("sh script", "one\ntwo\n", 6);
}

static void errors(void)
{
    behaviour("A syntax error runs nothing; not found is 127, and not executable 126");
    expect_shell("echo ran ; echo 'open", "sh: syntax error: unclosed quote\n", 2);
    expect_shell("echo ran | | cat", "sh: syntax error: missing command\n", 2);
    expect_shell("echo ran >", "sh: syntax error: missing file name after < or >\n", 2);
    expect_shell(repeated('x', 5000), "sh: syntax error: line too long (the limit is 4096 bytes)\n", 2);
    expect_shell("missing", "sh: missing: command not found\n", 127);
    expect_shell("echo a | missing | wc -c", "sh: missing: command not found\n0\n", 0);
    expect_shell("./f", "sh: ./f: permission denied: needs --x, the file has rw-\n", 126);
    expect_shell("selftest crash || echo $?", "132\n", 0);
}

static int play_role(char **argv)
{
    if (has_role(argv, "meet"))
        return meet(argv[2], argv[3]);
    if (has_role(argv, "crash"))
        illegal_instruction();
    if (has_role(argv, "count")) {
        for (int i = 1, last = atoi(argv[2]); i <= last; i++)
            printf("%d\n", i);
        return 0;
    }
    if (has_role(argv, "late")) {
        for (volatile int i = 0; i < 300000; i++)
            continue;
        puts("late");
    }
    return atoi(argv[2]);
}

int main(int argc, char **argv)
{
    if (argc > 1)
        return play_role(argv);
    enter_scratch_directory();
    lists();
    pipelines();
    words();
    errors();
    return failures;
}
