#include "nlp/lp/lp.h"

#include "base/random.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>
#include <criterion/redirect.h>
#include <glpk.h>
#include <math.h>
#include <string.h>

static LpStatus solve(Lp *lp) {
    Limits limits = {.deadline = INFINITY};
    LpStatus status = LP_UNSOLVED;
    cr_assert_eq(lp_solve(lp, &limits, &status), POLLARD_OK, "%s", pollard_last_error());
    return status;
}

static pollard_code solve_code(Lp *lp) {
    Limits limits = {.deadline = INFINITY};
    LpStatus status = LP_OPTIMAL;
    const pollard_code code = lp_solve(lp, &limits, &status);
    cr_assert(code == POLLARD_OK || status == LP_UNSOLVED);
    return code;
}

static void set_row(Lp *lp, int row, double first, double second) {
    lp_set_row(lp, row, (SparseRow){2, (const int[]){0, 1}, (const double[]){first, second}});
}

/* Minimise x + y with x + 2y >= 4, 3x + y >= 7 and 0 <= x, y <= 10: the optimum is (2, 1). */
static Lp *small_lp(void) {
    Lp *lp = NULL;
    cr_assert_eq(lp_create(&lp), POLLARD_OK);
    lp_add_columns(lp, 2);
    lp_add_rows(lp, 2);
    for (int j = 0; j < 2; j++) {
        lp_set_column_bounds(lp, j, 0, 10);
        lp_set_cost(lp, j, 1);
    }
    set_row(lp, 0, 1, 2);
    set_row(lp, 1, 3, 1);
    lp_set_row_bounds(lp, 0, 4, INFINITY);
    lp_set_row_bounds(lp, 1, 7, INFINITY);
    return lp;
}

Test(lp, gives_the_optimum_and_its_duals) {
    Lp *lp = small_lp();
    cr_assert_eq(solve(lp), LP_OPTIMAL);
    cr_assert_float_eq(lp_column_value(lp, 0), 2, 1e-12);
    cr_assert_float_eq(lp_column_value(lp, 1), 1, 1e-12);
    cr_assert_float_eq(lp_row_dual(lp, 0), 0.4, 1e-12);
    cr_assert_float_eq(lp_row_dual(lp, 1), 0.2, 1e-12);
    lp_free(lp);
}

Test(lp, tells_infeasible_from_unbounded) {
    Lp *lp = small_lp();
    lp_set_row_bounds(lp, 0, 31, 31);
    cr_assert_eq(solve(lp), LP_INFEASIBLE);
    lp_set_row_bounds(lp, 0, 4, INFINITY);
    lp_set_column_bounds(lp, 0, 0, INFINITY);
    lp_set_cost(lp, 0, -1);
    cr_assert_eq(solve(lp), LP_UNBOUNDED);
    lp_free(lp);
}

Test(lp, solves_an_empty_problem) {
    Lp *lp = NULL;
    cr_assert_eq(lp_create(&lp), POLLARD_OK);
    lp_add_rows(lp, 0);
    lp_add_columns(lp, 0);
    cr_assert_eq(solve(lp), LP_OPTIMAL);
    lp_free(lp);
}

Test(lp, repairs_a_singular_basis_and_one_that_lost_an_active_row) {
    Lp *lp = small_lp();
    cr_assert_eq(solve(lp), LP_OPTIMAL);
    set_row(lp, 1, 2, 4);
    cr_assert_eq(solve(lp), LP_OPTIMAL);
    cr_assert_float_eq(lp_column_value(lp, 1), 2, 1e-12);
    lp_remove_rows(lp, (const bool[]){true, false});
    cr_assert_eq(solve(lp), LP_OPTIMAL);
    cr_assert_float_eq(lp_column_value(lp, 1), 1.75, 1e-12);
    lp_free(lp);
}

Test(lp, repairs_a_basis_with_a_column_that_has_become_empty) {
    Lp *lp = small_lp();
    lp_set_row_bounds(lp, 1, -INFINITY, INFINITY);
    cr_assert_eq(solve(lp), LP_OPTIMAL);
    set_row(lp, 0, 1, 0);
    set_row(lp, 1, 3, 0);
    cr_assert_eq(solve(lp), LP_OPTIMAL);
    cr_assert_float_eq(lp_objective(lp), 4, 1e-12);
    lp_free(lp);
}

Test(lp, refuses_numbers_that_glpk_would_accept_wrongly) {
    for (int fault = 0; fault < 5; fault++) {
        Lp *lp = small_lp();
        if (fault == 0) set_row(lp, 0, NAN, 1);
        if (fault == 1) set_row(lp, 0, 1, INFINITY);
        if (fault == 2) lp_set_cost(lp, 0, NAN);
        if (fault == 3) lp_set_column_bounds(lp, 0, NAN, 1);
        if (fault == 4) lp_set_row_bounds(lp, 0, 2, 1);
        cr_assert_eq(solve_code(lp), POLLARD_ERROR_ARGUMENT, "fault %d", fault);
        lp_free(lp);
    }
}

Test(lp, survives_an_error_inside_glpk_in_silence, .init = cr_redirect_stdout) {
    Lp *bystander = small_lp();
    Lp *lp = small_lp();
    lp_set_row(lp, 0, (SparseRow){2, (const int[]){1, 1}, (const double[]){1, 2}});
    cr_assert_eq(solve_code(lp), POLLARD_ERROR_DEPENDENCY);
    cr_assert_not_null(strstr(pollard_last_error(), "duplicate"));

    Lp *fresh = small_lp();
    lp_set_cost(bystander, 0, 2);
    cr_assert_eq(solve_code(bystander), POLLARD_ERROR_DEPENDENCY);
    lp_free(bystander);
    lp_free(lp);
    cr_assert_eq(solve(fresh), LP_OPTIMAL);
    lp_free(fresh);
    fflush(stdout);
    cr_assert_stdout_eq_str("");
}

Test(lp, leaves_the_hosts_own_problems_alone) {
    glp_prob *host = glp_create_prob();
    glp_add_rows(host, 3);
    Lp *lp = small_lp();
    cr_assert_eq(solve(lp), LP_OPTIMAL);
    lp_free(lp);
    cr_assert_eq(glp_get_num_rows(host), 3);
    cr_assert_eq(glp_term_out(GLP_ON), GLP_ON);
    glp_free_env();
}

Test(lp, polls_the_interrupt_within_a_long_solve) {
    enum { SIZE = 400 };
    Lp *lp = NULL;
    cr_assert_eq(lp_create(&lp), POLLARD_OK);
    lp_add_columns(lp, SIZE);
    lp_add_rows(lp, SIZE);
    Random random = {1};
    int index[SIZE];
    double value[SIZE];
    for (int i = 0; i < SIZE; i++) {
        for (int j = 0; j < SIZE; j++) {
            index[j] = j;
            value[j] = random_between(&random, 0, 1) + (i == j ? SIZE : 0);
        }
        lp_set_row(lp, i, (SparseRow){SIZE, index, value});
        lp_set_row_bounds(lp, i, 1, INFINITY);
        lp_set_column_bounds(lp, i, 0, INFINITY);
        lp_set_cost(lp, i, 1);
    }
    int polls = 1;
    Limits limits = {.deadline = INFINITY, .interrupt = interrupt_after, .interrupt_data = &polls};
    LpStatus status = LP_OPTIMAL;
    cr_assert_eq(lp_solve(lp, &limits, &status), POLLARD_OK);
    cr_assert_eq(status, LP_UNSOLVED);
    cr_assert_eq(limits.reached, POLLARD_LIMIT_INTERRUPT);
    cr_assert_eq(solve(lp), LP_OPTIMAL);
    lp_free(lp);
}
