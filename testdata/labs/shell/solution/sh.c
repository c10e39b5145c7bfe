/* sh: reads lines, and runs them. */
#include "common.h"

enum { LINE_SIZE = 256, NOT_FOUND = 127 };

/* A command that was started, or has a status already. The last one of a pipeline counts. */
static struct job {
    int id, status, counts;
} jobs[LINE_SIZE];
static int job_count, last_status;

/* A byte at a time, since what follows the line may be meant for a program. Gives 0 at the end of the input. */
static int read_line(char *line)
{
    int length = 0, got;
    char letter;
    while ((got = Read(&letter, 1, 0)) == 1 && letter != '\n')
        if (length < LINE_SIZE - 1)
            line[length++] = letter;
    line[length] = '\0';
    return got == 1 || length > 0;
}

/* Ends the text at the first `mark`, and gives what follows it, or NULL. */
static char *cut(char *text, char mark)
{
    char *at = strchr(text, mark);
    if (at)
        *at++ = '\0';
    return at;
}

static void start_command(char *text, int *ids, int counts)
{
    char *argv[LINE_SIZE / 2 + 1];
    int argc = 0;
    for (char *word = strtok(text, " \t"); word; word = strtok(NULL, " \t"))
        argv[argc++] = word;
    if (argc == 0)
        return;
    struct job *job = &jobs[job_count++];
    *job = (struct job){-1, 0, counts};
    if (strcmp(argv[0], "exit") == 0)
        exit(argc > 1 ? atoi(argv[1]) : last_status);
    if (strcmp(argv[0], "cd") == 0) {
        char *path = argc > 1 ? argv[1] : "/";
        job->status = Chdir(path) < 0 ? complain("cd", path) : 0;
    } else if ((job->id = Spawn(argc, argv, ids)) < 0) {
        complain("sh", argv[0]);
        job->status = NOT_FOUND;
    }
}

static void start_pipeline(char *text)
{
    for (int input = 0; text;) {
        char *rest = cut(text, '|');
        int ends[2] = {0, 1};
        if (rest)
            Pipe(ends);
        start_command(text, (int[]){input, ends[1], 2}, !rest);
        if (input != 0)
            Close(input);
        if (rest)
            Close(ends[1]);
        input = ends[0];
        text = rest;
    }
}

static void wait_for_jobs(void)
{
    if (job_count > 0)
        last_status = 0;
    for (int i = 0; i < job_count; i++) {
        int status = jobs[i].id < 0 ? jobs[i].status : Join(jobs[i].id);
        if (jobs[i].counts && last_status == 0)
            last_status = status;
    }
    job_count = 0;
}

int main(void)
{
    char line[LINE_SIZE];
    while (Write("$ ", 2, 1), read_line(line)) {
        for (char *text = line, *rest; text; text = rest) {
            rest = cut(text, ';');
            start_pipeline(text);
        }
        wait_for_jobs();
    }
    return last_status;
}
