/* The parallel tree. CI runs these under ThreadSanitizer as well. */
#include "tests/bnb/random_minlp.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>

#include <pthread.h>

enum { RECTANGLES = 7 };

static void expect_same_result(const pollard_model *model, const pollard_search *first, const pollard_search *again) {
    cr_expect_eq(pollard_search_nodes(again), pollard_search_nodes(first));
    cr_expect_eq(pollard_search_bound(again), pollard_search_bound(first));
    for (int j = 0; j < pollard_model_variables(model); j++) {
        cr_expect_eq(pollard_search_point(again)[j], pollard_search_point(first)[j]);
    }
}

Test(threads, any_number_of_threads_proves_the_same_optimum) {
    const char *const settings[] = {"threads=2 cuts=off cut_delay=0", "threads=5 cuts=off cut_delay=0 heuristics=off",
                                    "threads=0 cuts=off cut_delay=0",
                                    "threads=2 cuts=off cut_delay=0 memory_limit=0.1"};
    for (size_t k = 0; k < sizeof settings / sizeof *settings; k++) {
        pollard_model *model = random_layout(k, RECTANGLES, NULL);
        pollard_search *alone = searched(model, "");
        pollard_search *team = searched(model, settings[k]);
        const double optimum = pollard_search_objective(alone);
        cr_expect_eq(pollard_search_status(team), POLLARD_OPTIMAL, "%s", settings[k]);
        cr_expect_float_eq(pollard_search_objective(team), optimum, 1e-4 * optimum);
        cr_expect_leq(pollard_search_bound(team), optimum);
        pollard_search_free(team);
        pollard_search_free(alone);
        pollard_model_free(model);
    }
}

Test(threads, ten_runs_give_the_same_tree_and_point) {
    pollard_model *model = random_layout(1, RECTANGLES, NULL);
    pollard_search *first = searched(model, "threads=2 cuts=off cut_delay=0");
    cr_expect_gt(pollard_search_nodes(first), 500);
    for (int run = 1; run < 10; run++) {
        pollard_search *again = searched(model, "threads=2 cuts=off cut_delay=0");
        expect_same_result(model, first, again);
        pollard_search_free(again);
    }
    pollard_search_free(first);
    pollard_model_free(model);
}

typedef struct {
    pthread_t caller;
    long polls_left;
    bool polled_elsewhere;
} Interrupter;

static bool interrupt_later(void *data) {
    Interrupter *interrupter = data;
    if (!pthread_equal(pthread_self(), interrupter->caller)) interrupter->polled_elsewhere = true;
    return --interrupter->polls_left < 0;
}

Test(threads, only_the_calling_thread_polls_the_interrupt_and_all_stop) {
    pollard_model *model = random_layout(1, 10, NULL);
    Interrupter interrupter = {pthread_self(), 2000, false};
    pollard_options *options = options_from("threads=3 cuts=off cut_delay=0 heuristics=off");
    pollard_options_set_interrupt(options, interrupt_later, &interrupter);
    pollard_search *search = NULL;
    cr_assert_eq(pollard_search_create(model, options, &search), POLLARD_OK);
    cr_assert_eq(pollard_search_run(search), POLLARD_OK);
    cr_expect_eq(pollard_search_limit(search), POLLARD_LIMIT_INTERRUPT);
    cr_expect_gt(pollard_search_nodes(search), 200);
    cr_expect_lt(pollard_search_bound(search), pollard_search_objective(search));
    cr_expect(!interrupter.polled_elsewhere);
    pollard_search_free(search);
    pollard_options_free(options);
    pollard_model_free(model);
}
