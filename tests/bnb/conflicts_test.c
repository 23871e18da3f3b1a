#include "bnb/conflicts.h"

#include "base/random.h"
#include "tests/support/models.h"

#include <criterion/criterion.h>

enum { VARIABLES = 12, LARGEST = 3, CONFLICTS = 40, SIZE = 3 };

static pollard_model *free_integers(void) {
    pollard_builder *builder = new_builder();
    for (int j = 0; j < VARIABLES; j++) pollard_builder_add_variable(builder, NULL, 0, LARGEST, true);
    return finish_model(builder);
}

static BoundChange random_bound(Random *random, int variable) {
    const bool is_upper = random_below(random, 2);
    return (BoundChange){variable, is_upper, random_below(random, LARGEST) + !is_upper};
}

/* The oracle: applies every conflict again and again until nothing changes. */
static bool naive_propagation(const BoundChange *all, double *lower, double *upper) {
    for (int pass = 0; pass < VARIABLES * LARGEST; pass++) {
        for (const BoundChange *bounds = all; bounds < all + (ptrdiff_t)CONFLICTS * SIZE; bounds += SIZE) {
            int open = 0;
            BoundChange last = {0};
            for (int k = 0; k < SIZE; k++) {
                const int j = bounds[k].variable;
                if (bounds[k].is_upper ? upper[j] <= bounds[k].value : lower[j] >= bounds[k].value) continue;
                open++;
                last = opposite(bounds[k]);
            }
            if (open == 0) return false;
            if (open == 1 && last.is_upper) upper[last.variable] = fmin(upper[last.variable], last.value);
            if (open == 1 && !last.is_upper) lower[last.variable] = fmax(lower[last.variable], last.value);
        }
    }
    return true;
}

/* Tightens at random until the box is empty, comparing each step with the oracle. */
static void dive(Conflicts *conflicts, Propagator *propagator, const BoundChange *all, Random *random) {
    for (bool alive = true; alive;) {
        const int mark = propagator_mark(propagator);
        if (!apply_change(propagator, random_bound(random, random_below(random, VARIABLES)))) return;
        double lower[VARIABLES];
        double upper[VARIABLES];
        for (int j = 0; j < VARIABLES; j++) {
            lower[j] = propagator_lower(propagator)[j];
            upper[j] = propagator_upper(propagator)[j];
        }
        alive = conflicts_propagate(conflicts, propagator, mark);
        cr_assert_eq(alive, naive_propagation(all, lower, upper));
        for (int j = 0; alive && j < VARIABLES; j++) {
            cr_assert(lower[j] == propagator_lower(propagator)[j] && upper[j] == propagator_upper(propagator)[j]);
        }
    }
}

Test(conflicts, watches_find_all_that_a_full_scan_finds_however_often_the_box_is_undone) {
    pollard_model *model = free_integers();
    Random random = {3};
    Propagator *propagator = NULL;
    Conflicts conflicts;
    cr_assert_eq(propagator_create(model, 1e-6, true, &propagator), POLLARD_OK);
    cr_assert_eq(conflicts_create(&conflicts, model), POLLARD_OK);
    BoundChange all[CONFLICTS * SIZE];
    for (BoundChange *bounds = all; bounds < all + (ptrdiff_t)CONFLICTS * SIZE; bounds += SIZE) {
        const int first = random_below(&random, VARIABLES);
        const int stride = 1 + random_below(&random, 5);
        for (int k = 0; k < SIZE; k++) bounds[k] = random_bound(&random, (first + k * stride) % VARIABLES);
        conflicts_add(&conflicts, bounds, SIZE);
    }
    const int root = propagator_mark(propagator);
    cr_assert(conflicts_propagate(&conflicts, propagator, root));
    for (int round = 0; round < 300; round++) {
        dive(&conflicts, propagator, all, &random);
        propagator_undo(propagator, root);
    }
    cr_expect(conflicts.tightenings > 100 && conflicts.cutoffs > 0);
    conflicts_destroy(&conflicts);
    propagator_free(propagator);
    pollard_model_free(model);
}

Test(conflicts, a_full_pool_forgets_idle_conflicts_and_keeps_one_in_use) {
    pollard_model *model = free_integers();
    Propagator *propagator = NULL;
    Conflicts conflicts;
    cr_assert_eq(propagator_create(model, 1e-6, true, &propagator), POLLARD_OK);
    cr_assert_eq(conflicts_create(&conflicts, model), POLLARD_OK);
    conflicts_add(&conflicts, (BoundChange[]){{0, false, 1}, {1, false, 1}}, 2);
    const int root = propagator_mark(propagator);
    for (int k = 0; k < 40000; k++) {
        conflicts_add(&conflicts, (BoundChange[]){{2, false, 1}, {3, false, 1}}, 2);
        cr_assert(apply_change(propagator, (BoundChange){0, false, 2}));
        cr_assert(conflicts_propagate(&conflicts, propagator, root));
        cr_assert_eq(propagator_upper(propagator)[1], 0);
        propagator_undo(propagator, root);
    }
    cr_expect_lt(conflicts.count, conflicts.learnt / 2);
    conflicts_destroy(&conflicts);
    propagator_free(propagator);
    pollard_model_free(model);
}
