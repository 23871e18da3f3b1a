#include "base/arena.h"

#include <limits.h>
#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct ArenaBlock {
    alignas(max_align_t) ArenaBlock *older;
    ArenaBlock *newer;
    size_t bytes;
};

static bool too_large(size_t count, size_t size) {
    return size != 0 && count > (PTRDIFF_MAX - sizeof(ArenaBlock)) / size;
}

static bool mark_failed(Arena *arena) {
    arena->failed = true;
    return false;
}

/* Makes the block's neighbours point to it. */
static void link_block(Arena *arena, ArenaBlock *block) {
    if (block->older) block->older->newer = block;
    *(block->newer ? &block->newer->older : &arena->newest) = block;
}

void *arena_allocate(Arena *arena, size_t count, size_t size) {
    ArenaBlock *block = too_large(count, size) ? NULL : calloc(1, sizeof *block + count * size);
    if (!block) {
        mark_failed(arena);
        return NULL;
    }
    block->older = arena->newest;
    block->bytes = count * size;
    arena->bytes += block->bytes;
    link_block(arena, block);
    return block + 1;
}

void *arena_copy(Arena *arena, const void *source, size_t count, size_t size) {
    void *copy = arena_allocate(arena, count, size);
    if (copy && count > 0) memcpy(copy, source, count * size);
    return copy;
}

static bool resize(Arena *arena, void *pointer_address, size_t count, size_t size, bool zeroed) {
    void *pointer = NULL;
    memcpy(&pointer, pointer_address, sizeof pointer);
    if (!pointer) {
        pointer = arena_allocate(arena, count, size);
        if (!pointer) return false;
    } else {
        const size_t bytes = count * size;
        ArenaBlock *block = too_large(count, size) ? NULL : realloc((ArenaBlock *)pointer - 1, sizeof *block + bytes);
        if (!block) return mark_failed(arena);
        pointer = block + 1;
        if (zeroed && bytes > block->bytes) memset((char *)pointer + block->bytes, 0, bytes - block->bytes);
        arena->bytes += bytes - block->bytes;
        block->bytes = bytes;
        link_block(arena, block);
    }
    memcpy(pointer_address, &pointer, sizeof pointer);
    return true;
}

bool arena_resize(Arena *arena, void *pointer_address, size_t count, size_t size) {
    return resize(arena, pointer_address, count, size, true);
}

static bool reserve(Arena *arena, void *pointer_address, int *capacity, size_t needed, size_t size, bool zeroed) {
    if (needed <= (size_t)*capacity) return true;
    if (needed > INT_MAX) return mark_failed(arena);
    size_t grown = needed + needed / 2 + 8;
    if (grown > INT_MAX) grown = INT_MAX;
    if (!resize(arena, pointer_address, grown, size, zeroed)) return false;
    *capacity = (int)grown;
    return true;
}

bool arena_reserve(Arena *arena, void *pointer_address, int *capacity, size_t needed, size_t size) {
    return reserve(arena, pointer_address, capacity, needed, size, true);
}

bool arena_extend(Arena *arena, void *pointer_address, int *capacity, size_t needed, size_t size) {
    return reserve(arena, pointer_address, capacity, needed, size, false);
}

void arena_release(Arena *arena, void *pointer) {
    if (!pointer) return;
    ArenaBlock *block = (ArenaBlock *)pointer - 1;
    if (block->older) block->older->newer = block->newer;
    *(block->newer ? &block->newer->older : &arena->newest) = block->older;
    arena->bytes -= block->bytes;
    free(block);
}

void arena_free(Arena *arena) {
    ArenaBlock *block = arena->newest;
    *arena = (Arena){0}; /* first, because the arena may live in one of its own blocks */
    while (block) {
        ArenaBlock *older = block->older;
        free(block);
        block = older;
    }
}
