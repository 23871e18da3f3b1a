/* What the hub must keep to with any number of seats, seen through whole searches. */
#include "tests/bnb/random_minlp.h"
#include "tests/support/allocations.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>

#include <math.h>
#include <stdio.h>

enum { RECTANGLES = 7, SETTINGS_SIZE = 128 };

static long nodes_in_classes(const pollard_search *search) {
    const char *const classes[] = {"infeasible.nodes", "cutoff.nodes", "open.nodes", "undecided.nodes"};
    double nodes = 0;
    for (size_t k = 0; k < sizeof classes / sizeof *classes; k++) {
        nodes += pollard_statistics_get(pollard_search_statistics(search), classes[k]);
    }
    return (long)nodes;
}

/* Wherever the search stops, some nodes are in the pool or on their way. */
Test(hub, the_node_limit_is_exact_and_the_bound_holds_wherever_it_falls) {
    pollard_model *model = random_layout(1, RECTANGLES, NULL);
    pollard_search *whole = searched(model, "gap=0");
    for (int run = 0; run < 16; run++) {
        const int limit = 10 + 29 * run;
        char settings[SETTINGS_SIZE];
        snprintf(settings, sizeof settings, "heuristics=off cuts=off cut_delay=0 threads=%d node_limit=%d", 2 + run % 7,
                 limit);
        pollard_search *part = searched(model, settings);
        cr_expect_eq(pollard_search_limit(part), POLLARD_LIMIT_NODES, "%s", settings);
        cr_expect_eq(pollard_search_nodes(part), limit, "%s", settings);
        cr_expect_leq(nodes_in_classes(part), limit, "%s", settings);
        cr_expect_gt(nodes_in_classes(part), limit / 2, "%s", settings);
        cr_expect_leq(pollard_search_bound(part), pollard_search_objective(whole), "%s", settings);
        pollard_search_free(part);
    }
    pollard_search_free(whole);
    pollard_model_free(model);
}

Test(hub, far_more_seats_than_nodes_still_end) {
    for (uint64_t seed = 0; seed < 4; seed++) {
        pollard_model *model = random_layout(seed, 5, NULL);
        pollard_search *alone = searched(model, "");
        pollard_search *crowd = searched(model, "threads=40 cuts=off cut_delay=0");
        cr_expect_eq(pollard_search_status(crowd), POLLARD_OPTIMAL);
        cr_expect_float_eq(pollard_search_objective(crowd), pollard_search_objective(alone),
                           1e-4 * pollard_search_objective(alone));
        pollard_search_free(crowd);
        pollard_search_free(alone);
        pollard_model_free(model);
    }
}

Test(hub, lack_of_memory_on_any_thread_is_an_error_and_leaks_nothing) {
    pollard_model *model = random_layout(1, 5, NULL);
    pollard_options *options = options_from("threads=3 heuristics=off cuts=off cut_delay=0 presolve=off");
    pollard_search *search = NULL;
    const long live = allocations_live();
    const long before = allocations_made();
    cr_assert_eq(pollard_search_create(model, options, &search), POLLARD_OK);
    cr_assert_eq(pollard_search_run(search), POLLARD_OK);
    const long all = allocations_made() - before;
    const double optimum = pollard_search_objective(search);
    pollard_search_free(search);

    int errors = 0;
    for (long successes = all / 4; successes < all; successes += 1 + all / 100) {
        cr_assert_eq(pollard_search_create(model, options, &search), POLLARD_OK);
        allocations_fail_after(successes);
        const pollard_code code = pollard_search_run(search);
        allocations_fail_after(-1);
        errors += code != POLLARD_OK;
        if (code == POLLARD_OK) cr_expect_float_eq(pollard_search_objective(search), optimum, 1e-4 * optimum);
        if (code != POLLARD_OK) cr_expect_eq(code, POLLARD_ERROR_MEMORY, "after %ld", successes);
        pollard_search_free(search);
        cr_assert_eq(allocations_live(), live, "after %ld", successes);
    }
    cr_expect_gt(errors, 40);
    pollard_options_free(options);
    pollard_model_free(model);
}
