/* Fails each allocation of a host's work in turn. The host gets a return code, and no block is left behind. */
#include "tests/support/allocations.h"

#include <criterion/criterion.h>
#include <math.h>
#include <pollard/pollard.h>
#include <string.h>

typedef struct {
    const char *path, *engine;
    pollard_code (*work)(const pollard_model *model, const pollard_options *options, double *result);
} Task;

static pollard_code search_whole(const pollard_model *model, const pollard_options *options, double *result) {
    pollard_search *search = NULL;
    pollard_code code = pollard_search_create(model, options, &search);
    if (code == POLLARD_OK) code = pollard_search_run(search);
    if (code == POLLARD_OK) *result = pollard_search_objective(search);
    pollard_search_free(search);
    return code;
}

static pollard_code solve_nodes(const pollard_model *model, const pollard_options *options, double *result) {
    pollard_solver *solver = NULL;
    pollard_warm_start *warm_start = NULL;
    const int added = pollard_model_rows(model);
    pollard_code code = pollard_solver_create(model, options, &solver);
    if (code == POLLARD_OK) code = pollard_solver_solve(solver, NULL, NULL, NAN, NULL);
    if (code == POLLARD_OK) code = pollard_solver_save(solver, &warm_start);
    if (code == POLLARD_OK) code = pollard_solver_add_row(solver, 1, &(int){0}, &(double){1}, 1e3, INFINITY);
    if (code == POLLARD_OK) code = pollard_solver_probe(solver, NULL, NULL, NAN, warm_start, 5);
    if (code == POLLARD_OK) code = pollard_solver_remove_rows(solver, 1, &added);
    if (code == POLLARD_OK) code = pollard_solver_solve(solver, NULL, NULL, NAN, warm_start);
    if (code == POLLARD_OK) *result = pollard_solver_objective(solver);
    pollard_warm_start_free(warm_start);
    pollard_solver_free(solver);
    return code;
}

static pollard_code explain(const pollard_model *model, const pollard_options *options, double *result) {
    pollard_explanation *explanation = NULL;
    const pollard_code code = pollard_explain(model, options, &explanation);
    if (code == POLLARD_OK) *result = pollard_explanation_status(explanation);
    pollard_explanation_free(explanation);
    return code;
}

static pollard_code run(const Task *task, double *result) {
    pollard_options *options = NULL;
    pollard_model *model = NULL;
    pollard_code code = pollard_options_create(&options);
    if (code == POLLARD_OK) code = pollard_options_set(options, "nlp", task->engine);
    if (code == POLLARD_OK) code = pollard_model_read(task->path, options, &model);
    if (code == POLLARD_OK) code = task->work(model, options, result);
    pollard_model_free(model);
    pollard_options_free(options);
    return code;
}

static void fail_each_allocation(Task task) {
    double expected = NAN;
    cr_assert_eq(run(&task, &expected), POLLARD_OK, "%s", pollard_last_error());
    bool failed = true;
    long successes = 0;
    for (; failed; successes++) {
        double result = NAN;
        const long live = allocations_live();
        allocations_fail_after(successes);
        const pollard_code code = run(&task, &result);
        const long leaked = allocations_live() - live;
        failed = allocations_failed();
        allocations_fail_after(-1);
        cr_assert_eq(leaked, 0, "allocation %ld leaks %ld blocks", successes, leaked);
        if (code == POLLARD_OK) {
            cr_assert_float_eq(result, expected, 1e-4 * fabs(expected), "allocation %ld changes the result", successes);
        } else {
            cr_assert(code == POLLARD_ERROR_MEMORY && strstr(pollard_last_error(), "memory"), "allocation %ld: %s",
                      successes, pollard_last_error());
        }
    }
    cr_assert_gt(successes, 20);
}

#define SMALL_MINLP SOURCE_ROOT "/tests/data/three_tanks.nl"

Test(allocation_failure, in_a_search) {
    fail_each_allocation((Task){SMALL_MINLP, "auto", search_whole});
}

Test(allocation_failure, in_a_search_with_special_ordered_sets) {
    fail_each_allocation((Task){SOURCE_ROOT "/tests/data/edge/sos2.nl", "auto", search_whole});
}

Test(allocation_failure, in_the_node_solver_with_each_engine) {
    static const char *const engines[] = {"sqp", "elastic", "primal-dual", "dci"};
    for (size_t k = 0; k < sizeof engines / sizeof *engines; k++) {
        fail_each_allocation((Task){SMALL_MINLP, engines[k], solve_nodes});
    }
}

Test(allocation_failure, in_an_explanation) {
    fail_each_allocation((Task){SOURCE_ROOT "/instances/unique.nl", "auto", explain});
}
