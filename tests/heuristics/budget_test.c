#include "heuristics/heuristics.h"
#include "heuristics/workspace.h"
#include "tests/heuristics/test_host.h"
#include "tests/heuristics/test_models.h"
#include "tests/support/allocations.h"

#include <criterion/criterion.h>
#include <math.h>

static double work_of(const TestHost *test) {
    Workspace meter;
    cr_assert_eq(workspace_create(&meter, &test->host), POLLARD_OK);
    const double work = workspace_work(&meter);
    workspace_destroy(&meter);
    return work;
}

/* Plays a search that solves the root again and again. Gives the heuristics' share of the work. */
static double play_search(TestHost *test, Heuristics *heuristics, int nodes) {
    const double first = work_of(test);
    double spent = 0;
    for (int node = 0; node < nodes; node++) {
        test_host_relax(test);
        const double before = work_of(test);
        bool ran = false;
        cr_assert_eq(heuristics_visit(heuristics, test->relaxed, NULL, &ran), POLLARD_OK);
        cr_assert(ran || work_of(test) == before);
        spent += work_of(test) - before;
    }
    return spent / (work_of(test) - first);
}

Test(heuristic_budget, starts_at_nothing_finds_the_optimum_and_then_fades) {
    TestHost test;
    test_host_open(&test, schedule_model(3, NULL));
    Heuristics *heuristics = NULL;
    cr_assert_eq(heuristics_create(&test.host, &heuristics), POLLARD_OK);
    cr_assert_eq(play_search(&test, heuristics, 3), 0);
    cr_assert_gt(play_search(&test, heuristics, 30), 0.05);
    play_search(&test, heuristics, 3000);
    const double late_share = play_search(&test, heuristics, 3000);
    cr_assert(late_share > 0 && late_share < 0.05, "%g", late_share);
    double x[SCHEDULE_VARIABLES];
    cr_assert_leq(test.value, 1.01 * schedule_best(3, x));
    heuristics_free(heuristics);
    test_host_close(&test);
}

Test(heuristic_budget, nothing_runs_past_a_limit) {
    TestHost test;
    test_host_open(&test, wells_model(4));
    Heuristics *heuristics = NULL;
    cr_assert_eq(heuristics_create(&test.host, &heuristics), POLLARD_OK);
    test.limits.reached = POLLARD_LIMIT_TIME;
    const double before = work_of(&test);
    cr_assert_eq(heuristics_try_start(heuristics), POLLARD_OK);
    cr_assert_eq(heuristics_go_on(heuristics, test.relaxed), POLLARD_OK);
    cr_assert_eq(work_of(&test), before);
    cr_assert_eq(test.value, INFINITY);
    heuristics_free(heuristics);
    test_host_close(&test);
}

Test(heuristic_budget, a_failed_allocation_is_reported_and_leaks_nothing) {
    TestHost test;
    test_host_open(&test, schedule_model(3, NULL));
    const long live = allocations_live();
    pollard_code code = POLLARD_ERROR_MEMORY;
    for (long successes = 0; code != POLLARD_OK; successes++) {
        Heuristics *heuristics = NULL;
        allocations_fail_after(successes);
        code = heuristics_create(&test.host, &heuristics);
        cr_assert_eq(code, allocations_failed() ? POLLARD_ERROR_MEMORY : POLLARD_OK);
        allocations_fail_after(-1);
        heuristics_free(heuristics);
        cr_assert_eq(allocations_live(), live);
    }
    test_host_close(&test);
}
