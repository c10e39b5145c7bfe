/*
 * The shell. Each line goes through four steps, a file for each:
 *
 *     input.c    reads the line, and leaves the next for the commands
 *     parse.c    cuts it into tokens and checks all of it, so that a syntax error runs nothing
 *     expand.c   turns a word into arguments: quotes, $?, * and ?
 *     run.c      starts programs with Spawn (in command.c) and waits for them with Join
 *
 * The grammar, from the loosest operator to the tightest:
 *
 *     line      = [chain {";" chain} [";"]]          all chains run at the same time
 *     chain     = pipeline {("&&" | "||") pipeline}
 *     pipeline  = command {"|" command}
 *     command   = (word | redirection) {word | redirection}
 *
 * Nachos has no fork. Where a UNIX shell would fork itself, this one starts `sh -c TEXT`.
 * Between two lines the shell holds no child, no descriptor but its script's, and nothing on the heap.
 */
#ifndef SH_H
#define SH_H

#include "../common/common.h"

#define LINE_LIMIT 4096    /* bytes in a line */
#define WORD_LIMIT 1024    /* arguments of a command, as in the kernel */
#define WILDCARD_LIMIT 512 /* in a word: each may take expand() one call deeper into the stack */

#define QUOTE(text) #text
#define TEXT_OF(limit) QUOTE(limit)
#define TOO_MANY_WORDS "too many words (the limit is " TEXT_OF(WORD_LIMIT) ")"

enum { BAD_SYNTAX = 2, CANNOT_RUN = 126, NOT_FOUND = 127, INTERRUPTED = 130 };

/* main.c */
extern const char *own_name;
extern int last_status; /* $? */
extern int interrupted; /* Ctrl-C has ended a child on this line */

/* input.c */
extern int input_id;
extern const char *input_text;
extern int may_read_ahead;
extern char line[];
int read_line(const char **problem);

/* parse.c. The operators come in order, from the loosest to the tightest. */
enum kind { END, SEMICOLON, AND, OR, PIPE, WORD, READ_FROM, WRITE_TO, APPEND_TO, SAME_AS };

struct token {
    enum kind kind;
    char *start, *end; /* its text in the line */
    int id;            /* the descriptor that a redirection changes */
};

extern struct token tokens[];
const char *parse_line(void);

/* expand.c */
struct words {
    int count; /* may pass WORD_LIMIT; the words beyond it are not kept */
    char *list[WORD_LIMIT];
};

void expand(const struct token *word, struct words *words);
void free_words(struct words *words);

/* builtins.c */
typedef int builtin(const struct words *words, int output);
extern int exiting, exit_status;
builtin *find_builtin(const char *name);

/* command.c */
struct job {
    int id;      /* the child to wait for, or 0 if there is none and `status` is known */
    int status;
    int decides; /* whether it is last in its pipeline, so that its status counts */
};

void start_command(struct job *job, struct token *first, struct token *end, const int *ids, int in_pipeline);
void start_subshell(struct job *job, struct token *first, struct token *end, const int *ids);

/* preload.c */
void preload_programs(void);

/* run.c */
void run_line(void);

#endif
