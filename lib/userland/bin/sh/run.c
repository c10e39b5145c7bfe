/* Running a line: lists, chains and pipelines. */
#include "sh.h"

static const int standard_ids[3] = {ConsoleInput, ConsoleOutput, ConsoleError};

/* What has been started and not yet waited for, in written order. */
static struct job jobs[LINE_LIMIT / 2];
static int job_count;

static struct job *add_job(int decides)
{
    struct job *job = &jobs[job_count++];
    job->id = job->status = 0;
    job->decides = decides;
    return job;
}

/* Waits for every job. $? becomes the first failure among those that end a pipeline. */
static void wait_for_jobs(void)
{
    last_status = 0;
    for (struct job *job = jobs; job < jobs + job_count; job++) {
        if (job->id) {
            job->status = Join(job->id);
            interrupted |= job->status == INTERRUPTED;
        }
        if (job->decides && last_status == 0)
            last_status = job->status;
    }
    if (interrupted)
        last_status = INTERRUPTED;
    job_count = 0;
}

/* Finds the next operator that is this one or a looser one. */
static struct token *find(struct token *token, enum kind operator)
{
    while (token->kind > operator)
        token++;
    return token;
}

/*
 * The shell closes its ends of a pipe as soon as a child has them. Otherwise the reader would
 * never see the end, and the writer would wait for ever after the reader had gone.
 */
static void start_pipeline(struct token *first)
{
    int ids[3] = {ConsoleInput, ConsoleOutput, ConsoleError}, pipe[2];
    for (struct token *command = first;;) {
        struct token *end = find(command, PIPE);
        int is_last = end->kind != PIPE;
        struct job *job = add_job(is_last);

        if (is_last || check(Pipe(pipe), "pipe")) {
            ids[1] = is_last ? ConsoleOutput : pipe[1];
            start_command(job, command, end, ids, !is_last || command != first);
        } else {
            job->status = job->decides = is_last = 1;
        }

        if (command != first)
            Close(ids[0]);
        if (is_last)
            return;
        Close(pipe[1]);
        ids[0] = pipe[0];
        command = end + 1;
    }
}

/* Runs one pipeline after another. One that is skipped leaves $? as it is. */
static void run_chain(struct token *pipeline)
{
    for (int wanted = 1;;) {
        struct token *end = find(pipeline, OR);
        if (wanted) {
            start_pipeline(pipeline);
            wait_for_jobs();
        }
        if (end->kind <= SEMICOLON || exiting || interrupted)
            return;
        wanted = (end->kind == AND) == (last_status == 0);
        pipeline = end + 1;
    }
}

/* Starts every member of a `;` list before it waits for any. */
static void run_list(struct token *member)
{
    preload_programs();
    while (member->kind != END) {
        struct token *end = find(member, SEMICOLON);
        /* A chain has to wait between its steps, so it needs a shell of its own. */
        if (find(member, OR) != end)
            start_subshell(add_job(1), member, end, standard_ids);
        else
            start_pipeline(member);
        member = end->kind == END ? end : end + 1;
    }
    wait_for_jobs();
}

/* Runs `tokens`, which parse_line() has accepted, and sets $?. */
void run_line(void)
{
    struct token *end = find(tokens, SEMICOLON);
    if (end == tokens)
        return;
    if (end->kind == END || end[1].kind == END)
        run_chain(tokens);
    else
        run_list(tokens);
}
