/* An arena owns blocks of memory and frees them together. It remembers a failed allocation, so that a constructor
 * allocates everything and checks once. A zeroed Arena is empty and ready, and may be copied to a new owner. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>

typedef struct ArenaBlock ArenaBlock;

typedef struct {
    ArenaBlock *newest;
    size_t bytes;
    bool failed;
} Arena;

/* Zeroed memory, or NULL. A count of 0 is no failure. */
void *arena_allocate(Arena *arena, size_t count, size_t size);
void *arena_copy(Arena *arena, const void *source, size_t count, size_t size);
/* Resizes the block that `pointer_address` points to (which may be NULL); new bytes are zero. On failure the block
 * stays as it was. */
bool arena_resize(Arena *arena, void *pointer_address, size_t count, size_t size);
/* Like arena_resize when *capacity is below `needed`, with geometric growth. */
bool arena_reserve(Arena *arena, void *pointer_address, int *capacity, size_t needed, size_t size);
/* Like arena_reserve, but new bytes are not set, so a large list costs neither time nor memory before it is filled. */
bool arena_extend(Arena *arena, void *pointer_address, int *capacity, size_t needed, size_t size);
/* Frees one block early. */
void arena_release(Arena *arena, void *pointer);
void arena_free(Arena *arena);

#define ARENA_NEW(arena, Type, count) ((Type *)arena_allocate((arena), (size_t)(count), sizeof(Type)))
#define ARENA_COPY(arena, Type, source, count) ((Type *)arena_copy((arena), (source), (size_t)(count), sizeof(Type)))
#define ARENA_RESIZE(arena, pointer, count) arena_resize((arena), &(pointer), (size_t)(count), sizeof *(pointer))
#define ARENA_RESERVE(arena, pointer, capacity, needed)                                                                \
    arena_reserve((arena), &(pointer), &(capacity), (size_t)(needed), sizeof *(pointer))
#define ARENA_EXTEND(arena, pointer, capacity, needed)                                                                 \
    ((size_t)(needed) <= (size_t)(capacity) ||                                                                         \
     arena_extend((arena), &(pointer), &(capacity), (size_t)(needed), sizeof *(pointer)))

#endif
