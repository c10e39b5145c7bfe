/* The shell's command line and its main loop. */
#include "sh.h"

const char program[] = "sh";
const char synopsis[] = "[FILE | -c LINE]";

const char *own_name;
int last_status;
int interrupted;

/* Sets up the input, and gives the script's name if there is one. */
static const char *choose_input(char **argv)
{
    if (take_options(&argv, "c")) {
        if (!argv[0])
            usage();
        input_text = argv[0];
        if (argv[1]) /* from start_subshell() */
            parse_number(argv[1], &last_status);
        return NULL;
    }
    if (argv[0] && !check(input_id = Open(argv[0], RO), argv[0]))
        Exit(last_errno() == ENOENT ? NOT_FOUND : CANNOT_RUN);
    return argv[0];
}

static void report_syntax_error(const char *script, int line_number, const char *problem)
{
    begin_complaint(script ? script : "syntax error");
    if (script) {
        put("line ");
        put_number(line_number);
        put(": syntax error: ");
    }
    end_complaint(problem);
}

int main(int argc, char **argv)
{
    struct info input;
    const char *problem, *script = choose_input(argv);
    int interactive = !input_text && get_open_info(input_id, &input) >= 0 && input.kind == KIND_CONSOLE;
    /* No command shares a script's descriptor, and the console gives one line at a time. */
    may_read_ahead = script || interactive;
    own_name = argv[0];

    for (int line_number = 1;; line_number++) {
        if (interactive)
            Write(">> ", 3, ConsoleOutput);
        if (!read_line(&problem))
            return last_status;
        if (!problem)
            problem = parse_line();

        interrupted = 0;
        if (problem) {
            report_syntax_error(script, line_number, problem);
            last_status = BAD_SYNTAX;
        } else {
            run_line();
        }

        if (exiting)
            return exit_status;
        /* A person can think again, but the rest of a script may rely on the line that did not run. */
        if (!interactive && (problem || interrupted))
            return last_status;
    }
}
