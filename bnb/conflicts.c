#include "bnb/conflicts.h"

#include "base/error.h"
#include "base/numeric.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NO_WATCH = -1 };
/* A small model gets a small pool, or watching it would cost more than solving a node. */
static const double CONFLICTS_PER_INTEGER = 100, SMALLEST_POOL = 1000, LARGEST_POOL = 10000;
/* Each new conflict raises the reward for being useful by this factor, which ages all earlier rewards. */
static const double REWARD_GROWTH = 1.0005;
/* In a score, each side counts as at least this share of the average. */
static const double SMALLEST_ACTIVITY = 0.1;

static void clear_watches(Conflicts *conflicts) {
    for (int side = 0; side < 2 * conflicts->model->variables; side++) conflicts->first_watch[side] = NO_WATCH;
}

pollard_code conflicts_create(Conflicts *conflicts, const Model *model) {
    *conflicts = (Conflicts){.model = model, .reward = 1};
    conflicts->first_watch = ARENA_NEW(&conflicts->arena, int, 2 * (size_t)model->variables);
    conflicts->activity = ARENA_NEW(&conflicts->arena, double, 2 * (size_t)model->variables);
    if (conflicts->arena.failed) return fail_memory();
    clear_watches(conflicts);
    return POLLARD_OK;
}

void conflicts_destroy(Conflicts *conflicts) {
    arena_free(&conflicts->arena);
}

static void watch(Conflicts *conflicts, int index, int place) {
    Conflict *conflict = &conflicts->conflicts[index];
    int *first = &conflicts->first_watch[side_of(conflicts->bounds[conflict->first + place])];
    conflict->next_watch[place] = *first;
    *first = 2 * index + place;
}

static int compare_age(const void *a, const void *b) {
    return ((const Conflict *)a)->first - ((const Conflict *)b)->first;
}

static int compare_usefulness(const void *a, const void *b) {
    const double left = ((const Conflict *)a)->usefulness;
    const double right = ((const Conflict *)b)->usefulness;
    if (left == right) return compare_age(b, a);
    return left > right ? -1 : 1;
}

/* Brings the reward back to 1, before it overflows. */
static void rescale(Conflicts *conflicts) {
    for (int k = 0; k < conflicts->count; k++) conflicts->conflicts[k].usefulness /= conflicts->reward;
    for (int side = 0; side < 2 * conflicts->model->variables; side++) conflicts->activity[side] /= conflicts->reward;
    conflicts->total_activity /= conflicts->reward;
    conflicts->reward = 1;
}

static void forget_half(Conflicts *conflicts) {
    qsort(conflicts->conflicts, (size_t)conflicts->count, sizeof(Conflict), compare_usefulness);
    conflicts->count /= 2;
    qsort(conflicts->conflicts, (size_t)conflicts->count, sizeof(Conflict), compare_age);
    conflicts->bound_count = 0;
    for (int k = 0; k < conflicts->count; k++) {
        Conflict *conflict = &conflicts->conflicts[k];
        memmove(conflicts->bounds + conflicts->bound_count, conflicts->bounds + conflict->first,
                (size_t)conflict->count * sizeof(BoundChange));
        conflict->first = conflicts->bound_count;
        conflicts->bound_count += conflict->count;
    }
    clear_watches(conflicts);
    conflicts->fresh = conflicts->count;
    rescale(conflicts);
}

void conflicts_add(Conflicts *conflicts, const BoundChange *bounds, int count) {
    const double most = clamp(CONFLICTS_PER_INTEGER * conflicts->model->integers, SMALLEST_POOL, LARGEST_POOL);
    if (conflicts->count >= most) forget_half(conflicts);
    Arena *arena = &conflicts->arena;
    if (!ARENA_RESERVE(arena, conflicts->conflicts, conflicts->capacity, conflicts->count + 1) ||
        !ARENA_RESERVE(arena, conflicts->bounds, conflicts->bound_capacity, conflicts->bound_count + count)) {
        return;
    }
    conflicts->reward *= REWARD_GROWTH;
    conflicts->conflicts[conflicts->count++] =
        (Conflict){.first = conflicts->bound_count, .count = count, .usefulness = conflicts->reward};
    for (int k = 0; k < count; k++) {
        conflicts->bounds[conflicts->bound_count++] = bounds[k];
        conflicts->activity[side_of(bounds[k])] += conflicts->reward / count;
    }
    conflicts->total_activity += conflicts->reward;
    conflicts->fresh++;
    conflicts->learnt++;
}

double conflicts_score(const Conflicts *conflicts, int variable) {
    if (conflicts->total_activity == 0) return 0;
    const double *activity = conflicts->activity + 2 * (size_t)variable;
    const double per_average = 2 * conflicts->model->integers / conflicts->total_activity;
    const double product =
        (activity[0] * per_average + SMALLEST_ACTIVITY) * (activity[1] * per_average + SMALLEST_ACTIVITY);
    return product / (1 + product);
}

typedef struct {
    Propagator *propagator;
    const double *lower, *upper;
} Box;

/* Whether every point of the box meets the bound. */
static bool holds(const Box *box, BoundChange bound) {
    return bound.is_upper ? box->upper[bound.variable] <= bound.value : box->lower[bound.variable] >= bound.value;
}

/* Whether no point of the box does. */
static bool is_broken(const Box *box, BoundChange bound) {
    return bound.is_upper ? box->lower[bound.variable] > bound.value : box->upper[bound.variable] < bound.value;
}

/* Swaps a bound from `from` on that does not hold into a watched place; false if there is none. */
static bool find_open_bound(const Box *box, BoundChange *bounds, int count, int place, int from) {
    for (int k = from; k < count; k++) {
        if (holds(box, bounds[k])) continue;
        const BoundChange open = bounds[k];
        bounds[k] = bounds[place];
        bounds[place] = open;
        return true;
    }
    return false;
}

/* All of the conflict's other bounds hold, so the last must be broken. Returns false if it cannot be. */
static bool break_last(Conflicts *conflicts, Conflict *conflict, const Box *box, BoundChange last) {
    if (holds(box, last)) {
        conflict->usefulness += conflicts->reward;
        conflicts->cutoffs++;
        return false;
    }
    if (is_broken(box, last) || !conflicts->model->integer[last.variable]) return true;
    conflict->usefulness += conflicts->reward;
    conflicts->tightenings++;
    return apply_change(box->propagator, opposite(last));
}

static bool watch_fresh(Conflicts *conflicts, const Box *box) {
    while (conflicts->fresh > 0) {
        const int index = conflicts->count - conflicts->fresh--;
        Conflict *conflict = &conflicts->conflicts[index];
        BoundChange *bounds = conflicts->bounds + conflict->first;
        const bool two_open =
            find_open_bound(box, bounds, conflict->count, 0, 0) && find_open_bound(box, bounds, conflict->count, 1, 1);
        watch(conflicts, index, 0);
        watch(conflicts, index, 1);
        if (!two_open && !break_last(conflicts, conflict, box, bounds[0])) return false;
    }
    return true;
}

/* Visits the conflicts that watch a side which has just become tighter. */
static bool fire(Conflicts *conflicts, const Box *box, int side) {
    int *link = &conflicts->first_watch[side];
    while (*link != NO_WATCH) {
        conflicts->visits++;
        const int index = *link / 2;
        const int place = *link % 2;
        Conflict *conflict = &conflicts->conflicts[index];
        BoundChange *bounds = conflicts->bounds + conflict->first;
        if (holds(box, bounds[place]) && !is_broken(box, bounds[1 - place])) {
            if (find_open_bound(box, bounds, conflict->count, place, 2)) {
                *link = conflict->next_watch[place];
                watch(conflicts, index, place);
                continue;
            }
            if (!break_last(conflicts, conflict, box, bounds[1 - place])) return false;
        }
        link = &conflict->next_watch[place];
    }
    return true;
}

bool conflicts_propagate(Conflicts *conflicts, Propagator *propagator, int mark) {
    if (conflicts->count == 0) return true;
    const Box box = {propagator, propagator_lower(propagator), propagator_upper(propagator)};
    if (!watch_fresh(conflicts, &box)) return false;
    for (int k = 0;; k++) {
        int count = 0;
        const TrailEntry *trail = propagator_trail(propagator, mark, &count);
        if (k >= count) return true;
        const TrailEntry entry = trail[k];
        const int j = entry.variable;
        if (box.lower[j] > entry.old_lower && !fire(conflicts, &box, 2 * j)) return false;
        if (box.upper[j] < entry.old_upper && !fire(conflicts, &box, 2 * j + 1)) return false;
    }
}
