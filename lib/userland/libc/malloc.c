/* The heap: first fit from a list of free blocks. The list is in address order, and no two of its blocks touch. */

#include "library.h"
#include <stdlib.h>
#include <string.h>
#include <syscall.h>

struct block {
    size_t size;        /* in bytes, with this header; a multiple of UNIT */
    struct block *next; /* only while the block is free */
};

#define UNIT sizeof(struct block)
#define LEAST_GROWTH 1024
#define LARGEST_REQUEST 0x40000000 /* far past any address space, and safe to round up */

static struct block *free_blocks;

static struct block *block_after(struct block *block, size_t bytes) {
    return (struct block *)((char *)block + bytes);
}

static void absorb_next(struct block *block) {
    if (block_after(block, block->size) != block->next) return;
    block->size += block->next->size;
    block->next = block->next->next;
}

static void release(struct block *block) {
    struct block *before = NULL, **link = &free_blocks;
    for (; *link && *link < block; link = &before->next) before = *link;
    block->next = *link;
    *link = block;
    absorb_next(block);
    if (before) absorb_next(before);
}

static int grow_heap(size_t size) {
    /* The program may have called Sbrk itself, and left the heap's end anywhere. */
    size_t misalignment = -(size_t)Sbrk(0) % UNIT;
    if (size < LEAST_GROWTH) size = LEAST_GROWTH;
    struct block *start = Sbrk(misalignment + size);
    if (start == (void *)-1) return 0;
    start = block_after(start, misalignment);
    start->size = size;
    release(start);
    return 1;
}

static void *allocate(size_t size) {
    if (size > LARGEST_REQUEST) return NULL;
    size = UNIT + (size + UNIT - 1) / UNIT * UNIT;
    do {
        for (struct block **link = &free_blocks, *block; (block = *link); link = &block->next) {
            if (block->size < size) continue;
            if (block->size == size) {
                *link = block->next;
            } else {
                struct block *rest = *link = block_after(block, size);
                rest->size = block->size - size;
                rest->next = block->next;
                block->size = size;
            }
            return block + 1;
        }
    } while (grow_heap(size));
    return NULL;
}

void *malloc(size_t size) {
    __lock_library();
    void *memory = allocate(size);
    __unlock_library();
    if (!memory) __fail(ENOMEM);
    return memory;
}

void free(void *memory) {
    if (!memory) return;
    __lock_library();
    release((struct block *)memory - 1);
    __unlock_library();
}

/* Takes a larger block, and gives back what comes before the aligned address. */
void *aligned_alloc(size_t alignment, size_t size) {
    if (alignment == 0 || alignment & (alignment - 1)) {
        __fail(EINVAL);
        return NULL;
    }
    char *memory = malloc(size > LARGEST_REQUEST ? size : size + alignment);
    size_t skipped = -(size_t)memory & (alignment - 1);
    if (skipped == 0) return memory;
    struct block *front = (struct block *)memory - 1;
    block_after(front, skipped)->size = front->size - skipped;
    front->size = skipped;
    free(memory);
    return memory + skipped;
}

void *calloc(size_t count, size_t size) {
    if (size > 0 && count > LARGEST_REQUEST / size) {
        __fail(ENOMEM);
        return NULL;
    }
    void *memory = malloc(count * size);
    return memory ? memset(memory, 0, count * size) : NULL;
}

void *realloc(void *memory, size_t size) {
    if (!memory) return malloc(size);
    size_t old_size = ((struct block *)memory - 1)->size - UNIT;
    if (size <= old_size) return memory;
    void *larger = malloc(size);
    if (!larger) return NULL;
    memcpy(larger, memory, old_size);
    free(memory);
    return larger;
}
