/*
 * What the self-tests share. Each is a program that tries one part of the system and logs a line
 * for every check: PASS or FAIL, what was tried, and what came back. Its status is the number
 * of failures.
 *
 * A test is installed as SELF on a disk of its own. Where it needs a second process, it starts
 * itself again with the name of a role.
 */
#ifndef CHECK_H
#define CHECK_H

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <syscall.h>

#define SELF "/selftest"
#define INT_LIMIT 0x7fffffff

/* check.c */
extern int failures;

/* Names the behaviour that the next checks show. */
void behaviour(const char *text);

/* Each gives the value of `tried`, which it evaluates once. */
#define EXPECT(tried, wanted) expect_between(#tried, tried, wanted, wanted)
#define EXPECT_BETWEEN(tried, low, high) expect_between(#tried, tried, low, high)
#define EXPECT_AT_LEAST(tried, low) expect_between(#tried, tried, low, INT_LIMIT)
#define EXPECT_ID(tried) expect_between(#tried, tried, 1, INT_LIMIT)
int expect_between(const char *tried, int result, int low, int high);

/* The call has to give exactly -1, for this reason. */
#define REFUSED(tried, reason) expect_refusal(#tried, tried, reason, #reason)
void expect_refusal(const char *tried, int result, int reason, const char *reason_name);

#define EXPECT_TEXT(tried, wanted) expect_text(#tried, tried, wanted)
void expect_text(const char *tried, const char *text, const char *wanted);

/* Runs `sh -c LINE`, and compares its status and all that it writes to descriptors 1 and 2. */
void expect_shell(const char *line, const char *output, int status);

/* helpers.c. The texts that these give last until the next call. */
void enter_scratch_directory(void);
int has_role(char **argv, const char *role);
int run(const char *line);
void write_file(const char *path, const char *text);
const char *read_to_end(int id);
const char *contents(const char *path);
const char *listing(const char *path);
const char *working_directory(void);
const char *repeated(int c, int count);
int size_of(const char *path);
int links_of(const char *path);
int protection_of(const char *path);
int kind_of(int id);
int free_bytes(void);
void fill_with_pattern(char *bytes, int size);
int has_pattern(const char *bytes, int size);
int count_bytes(const char *bytes, int size, int value);

/* traps.S: what C cannot say. */
int call_number(int number);
void illegal_instruction(void);
int trapping_add(int a, int b);

#endif
