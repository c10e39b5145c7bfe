/* cp: copies a file, or several into a directory. -r copies directories too. */
#include "common/common.h"

const char program[] = "cp";
const char synopsis[] = "[-r] FROM TO, or FROM... DIRECTORY";

static int recursive;

/* Gives whether all of `input` arrived in the empty file `draft`. Complaints name `to`. */
static int fill(const char *draft, int input, const char *from, const char *to)
{
    int size, output = Open(draft, APPEND);
    if (!check(output, to))
        return 0;
    while ((size = Read(block, BLOCK_SIZE, input)) > 0 && check(write_all(output, block, size), to))
        continue;
    Close(output);
    return check(size, from) && size == 0;
}

/* Gives the path of the directory that holds `path`, ready for a name to be added. The caller frees it. */
static char *directory_of(const char *path)
{
    char *directory = concatenate(*path == '/' ? "" : "./", path, "");
    *last_name(directory) = '\0';
    return directory;
}

/* Makes an empty file in the directory of `to`, and gives its path or NULL. The caller frees it. */
static char *create_beside(const char *to)
{
    char *directory = directory_of(to), *draft;
    for (int attempt = 0;; attempt++) {
        draft = concatenate(directory, "cp.tmp", number_text(attempt));
        if (Create(draft, READ_AND_WRITE) >= 0)
            break;
        deallocate(draft);
        draft = NULL;
        if (last_errno() != EEXIST)
            break;
    }
    deallocate(directory);
    return draft;
}

/* The copy takes the name only once it is whole, so a full disk leaves the old file as it was. */
static void replace_file(int input, const char *from, const char *to, int protection)
{
    /* Rename would not ask whether the old file may be written, but Open does. */
    int old = Open(to, APPEND);
    if (!check(old, to))
        return;
    Close(old);
    char *draft = create_beside(to);
    if (!check(draft ? 0 : -1, to))
        return;
    if (!fill(draft, input, from, to) || !check(Chmod(draft, protection), to) || !check(Rename(draft, to), to))
        Remove(draft);
    deallocate(draft);
}

static void copy_file(const char *from, const char *to, const struct info *source)
{
    struct info target;
    int input = Open(from, RO);
    if (!check(input, from))
        return;
    if (Create(to, READ_AND_WRITE) >= 0) {
        if (!fill(to, input, from, to) || !check(Chmod(to, source->protection), to))
            Remove(to);
    } else if (last_errno() != EEXIST || get_info(to, &target) < 0) {
        check(-1, to);
    } else if (target.number == source->number) {
        complain(to, "source and target are the same file");
    } else {
        replace_file(input, from, to, target.protection);
    }
    Close(input);
}

static void copy(const char *from, const char *to);

static void copy_directory(const char *from, const char *to, const struct info *source)
{
    char *names = list_directory(from);
    if (!check(names ? 0 : -1, from))
        return;
    int is_new = !is_directory(to);
    if (!is_new || check(Mkdir(to), to)) {
        FOR_EACH_NAME(name, names) {
            char *inner_from = join_path(from, name), *inner_to = join_path(to, name);
            copy(inner_from, inner_to);
            deallocate(inner_from);
            deallocate(inner_to);
        }
        if (is_new) /* last, since it may forbid writing */
            Chmod(to, source->protection);
    }
    deallocate(names);
}

static void copy(const char *from, const char *to)
{
    struct info source;
    if (!check(get_info(from, &source), from))
        return;
    if (source.kind != KIND_DIRECTORY)
        copy_file(from, to, &source);
    else if (recursive)
        copy_directory(from, to, &source);
    else
        complain(from, "is a directory; use -r");
}

/* Gives whether `path`, which need not exist, is the directory with this number or lies beneath it. */
static int is_within(const char *path, int number)
{
    struct info info;
    int found = 0, below = -1;
    char *ancestor = is_directory(path) ? join_path(path, ".") : directory_of(path);
    /* The root is its own parent. */
    while (!found && get_info(ancestor, &info) >= 0 && info.number != below) {
        char *parent = join_path(ancestor, "..");
        deallocate(ancestor);
        ancestor = parent;
        below = info.number;
        found = info.number == number;
    }
    deallocate(ancestor);
    return found;
}

static void copy_operand(const char *from, const char *to)
{
    struct info source;
    if (recursive && get_info(from, &source) >= 0 && is_within(to, source.number))
        complain(to, "cannot copy a directory into itself");
    else
        copy(from, to);
}

int main(int argc, char **argv)
{
    recursive = take_options(&argv, "rR");
    for_each_target(argv, copy_operand);
    return finish();
}
