/* ls: lists names, one a line. -l puts kind, protection, links and size before each. */
#include "common/common.h"

const char program[] = "ls";
const char synopsis[] = "[-l] [PATH...]";

static int long_form;
static int printed;

static void put_column(int number, int width)
{
    const char *text = number_text(number);
    for (width -= strlen(text); width > 0; width--)
        put_char(' ');
    put(text);
    put_char(' ');
}

static void print_entry(const char *path, const char *name)
{
    struct info info;
    if (long_form) {
        if (!check(get_info(path, &info), path))
            return;
        put_char(info.kind == KIND_DIRECTORY ? 'd' : '-');
        for (int i = 0; i < 3; i++)
            put_char(info.protection & CAN_READ >> i ? "rwx"[i] : '-');
        put_char(' ');
        put_column(info.links, 2);
        put_column(info.size, 8);
    }
    put_name(name);
    put_char('\n');
    printed = 1;
}

static void print_directory(const char *directory, int with_heading)
{
    char *names = list_directory(directory);
    if (!check(names ? 0 : -1, directory))
        return;
    if (with_heading) {
        if (printed)
            put_char('\n');
        put_name(directory);
        put(":\n");
        printed = 1;
    }
    FOR_EACH_NAME(name, names) {
        char *path = join_path(directory, name);
        print_entry(path, name);
        deallocate(path);
    }
    deallocate(names);
}

static void sort(char **words)
{
    for (int i = 0; words[i]; i++) {
        char *word = words[i];
        int j = i;
        for (; j > 0 && strcmp(words[j - 1], word) > 0; j--)
            words[j] = words[j - 1];
        words[j] = word;
    }
}

int main(int argc, char **argv)
{
    struct info info;
    long_form = take_options(&argv, "l");
    if (!*argv)
        print_directory(".", 0);
    sort(argv);
    /* Files come first, or they would seem to be in the directory above them. */
    for (char **path = argv; *path; path++)
        if (check(get_info(*path, &info), *path) && info.kind != KIND_DIRECTORY)
            print_entry(*path, *path);
    for (char **path = argv; *path; path++)
        if (is_directory(*path))
            print_directory(*path, argv[1] != NULL);
    return finish();
}
