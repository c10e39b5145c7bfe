/* Starting one command: its arguments, its redirections, and then a program or a built-in. */
#include "sh.h"

/* What a command gets as its descriptors 0-2. */
struct streams {
    int ids[3];
    int opened_count;
    int opened[LINE_LIMIT / 2]; /* those that the shell opened for it, and has to close */
};

/* Gives a descriptor, or -1. */
static int open_for(enum kind redirection, const char *path)
{
    struct info info;
    if (redirection == READ_FROM)
        return Open(path, RO);
    /* Another process may make the file between the two calls, which is as good. */
    if (get_info(path, &info) < 0 && Create(path, READ_AND_WRITE) < 0 && last_errno() != EEXIST)
        return -1;
    if (redirection == APPEND_TO)
        return Open(path, APPEND);

    /* RW lets the command Seek, but needs r. An emptied file without r can still be appended to. */
    int id = Open(path, RW);
    if (id < 0)
        id = Open(path, APPEND);
    if (id >= 0 && Truncate(id, 0) < 0) {
        Close(id);
        return -1;
    }
    return id;
}

/* Opens the file that follows a redirection. Gives a descriptor, or -1 after a complaint. */
static int open_target(const struct token *redirection)
{
    struct words target;
    int id = -1;
    target.count = 0;
    expand(redirection + 1, &target);
    if (target.count > 1)
        complain(target.list[0], "the pattern after < or > fits other files too");
    else
        check(id = open_for(redirection->kind, target.list[0]), target.list[0]);
    free_words(&target);
    return id;
}

/* Carries out the redirections from left to right. Gives whether all worked. */
static int redirect(const struct token *token, const struct token *end, struct streams *streams)
{
    for (; token < end; token++) {
        if (token->kind == SAME_AS) {
            streams->ids[token->id] = streams->ids[token->end[-1] - '0'];
        } else if (token->kind != WORD) {
            int id = open_target(token);
            if (id < 0)
                return 0;
            streams->ids[token->id] = streams->opened[streams->opened_count++] = id;
        }
        error_id = streams->ids[2];
    }
    return 1;
}

static void start_program(struct job *job, int argc, char **argv, const int *ids)
{
    int id = Spawn(argc, argv, (int *)ids);
    if (id >= 0) {
        job->id = id;
    } else if (last_errno() == ENOENT) {
        complain(argv[0], "command not found");
        job->status = NOT_FOUND;
    } else {
        check(id, argv[0]);
        job->status = CANNOT_RUN;
    }
}

/* Hands the tokens from `first` to `end` to another shell, with the value of $?. */
void start_subshell(struct job *job, struct token *first, struct token *end, const int *ids)
{
    struct info info;
    const char *shell = get_info("/bin/sh", &info) >= 0 ? "/bin/sh" : own_name;
    char *argv[] = {(char *)shell, "-c", "--", first->start, (char *)number_text(last_status)};
    char *text_end = end[-1].end, following = *text_end;
    *text_end = '\0';
    start_program(job, sizeof argv / sizeof *argv, argv, ids);
    *text_end = following;
}

/* `ids` are the command's descriptors 0-2, unless it redirects them. */
void start_command(struct job *job, struct token *first, struct token *end, const int *ids, int in_pipeline)
{
    static struct streams streams;
    static struct words words;
    for (int i = 0; i < 3; i++)
        streams.ids[i] = ids[i];
    streams.opened_count = words.count = 0;

    /* Words come before redirections, so that `cat * > new` does not see the new file. */
    for (const struct token *token = first; token < end; token++) {
        if (token->kind == WORD)
            expand(token, &words);
        else if (token->kind != SAME_AS)
            token++;
    }
    builtin *run_builtin = words.count > 0 ? find_builtin(words.list[0]) : NULL;

    if (words.count > WORD_LIMIT) {
        complain(words.list[0], TOO_MANY_WORDS);
        job->status = CANNOT_RUN;
    } else if (run_builtin && in_pipeline) {
        start_subshell(job, first, end, ids);
    } else if (!redirect(first, end, &streams)) {
        job->status = 1;
    } else if (run_builtin) {
        job->status = run_builtin(&words, streams.ids[1]);
    } else if (words.count > 0) {
        start_program(job, words.count, words.list, streams.ids);
    }

    error_id = ConsoleError;
    while (streams.opened_count > 0)
        Close(streams.opened[--streams.opened_count]);
    free_words(&words);
}
