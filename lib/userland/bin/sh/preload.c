/*
 * A fair start for the members of a `;` list.
 *
 * Spawn comes back once the program has been read, and the disk takes as long for that as the
 * console takes for hundreds of characters. In `a ; b`, a short `a` would be over before `b`
 * began. So the shell first reads all the programs, which leaves them in the kernel's cache.
 * That is only a hint: whatever fails here is left for Spawn to find.
 */
#include "sh.h"

enum { LARGEST_PRELOAD = 8 * BLOCK_SIZE }; /* more would push the other programs out of the cache */

/* Looks where Spawn will. */
static void preload_program(const char *name)
{
    static const char *const places[] = {"", "/bin/", "/"};
    struct info info;
    for (int i = 0, found = 0; i < 3 && !found; i++) {
        char *path = concatenate(places[i], name, "");
        found = get_info(path, &info) >= 0 && info.kind == KIND_FILE && info.protection & CAN_RUN;
        int id = found && info.size <= LARGEST_PRELOAD ? Open(path, RO) : -1;
        if (id >= 0) {
            while (Read(block, BLOCK_SIZE, id) == BLOCK_SIZE)
                continue;
            Close(id);
        }
        deallocate(path);
    }
}

/* Reads the program of each command on the line. */
void preload_programs(void)
{
    struct words name;
    for (const struct token *token = tokens; token->kind != END; token++) {
        if (token->kind != WORD || (token > tokens && token[-1].kind >= WORD))
            continue;
        name.count = 0;
        expand(token, &name);
        if (!find_builtin(name.list[0]))
            preload_program(name.list[0]);
        free_words(&name);
    }
}
