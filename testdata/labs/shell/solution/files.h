/* Gives whether all of `from` reached `to`. */
static inline int pour(int from, int to)
{
    char block[512];
    int size;
    while ((size = Read(block, sizeof block, from)) > 0)
        if (Write(block, size, to) != size)
            return 0;
    return size == 0;
}

/* `to` itself; or, if that is a directory, the last name of `from` in it. */
static inline char *target_of(char *from, char *to)
{
    int info[STAT_WORDS];
    if (Stat(to, info) < 0 || info[STAT_KIND] != KIND_DIRECTORY)
        return to;
    char *slash = strrchr(from, '/'), *path = malloc(strlen(to) + strlen(from) + 2);
    sprintf(path, "%s/%s", to, slash ? slash + 1 : from);
    return path;
}
