#include "bnb/starts.h"

#include "base/error.h"

Starts starts_with_budget(size_t bytes) {
    return (Starts){.first_free = NO_START, .budget = bytes};
}

void starts_destroy(Starts *starts) {
    starts_drop_all(starts);
    arena_free(&starts->arena);
}

pollard_code starts_save(Starts *starts, Solver *solver, Start *start) {
    const bool sole_owner = *start != NO_START && starts->slots[*start].references == 1;
    const bool recyclable = sole_owner || starts->first_free != NO_START;
    if (starts->budget == 0 || (!recyclable && starts->bytes >= starts->budget)) return POLLARD_OK;
    if (!recyclable && !ARENA_RESERVE(&starts->arena, starts->slots, starts->capacity, (size_t)starts->used + 1)) {
        return fail_memory();
    }

    start_release(starts, *start);
    *start = recyclable ? starts->first_free : starts->used++;
    StartSlot *slot = &starts->slots[*start];
    if (recyclable) starts->first_free = slot->next_free;
    slot->references = 1;

    if (slot->warm_start) starts->bytes -= warm_start_bytes(slot->warm_start);
    const pollard_code code = pollard_solver_save(solver, &slot->warm_start);
    if (slot->warm_start) starts->bytes += warm_start_bytes(slot->warm_start);
    return code;
}

Start start_share(Starts *starts, Start start) {
    if (start != NO_START) starts->slots[start].references++;
    return start;
}

void start_release(Starts *starts, Start start) {
    if (start == NO_START || --starts->slots[start].references > 0) return;
    starts->slots[start].next_free = starts->first_free;
    starts->first_free = start;
}

void starts_drop_all(Starts *starts) {
    for (int k = 0; k < starts->used; k++) {
        pollard_warm_start_free(starts->slots[k].warm_start);
        starts->slots[k].warm_start = NULL;
    }
    starts->bytes = 0;
    starts->budget = 0;
}
