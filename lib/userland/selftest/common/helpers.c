/* Short ways to set a scene and to look at it. Their names show in the log. */
#include "check.h"

static char text[8192];

void enter_scratch_directory(void)
{
    Mkdir("/work");
    Chdir("/work");
}

int has_role(char **argv, const char *role)
{
    return argv[1] && strcmp(argv[1], role) == 0;
}

/* Starts a program and gives its status. */
int run(const char *line)
{
    int id = Exec(line);
    return id < 0 ? id : Join(id);
}

void write_file(const char *path, const char *bytes)
{
    Remove(path);
    Create(path, 6);
    int id = Open(path, RW);
    Write(bytes, strlen(bytes), id);
    Close(id);
}

const char *read_to_end(int id)
{
    int length = 0, size;
    while ((size = Read(text + length, sizeof text - 1 - length, id)) > 0)
        length += size;
    text[length] = '\0';
    return size < 0 ? "(unreadable)" : text;
}

const char *contents(const char *path)
{
    int id = Open(path, RO);
    const char *result = read_to_end(id);
    Close(id);
    return result;
}

/* The names in a directory, with blanks between them. */
const char *listing(const char *path)
{
    int size = ReadDir(path, text, sizeof text);
    if (size < 0 || size > (int)sizeof text)
        return "(unreadable)";
    for (int i = 0; i < size; i++)
        if (!text[i])
            text[i] = ' ';
    text[size > 0 ? size - 1 : 0] = '\0';
    return text;
}

const char *working_directory(void)
{
    return Getcwd(text, sizeof text) < 0 ? "(unknown)" : text;
}

const char *repeated(int c, int count)
{
    static char bytes[8192];
    memset(bytes, c, count);
    bytes[count] = '\0';
    return bytes;
}

static int stat_word(const char *path, int word)
{
    int info[STAT_WORDS];
    return Stat(path, info) < 0 ? -1 : info[word];
}

int size_of(const char *path)
{
    return stat_word(path, STAT_SIZE);
}

int links_of(const char *path)
{
    return stat_word(path, STAT_LINKS);
}

int protection_of(const char *path)
{
    return stat_word(path, STAT_PROTECTION);
}

int kind_of(int id)
{
    int info[STAT_WORDS];
    return FStat(id, info) < 0 ? -1 : info[STAT_KIND];
}

int free_bytes(void)
{
    int space[2];
    return DiskSpace(space) < 0 ? -1 : space[1];
}

/* The period is a prime, so a sector or a page in the wrong place shows. */
void fill_with_pattern(char *bytes, int size)
{
    for (int i = 0; i < size; i++)
        bytes[i] = i % 251;
}

int has_pattern(const char *bytes, int size)
{
    for (int i = 0; i < size; i++)
        if ((unsigned char)bytes[i] != i % 251)
            return 0;
    return 1;
}

int count_bytes(const char *bytes, int size, int value)
{
    int count = 0;
    while (size-- > 0)
        count += *bytes++ == value;
    return count;
}
