#include "tests/support/allocations.h"

#include <errno.h>
#include <stdatomic.h>
#include <stddef.h>

/* The names that the linker's --wrap gives to the originals and to their replacements. */
void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void real_free(void *block) __asm__("__real_free");
void *counted_malloc(size_t size) __asm__("__wrap_malloc");
void *counted_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *counted_realloc(void *block, size_t size) __asm__("__wrap_realloc");
void counted_free(void *block) __asm__("__wrap_free");

static atomic_long made, live;
static atomic_long doomed = -1; /* the number of the allocation that fails */

static bool may_allocate(void) {
    if (made++ != doomed) return true;
    errno = ENOMEM;
    return false;
}

static void *count_live(void *block) {
    if (block) live++;
    return block;
}

void *counted_malloc(size_t size) {
    return may_allocate() ? count_live(real_malloc(size)) : NULL;
}

void *counted_calloc(size_t count, size_t size) {
    return may_allocate() ? count_live(real_calloc(count, size)) : NULL;
}

void *counted_realloc(void *block, size_t size) {
    if (!may_allocate()) return NULL;
    return block ? real_realloc(block, size) : count_live(real_realloc(NULL, size));
}

void counted_free(void *block) {
    if (block) live--;
    real_free(block);
}

long allocations_made(void) {
    return made;
}

long allocations_live(void) {
    return live;
}

void allocations_fail_after(long successes) {
    doomed = successes < 0 ? -1 : made + successes;
}

bool allocations_failed(void) {
    return doomed >= 0 && made > doomed;
}
