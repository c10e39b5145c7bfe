/* Reading a line from the console, a pipe, a script or the operand of -c. */
#include "sh.h"

int input_id = ConsoleInput;
const char *input_text; /* what is left of the operand of -c */
int may_read_ahead;     /* whether a large Read cannot take what is meant for a command */

/* Ends with a NUL. It holds no other NUL, no line feed and no carriage return. */
char line[LINE_LIMIT + 1];

/* Gives -1 at the end. */
static int next_byte(void)
{
    static char bytes[256];
    static int size, taken;
    if (input_text)
        return *input_text ? (unsigned char)*input_text++ : -1;
    if (taken >= size) {
        size = Read(bytes, may_read_ahead ? sizeof bytes : 1, input_id);
        taken = 0;
    }
    return size > 0 ? (unsigned char)bytes[taken++] : -1;
}

static int is_byte_order_mark(void)
{
    return line[0] == '\xef' && line[1] == '\xbb' && line[2] == '\xbf';
}

/*
 * Gives 0 at the end of the input. Sets *problem to why the line cannot be used, or to NULL.
 * Even a bad line is read to its end, so that its tail is not taken for the next command.
 */
int read_line(const char **problem)
{
    int length = 0, after_return = 0, c = next_byte();
    if (c < 0)
        return 0;
    *problem = NULL;
    for (; c >= 0 && c != '\n'; c = next_byte()) {
        if (c == '\r')
            after_return = 1;
        else if (c == '\0' || after_return)
            *problem = "not UTF-8 text with LF or CRLF line ends";
        else if (length < LINE_LIMIT)
            line[length++] = c;
        else if (!*problem)
            *problem = "line too long (the limit is " TEXT_OF(LINE_LIMIT) " bytes)";
        if (length == 3 && is_byte_order_mark())
            length = 0;
    }
    line[length] = '\0';
    return 1;
}
