/* The heuristics as a user of the search meets them. */
#include "tests/heuristics/test_models.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>
#include <math.h>

typedef struct {
    pollard_status status;
    double objective, bound;
    long nodes;
    bool has_multipliers;
} Outcome;

/* Frees the model. */
static Outcome search_with(pollard_model *model, const char *settings) {
    pollard_search *search = searched(model, settings);
    const Outcome outcome = {pollard_search_status(search), pollard_search_objective(search),
                             pollard_search_bound(search), pollard_search_nodes(search),
                             pollard_search_row_multipliers(search) != NULL};
    pollard_search_free(search);
    pollard_model_free(model);
    return outcome;
}

Test(heuristic_search, a_feasible_start_is_the_answer_even_without_time) {
    double start[SCHEDULE_VARIABLES];
    const double cost = schedule_point(5, 777, start);
    const Outcome outcome = search_with(schedule_model(5, start), "time_limit=0");
    cr_assert_eq(outcome.status, POLLARD_LIMIT);
    cr_assert_float_eq(outcome.objective, cost, 1e-9);
}

Test(heuristic_search, a_start_is_rounded_and_repaired_before_the_root) {
    double start[SCHEDULE_VARIABLES];
    const double cost = schedule_point(5, 777, start);
    for (int j = 0; j < SCHEDULE_VARIABLES; j++) start[j] = j < JOBS * MACHINES ? 0.1 + 0.7 * start[j] : -1;
    const Outcome outcome = search_with(schedule_model(5, start), "node_limit=0");
    cr_assert_eq(outcome.nodes, 0);
    cr_assert_float_eq(outcome.objective, cost, 1e-4);
}

Test(heuristic_search, an_optimal_start_still_gets_multipliers) {
    double start[SCHEDULE_VARIABLES];
    const double optimum = schedule_best(5, start);
    const Outcome outcome = search_with(schedule_model(5, start), "heuristics=on");
    cr_assert_eq(outcome.status, POLLARD_OPTIMAL);
    cr_assert_float_eq(outcome.objective, optimum, 1e-4);
    cr_assert(outcome.has_multipliers);
}

Test(heuristic_search, agrees_with_enumeration_and_repeats_itself) {
    for (uint64_t seed = 0; seed < 10; seed++) {
        double start[SCHEDULE_VARIABLES];
        const double optimum = schedule_best(seed, start);
        schedule_worst(seed, start);
        const Outcome first = search_with(schedule_model(seed, seed % 2 ? start : NULL), "gap=0");
        const Outcome second = search_with(schedule_model(seed, seed % 2 ? start : NULL), "gap=0");
        cr_assert_eq(first.status, POLLARD_OPTIMAL);
        cr_assert_float_eq(first.objective, optimum, 1e-4);
        cr_assert(first.nodes == second.nodes && first.objective == second.objective);
    }
}

Test(heuristic_search, other_starts_leave_a_poor_local_optimum) {
    cr_assert_gt(search_with(wells_model(4), "heuristics=off").objective, 20);
    const Outcome outcome = search_with(wells_model(4), "heuristics=on");
    cr_assert_eq(outcome.status, POLLARD_LOCALLY_OPTIMAL);
    cr_assert_float_eq(outcome.objective, 0, 1e-4);
    cr_assert_not(outcome.bound > 1e-4);
}

Test(heuristic_search, other_starts_leave_an_infeasible_stationary_point) {
    cr_assert(isnan(search_with(trap_model(), "heuristics=off").objective));
    const Outcome outcome = search_with(trap_model(), "heuristics=on");
    cr_assert_eq(outcome.status, POLLARD_LOCALLY_OPTIMAL);
    cr_assert_float_eq(outcome.objective, 9, 1e-4);
}
