#include "base/arena.h"
#include "tests/support/allocations.h"

#include <criterion/criterion.h>
#include <stdint.h>

Test(arena, frees_every_block_after_resizes_and_releases) {
    const long live = allocations_live();
    Arena arena = {0};
    int *first = ARENA_NEW(&arena, int, 3);
    double *second = ARENA_NEW(&arena, double, 0);
    first[2] = 7;
    const bool grown = ARENA_RESIZE(&arena, first, 100000);
    const bool kept_and_zeroed = first[2] == 7 && first[99999] == 0;
    arena_release(&arena, second);
    const size_t bytes = arena.bytes;
    arena_free(&arena);
    const long leaked = allocations_live() - live;
    cr_assert(grown && kept_and_zeroed);
    cr_assert_eq(bytes, 100000 * sizeof(int));
    cr_assert_eq(leaked, 0);
}

Test(arena, remembers_a_failure_and_keeps_the_block) {
    Arena arena = {0};
    int *numbers = ARENA_NEW(&arena, int, 1);
    numbers[0] = 7;
    allocations_fail_after(0);
    const bool grown = ARENA_RESIZE(&arena, numbers, 2);
    cr_assert(!grown && allocations_failed());
    cr_assert_eq(numbers[0], 7);
    cr_assert_not_null(ARENA_NEW(&arena, int, 1));
    cr_assert(arena.failed);
    arena_free(&arena);
}

Test(arena, refuses_a_size_that_overflows) {
    Arena arena = {0};
    cr_assert_null(arena_allocate(&arena, SIZE_MAX / 4, 8));
    cr_assert(arena.failed);
}
