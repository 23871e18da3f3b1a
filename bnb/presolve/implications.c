#include "bnb/presolve/implications.h"

#include "base/error.h"
#include "base/numeric.h"
#include "model/propagator.h"

/* The propagator's work that probing may take. */
static const double BASE_WORK = 1e6;
static const double WORK_PER_ENTRY = 100;

typedef struct {
    Arena arena;
    Propagator *propagator;
    Implication *found;
    int count, capacity;
    int *last_literal; /* per variable: the last literal that changed it, plus 1 */
} Search;

static void probe(Search *search, int literal) {
    Propagator *propagator = search->propagator;
    const int mark = propagator_mark(propagator);
    const int binary = literal_binary(literal);
    const double value = literal_value(literal);
    if (propagator_tighten(propagator, binary, value, value) && propagator_run(propagator)) {
        int changes = 0;
        const TrailEntry *trail = propagator_trail(propagator, mark, &changes);
        if (!ARENA_RESERVE(&search->arena, search->found, search->capacity, search->count + changes)) changes = 0;
        for (int k = 0; k < changes; k++) {
            const int j = trail[k].variable;
            if (j == binary || search->last_literal[j] == literal + 1) continue;
            search->last_literal[j] = literal + 1;
            search->found[search->count++] =
                (Implication){literal, j, propagator_lower(propagator)[j], propagator_upper(propagator)[j]};
        }
    }
    propagator_undo(propagator, mark);
}

/* Returns false if the box is empty. */
static bool enter_box(Propagator *propagator, int variables, const double *lower, const double *upper) {
    for (int j = 0; j < variables; j++) {
        if (!propagator_tighten(propagator, j, lower[j], upper[j])) return false;
    }
    return propagator_run(propagator);
}

static void probe_all(Search *search, const Model *model, const Implications *implications, Limits *limits) {
    const double budget =
        propagator_work(search->propagator) + BASE_WORK + WORK_PER_ENTRY * sparse_entries(&model->linear);
    for (int j = 0; j < model->variables && propagator_work(search->propagator) < budget && !limits_reached(limits);
         j++) {
        if (!model->integer[j] || implications->lower[j] != 0 || implications->upper[j] != 1) continue;
        probe(search, 2 * j);
        probe(search, 2 * j + 1);
    }
}

static void sort_by_variable(Implications *implications, const Search *search, int variables) {
    implications->list = ARENA_NEW(&implications->arena, Implication, search->count);
    if (!implications->list) return;
    int *start = implications->start;
    for (int k = 0; k < search->count; k++) start[search->found[k].variable]++;
    for (int j = 1; j <= variables; j++) start[j] += start[j - 1];
    for (int k = search->count - 1; k >= 0; k--)
        implications->list[--start[search->found[k].variable]] = search->found[k];
}

pollard_code implications_create(Implications *implications, const Model *model, const double *lower,
                                 const double *upper, const Options *options, Limits *limits) {
    *implications = (Implications){0};
    Search search = {0};
    TRY(propagator_create(model, options->feasibility_tolerance, true, &search.propagator));
    propagator_set_limits(search.propagator, limits);
    const bool open = enter_box(search.propagator, model->variables, lower, upper);
    Arena *arena = &implications->arena;
    implications->lower =
        ARENA_COPY(arena, double, open ? propagator_lower(search.propagator) : lower, model->variables);
    implications->upper =
        ARENA_COPY(arena, double, open ? propagator_upper(search.propagator) : upper, model->variables);
    implications->start = ARENA_NEW(arena, int, model->variables + 1);
    search.last_literal = ARENA_NEW(&search.arena, int, model->variables);
    if (!arena->failed && !search.arena.failed) {
        if (open) probe_all(&search, model, implications, limits);
        sort_by_variable(implications, &search, model->variables);
    }
    const bool failed = arena->failed || search.arena.failed || propagator_lacked_memory(search.propagator);
    propagator_free(search.propagator);
    arena_free(&search.arena);
    return failed ? fail_memory() : POLLARD_OK;
}

void implications_destroy(Implications *implications) {
    arena_free(&implications->arena);
}

Implication implications_find(const Implications *implications, int literal, int variable) {
    if (variable == literal_binary(literal)) {
        return (Implication){literal, variable, literal_value(literal), literal_value(literal)};
    }
    for (int first = implications->start[variable], end = implications->start[variable + 1]; first < end;) {
        const int middle = first + (end - first) / 2;
        if (implications->list[middle].literal == literal) return implications->list[middle];
        if (implications->list[middle].literal < literal) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    return (Implication){literal, variable, implications->lower[variable], implications->upper[variable]};
}

static bool excludes(const Implications *implications, int literal, int other) {
    const Implication bounds = implications_find(implications, literal, literal_binary(other));
    return distance_outside(literal_value(other), bounds.lower, bounds.upper) > 0.5;
}

bool implications_conflict(const Implications *implications, int first, int second) {
    return excludes(implications, first, second) || excludes(implications, second, first);
}
