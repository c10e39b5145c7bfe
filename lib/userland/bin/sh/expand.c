/* Turning a word into arguments: quotes and backslashes go, and $?, * and ? are filled in. */
#include "sh.h"

/* A line never holds these two bytes, so in a pattern they can stand for a * and a ? that were not quoted. */
enum { ANY_TEXT = '\n', ANY_CHARACTER = '\r' };

static char pattern[6 * LINE_LIMIT]; /* the two bytes of $? can become eleven */
static char path[8 * LINE_LIMIT];    /* a directory, a name in it, and the rest of a pattern */

static void make_pattern(const struct token *word)
{
    char *out = pattern;
    int quote = 0;
    for (const char *in = word->start; in < word->end; in++) {
        int c = *in;
        if (c == quote) {
            quote = 0;
        } else if (quote == '\'') {
            *out++ = c;
        } else if (c == '\\' && (!quote || strchr("\"\\$", in[1]))) {
            *out++ = *++in;
        } else if (c == '$' && in[1] == '?') {
            out += strlen(strcpy(out, number_text(last_status)));
            in++;
        } else if (quote) {
            *out++ = c;
        } else if (c == '\'' || c == '"') {
            quote = c;
        } else {
            *out++ = c == '*' ? ANY_TEXT : c == '?' ? ANY_CHARACTER : c;
        }
    }
    *out = '\0';
}

/* In UTF-8 the later bytes of a character are 10xxxxxx. */
static const char *after_character(const char *text)
{
    while ((*++text & 0xc0) == 0x80)
        continue;
    return text;
}

/* Gives whether a name fits the part of a pattern from `part` to `end`. */
static int matches(const char *name, const char *part, const char *end)
{
    /* After a mismatch it is enough to let the latest * take one more character. */
    const char *after_star = NULL, *star_took = NULL;
    if (*name == '.' && *part != '.')
        return 0;
    while (*name || part < end) {
        if (part < end && *part == ANY_TEXT) {
            after_star = ++part;
            star_took = name;
        } else if (part < end && *name && (*part == ANY_CHARACTER || *part == *name)) {
            name = *part++ == ANY_CHARACTER ? after_character(name) : name + 1;
        } else if (after_star && *star_took) {
            part = after_star;
            name = star_took = after_character(star_took);
        } else {
            return 0;
        }
    }
    return 1;
}

static void add_word(struct words *words, const char *text)
{
    if (words->count < WORD_LIMIT)
        words->list[words->count] = concatenate(text, "", "");
    words->count++;
}

/* Adds each existing path that starts as `path` does up to `path_end`, and goes on as `rest` says. */
static void add_matches(struct words *words, char *path_end, const char *rest)
{
    struct info info;
    const char *part = rest; /* the part of the pattern, between slashes, that has the first wildcard */
    char *name_start = path_end;
    for (; *rest != ANY_TEXT && *rest != ANY_CHARACTER; rest++) {
        if (!(*path_end++ = *rest)) {
            if (get_info(path, &info) >= 0)
                add_word(words, path);
            return;
        }
        if (*rest == '/') {
            part = rest + 1;
            name_start = path_end;
        }
    }
    while (*rest && *rest != '/')
        rest++;

    *name_start = '\0';
    char *names = list_directory(*path ? path : ".");
    if (!names)
        return;
    FOR_EACH_NAME(name, names) {
        if (matches(name, part, rest))
            add_matches(words, name_start + strlen(strcpy(name_start, name)), rest);
    }
    deallocate(names);
}

/* Adds one word or more to `words`. A pattern that fits no file stays as it was written. */
void expand(const struct token *word, struct words *words)
{
    int count_before = words->count;
    make_pattern(word);
    if (strchr(pattern, ANY_TEXT) || strchr(pattern, ANY_CHARACTER))
        add_matches(words, path, pattern);
    if (words->count > count_before)
        return;
    for (char *c = pattern; *c; c++)
        *c = *c == ANY_TEXT ? '*' : *c == ANY_CHARACTER ? '?' : *c;
    add_word(words, pattern);
}

void free_words(struct words *words)
{
    for (int i = 0; i < words->count && i < WORD_LIMIT; i++)
        deallocate(words->list[i]);
}
