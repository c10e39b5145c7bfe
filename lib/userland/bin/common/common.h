/*
 * What the shell and the utilities share.
 *
 * They all have to fit in less than half of a 128 KiB disk, so none uses printf, and the linker
 * takes from these files only the functions that a program reaches.
 *
 * A utility reports a failure with complain() or check(), goes on to its next operand, and ends
 * with `return finish()`. Its status is 0, 1 after a complaint, or 2 for a wrong command line.
 */
#ifndef COMMON_H
#define COMMON_H

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <syscall.h>

/* Each program defines these two: "rm" and "[-r] [-f] FILE...", say. */
extern const char program[];
extern const char synopsis[];

/* output.c: buffered output. A program that cannot write it says so and ends. */
void put_bytes(const char *bytes, int size);
void put_char(int c);
void put(const char *text);
void put_name(const char *name);
void put_number(int number);
void flush(void);
void write_output(const char *bytes, int size);
int write_all(int id, const char *bytes, int size);

/* output.c: complaints, as in "rm: x: no such file". */
extern int error_id;
extern int failed;
void begin_complaint(const char *thing);
void end_complaint(const char *why);
void complain(const char *thing, const char *why);
int check(int result, const char *thing);
int last_errno(void);
int finish(void);

/* options.c */
void usage(void);
int take_options(char ***argv, const char *letters);
char **without_options(char **argv);
char **operands(char **argv);

/* text.c */
void *allocate(int size);
void deallocate(void *memory); /* not NULL */
char *concatenate(const char *first, const char *second, const char *third);
const char *number_text(int number);
int parse_number(const char *text, int *number);

/* files.c */
enum { CAN_READ = 4, CAN_WRITE = 2, CAN_RUN = 1, READ_AND_WRITE = 6 };

/* The five words that Stat and FStat fill in. */
struct info {
    int kind, number, size, links, protection;
};
#define get_info(path, info) Stat(path, (int *)(info))
#define get_open_info(id, info) FStat(id, (int *)(info))

int is_directory(const char *path);
char *list_directory(const char *path);
#define FOR_EACH_NAME(name, names) for (const char *name = names; *name; name += strlen(name) + 1)
char *join_path(const char *directory, const char *name);
char *last_name(char *path);
void for_each_target(char **argv, void (*act)(const char *from, const char *to));

/* input.c */
enum { BLOCK_SIZE = 4096 };
extern char block[BLOCK_SIZE];
void for_each_input(char **argv, void (*act)(int id, const char *name));
int read_block(int id, const char *name);
int refuse_own_output(int id, const char *name);

#endif
