/* Hosts that work on one model from eight threads, with no lock. CI runs these under ThreadSanitizer as well. */
#include "tests/bnb/random_minlp.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>

#include <math.h>
#include <pthread.h>
#include <string.h>

enum { HOST_THREADS = 8, MOST_VARIABLES = 256, DIVE_NODES = 6 };

static void run_at_once(void *(*work)(void *), void *const *arguments) {
    pthread_t threads[HOST_THREADS];
    for (int k = 0; k < HOST_THREADS; k++) cr_assert_eq(pthread_create(&threads[k], NULL, work, arguments[k]), 0);
    for (int k = 0; k < HOST_THREADS; k++) {
        void *result = NULL;
        cr_assert_eq(pthread_join(threads[k], &result), 0);
        cr_assert_not_null(result, "thread %d failed", k);
    }
}

static void *run_search(void *search) {
    return pollard_search_run(search) == POLLARD_OK ? search : NULL;
}

Test(host_threads, eight_searches_of_one_model_match_a_lone_one) {
    pollard_model *model = random_layout(0, 6, NULL);
    void *searches[HOST_THREADS];
    for (int k = 0; k < HOST_THREADS; k++) {
        pollard_search *search = NULL;
        cr_assert_eq(pollard_search_create(model, NULL, &search), POLLARD_OK);
        searches[k] = search;
    }
    run_at_once(run_search, searches);
    pollard_search *alone = searched(model, "");
    for (int k = 0; k < HOST_THREADS; k++) {
        cr_expect_eq(pollard_search_nodes(searches[k]), pollard_search_nodes(alone));
        cr_expect_arr_eq(pollard_search_point(searches[k]), pollard_search_point(alone),
                         (size_t)pollard_model_variables(model) * sizeof(double));
        pollard_search_free(searches[k]);
    }
    pollard_search_free(alone);
    pollard_model_free(model);
}

typedef struct {
    const pollard_model *model;
    const pollard_options *options;
    const pollard_warm_start *root; /* made on another thread, and read by all */
    int choices;                    /* bit k: the dive's k-th integer goes to its upper bound */
    pollard_status verdicts[DIVE_NODES];
    double bounds[DIVE_NODES];
} Dive;

static void *run_dive(void *data) {
    Dive *dive = data;
    const int variables = pollard_model_variables(dive->model);
    double lower[MOST_VARIABLES];
    double upper[MOST_VARIABLES];
    memcpy(lower, pollard_model_lower(dive->model), (size_t)variables * sizeof *lower);
    memcpy(upper, pollard_model_upper(dive->model), (size_t)variables * sizeof *upper);
    pollard_solver *solver = NULL;
    pollard_code code = pollard_solver_create(dive->model, dive->options, &solver);
    for (int j = 0, depth = 0; j < variables && depth < DIVE_NODES && code == POLLARD_OK; j++) {
        if (!pollard_model_is_integer(dive->model, j)) continue;
        lower[j] = upper[j] = dive->choices >> depth & 1 ? upper[j] : lower[j];
        code = pollard_solver_solve(solver, lower, upper, NAN, dive->root);
        dive->verdicts[depth] = pollard_solver_verdict(solver);
        dive->bounds[depth++] = pollard_solver_bound(solver);
    }
    pollard_solver_free(solver);
    return code == POLLARD_OK ? dive : NULL;
}

Test(host_threads, eight_node_solvers_share_a_model_and_a_warm_start) {
    const char *const engines[] = {"nlp=sqp", "nlp=elastic", "nlp=primal-dual", "nlp=dci"};
    enum { ENGINES = sizeof engines / sizeof *engines };
    pollard_model *model = random_layout(2, 6, NULL);
    cr_assert_leq(pollard_model_variables(model), MOST_VARIABLES);
    pollard_solver *solver = NULL;
    pollard_warm_start *root = NULL;
    cr_assert_eq(pollard_solver_create(model, NULL, &solver), POLLARD_OK);
    cr_assert_eq(pollard_solver_solve(solver, NULL, NULL, NAN, NULL), POLLARD_OK);
    cr_assert_eq(pollard_solver_save(solver, &root), POLLARD_OK);
    pollard_solver_free(solver);

    pollard_options *options[ENGINES];
    for (int e = 0; e < ENGINES; e++) options[e] = options_from(engines[e]);
    Dive dives[HOST_THREADS];
    void *arguments[HOST_THREADS];
    for (int k = 0; k < HOST_THREADS; k++) {
        dives[k] = (Dive){.model = model, .options = options[k % ENGINES], .root = root, .choices = 5 * k};
        arguments[k] = &dives[k];
    }
    run_at_once(run_dive, arguments);

    for (int k = 0; k < HOST_THREADS; k++) {
        Dive alone = {.model = model, .options = dives[k].options, .root = root, .choices = dives[k].choices};
        cr_assert_not_null(run_dive(&alone));
        cr_expect_eq(alone.verdicts[0], POLLARD_OPTIMAL);
        cr_expect_arr_eq(dives[k].verdicts, alone.verdicts, sizeof alone.verdicts);
        for (size_t depth = 0; depth < sizeof alone.bounds / sizeof *alone.bounds; depth++) {
            cr_expect_eq(dives[k].bounds[depth], alone.bounds[depth]);
        }
    }
    for (int e = 0; e < ENGINES; e++) pollard_options_free(options[e]);
    pollard_warm_start_free(root);
    pollard_model_free(model);
}
