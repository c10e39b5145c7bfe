/* Cutting the line into tokens, and checking them against the grammar in sh.h. */
#include "sh.h"

struct token tokens[LINE_LIMIT + 1];

static char *next;          /* the first byte that is not yet in a token */
static const char *problem; /* what is wrong with the line */

static int accept(int c)
{
    if (*next != c)
        return 0;
    next++;
    return 1;
}

static int ends_word(int c)
{
    return !c || strchr(" \t;|&<>", c);
}

/* The word keeps its quotes and backslashes; expand() takes them out. */
static void scan_word(void)
{
    int quote = 0, wildcards = 0;
    for (; quote ? *next : !ends_word(*next); next++) {
        if (*next == quote) {
            quote = 0;
        } else if (*next == '\\' && quote != '\'') {
            if (next[1])
                next++;
            else
                problem = "nothing follows the backslash";
        } else if (!quote && (*next == '\'' || *next == '"')) {
            quote = *next;
        } else if (!quote && (*next == '*' || *next == '?') && ++wildcards > WILDCARD_LIMIT) {
            problem = "too many * and ? in a word (the limit is " TEXT_OF(WILDCARD_LIMIT) ")";
        }
    }
    if (quote)
        problem = "unclosed quote";
}

static enum kind scan_token(struct token *token)
{
    if (!*next || *next == '#')
        return END;
    if (accept(';'))
        return SEMICOLON;
    if (accept('|'))
        return accept('|') ? OR : PIPE;
    if (accept('&')) {
        if (!accept('&'))
            problem = "there is no &; a ; b runs both at the same time";
        return AND;
    }

    token->id = *next == '<' ? ConsoleInput : ConsoleOutput;
    if (*next >= '0' && *next <= '2' && (next[1] == '<' || next[1] == '>'))
        token->id = *next++ - '0';
    if (accept('<'))
        return READ_FROM;
    if (accept('>')) {
        if (!accept('&'))
            return accept('>') ? APPEND_TO : WRITE_TO;
        if ((!accept('1') && !accept('2')) || !ends_word(*next))
            problem = ">& needs 1 or 2";
        return SAME_AS;
    }

    scan_word();
    return WORD;
}

static void scan_line(void)
{
    struct token *token = tokens;
    next = line;
    do {
        while (accept(' ') || accept('\t'))
            continue;
        token->start = next;
        token->kind = scan_token(token);
        token->end = next;
    } while (token++->kind != END);
}

static const char *check_grammar(void)
{
    enum kind operator = SEMICOLON; /* the one before this command */
    for (const struct token *token = tokens;; operator = token++->kind) {
        const struct token *first = token;
        int words = 0;
        for (; token->kind >= WORD; token++) {
            if (token->kind == WORD)
                words++;
            else if (token->kind != SAME_AS && (++token)->kind != WORD)
                return "missing file name after < or >";
        }
        if (words > WORD_LIMIT)
            return TOO_MANY_WORDS;
        if (token == first && !(token->kind == END && operator == SEMICOLON))
            return "missing command";
        if (token->kind == END)
            return NULL;
    }
}

/* Fills `tokens` from `line`. Gives what is wrong with it, or NULL. */
const char *parse_line(void)
{
    problem = NULL;
    scan_line();
    return problem ? problem : check_grammar();
}
