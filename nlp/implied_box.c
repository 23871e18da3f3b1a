#include "nlp/implied_box.h"

#include "base/error.h"

#include <math.h>

struct Narrowing {
    int variable;
    double lower, upper;
    int mark, first; /* the propagator's mark and the count of narrowings before those of the same node */
};

pollard_code implied_box_create(ImpliedBox *box, const Model *model, double tolerance) {
    *box = (ImpliedBox){.model = model};
    if (!ARENA_RESERVE(&box->arena, box->narrowings, box->capacity, model->variables + 1)) return fail_memory();
    TRY(propagator_create(model, tolerance, false, &box->propagator));
    box->model_is_empty = !propagator_run(box->propagator);
    return POLLARD_OK;
}

void implied_box_destroy(ImpliedBox *box) {
    propagator_free(box->propagator);
    arena_free(&box->arena);
}

static void take_back(ImpliedBox *box, const Narrowing *narrowing) {
    propagator_undo(box->propagator, narrowing->mark);
    box->count = narrowing->first;
}

pollard_code implied_box_update(ImpliedBox *box, const double *lower, const double *upper, bool *empty) {
    *empty = box->model_is_empty;
    if (*empty) return POLLARD_OK;
    for (int k = 0; k < box->count; k++) {
        const Narrowing *old = &box->narrowings[k];
        if (lower[old->variable] < old->lower || upper[old->variable] > old->upper) take_back(box, old);
    }
    const double *implied_lower = propagator_lower(box->propagator);
    const double *implied_upper = propagator_upper(box->propagator);
    const Narrowing before = {.mark = propagator_mark(box->propagator), .first = box->count};
    for (int j = 0; j < box->model->variables && !*empty; j++) {
        if ((lower[j] <= implied_lower[j]) & (upper[j] >= implied_upper[j])) continue;
        if (!ARENA_RESERVE(&box->arena, box->narrowings, box->capacity, box->count + 1)) {
            take_back(box, &before);
            return fail_memory();
        }
        box->narrowings[box->count++] = (Narrowing){j, lower[j], upper[j], before.mark, before.first};
        *empty = !propagator_tighten(box->propagator, j, lower[j], upper[j]);
    }
    *empty = *empty || !propagator_run(box->propagator);
    if (*empty) take_back(box, &before);
    return POLLARD_OK;
}
