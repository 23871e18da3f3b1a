#include "base/numeric.h"
#include "tests/nlp/qp/random_qp.h"

#include <criterion/criterion.h>
#include <glpk.h>

enum { CASES = 800 };

static DenseQp any_qp(Random *random) {
    const int ranks[] = {0, 1, 3, 8, 40};
    return random_qp(random, ranks[random_below(random, 5)]);
}

static void assert_close(double a, double b) {
    if (!(fabs(a - b) <= 1e-6 * (1 + fabs(b)))) cr_assert_fail("%.12g is not %.12g", a, b);
}

/* Checks the outcome of a solve by its own proof, and against a cold solve. Returns whether the QP has a solution. */
static bool check_outcome(const DenseQp *dense, Qp *qp, QpStatus status) {
    Qp *cold = make_solver(dense);
    if (solve(cold) != status) cr_assert_fail("a cold solve does not give status %d", status);
    if (status == QP_INCONSISTENT) {
        assert_ray(dense, qp);
    } else {
        if (status != QP_OPTIMAL) cr_assert_fail("status %d", status);
        assert_optimal(dense, qp);
        assert_close(dense_objective(dense, qp_point(qp)), dense_objective(dense, qp_point(cold)));
    }
    qp_free(cold);
    return status == QP_OPTIMAL;
}

/* Cuts the solution off, as a branching does. */
static int branch(DenseQp *dense, const double *x, Random *random) {
    const int j = random_below(random, dense->n);
    if (random_below(random, 2)) {
        dense->lower[j] = smaller(dense->upper[j], floor(x[j] + 1e-6) + 1);
    } else {
        dense->upper[j] = larger(dense->lower[j], ceil(x[j] - 1e-6) - 1);
    }
    return j;
}

Test(qp, cold_solves_meet_the_optimality_conditions) {
    Random random = {1};
    for (int k = 0; k < CASES; k++) {
        const DenseQp dense = any_qp(&random);
        Qp *qp = make_solver(&dense);
        cr_assert_eq(solve(qp), QP_OPTIMAL, "case %d", k);
        assert_optimal(&dense, qp);
        qp_free(qp);
    }
}

Test(qp, hot_solves_after_branching_agree_with_cold_ones_in_fewer_pivots) {
    Random random = {2};
    long root_pivots = 0;
    long child_pivots = 0;
    long children = 0;
    for (int k = 0; k < CASES; k++) {
        DenseQp dense = any_qp(&random);
        Qp *qp = make_solver(&dense);
        bool solved = solve(qp) == QP_OPTIMAL;
        const long at_root = qp_pivots(qp);
        for (int depth = 0; solved && depth < 5; depth++, children++) {
            branch(&dense, qp_point(qp), &random);
            qp_set_bounds(qp, dense.lower, dense.upper);
            solved = check_outcome(&dense, qp, solve(qp));
        }
        root_pivots += at_root;
        child_pivots += qp_pivots(qp) - at_root;
        qp_free(qp);
    }
    cr_assert_lt(5 * child_pivots / children, root_pivots / CASES);
}

Test(qp, hot_solves_follow_new_rows_costs_and_hessians) {
    Random random = {3};
    for (int k = 0; k < CASES; k++) {
        DenseQp dense = any_qp(&random);
        Qp *qp = make_solver(&dense);
        for (int round = 0; round < 3; round++) {
            check_outcome(&dense, qp, solve(qp));
            for (int j = 0; j < dense.n; j++) {
                dense.cost[j] *= random_between(&random, 0.5, 2);
                dense.w[j][j] *= random_between(&random, 1, 2);
                for (int i = 0; i < dense.m; i++)
                    dense.a[i][j] *= isinf(dense.weight[i]) ? 1 : random_between(&random, 0.8, 1.2);
            }
            load_solver(qp, &dense);
        }
        qp_free(qp);
    }
}

Test(qp, an_unpacked_working_set_is_optimal_at_once) {
    Random random = {4};
    int row_id[MOST_ROWS];
    for (int i = 0; i < MOST_ROWS; i++) row_id[i] = 2 * i;
    for (int k = 0; k < CASES; k++) {
        const DenseQp dense = any_qp(&random);
        Qp *first = make_solver(&dense);
        Qp *second = make_solver(&dense);
        cr_assert_eq(solve(first), QP_OPTIMAL);
        double values[MOST_VARIABLES];
        uint32_t rows[MOST_ROWS];
        uint8_t variables[MOST_VARIABLES];
        QpPacked packed = {qp_packed_size(first), values, rows, variables};
        qp_pack(first, row_id, &packed);
        qp_unpack(second, row_id, &packed);
        check_outcome(&dense, second, solve(second));
        cr_assert_eq(qp_pivots(second), 0, "case %d", k);
        qp_free(first);
        qp_free(second);
    }
}

Test(qp, a_trial_measures_the_rise_and_leaves_the_solution_as_it_was) {
    Random random = {5};
    Limits limits = {.deadline = INFINITY};
    for (int k = 0; k < CASES; k++) {
        const DenseQp dense = any_qp(&random);
        Qp *qp = make_solver(&dense);
        cr_assert_eq(solve(qp), QP_OPTIMAL);
        const double objective = dense_objective(&dense, qp_point(qp));
        for (int trial = 0; trial < 3; trial++) {
            DenseQp child = dense;
            const int j = branch(&child, qp_point(qp), &random);
            double rise = 0;
            const QpStatus status =
                qp_begin_trial(qp, (QpTrial){j, child.lower[j], child.upper[j], 100, INFINITY}, &limits, &rise);
            if (status == QP_INCONSISTENT) assert_ray(&child, qp);
            if (status == QP_OPTIMAL && !(rise <= dense_objective(&child, qp_point(qp)) - objective + 1e-6)) {
                cr_assert_fail("case %d overstates the rise", k);
            }
            qp_end_trial(qp);
            assert_optimal(&dense, qp);
        }
        const long pivots = qp_pivots(qp);
        cr_assert(solve(qp) == QP_OPTIMAL && qp_pivots(qp) == pivots);
        qp_free(qp);
    }
}

static int bound_type(double lower, double upper) {
    if (isinf(lower)) return isinf(upper) ? GLP_FR : GLP_UP;
    return isinf(upper) ? GLP_LO : lower == upper ? GLP_FX : GLP_DB;
}

static double objective_by_glpk(const DenseQp *dense) {
    glp_prob *lp = glp_create_prob();
    glp_add_cols(lp, dense->n + 2 * dense->m);
    for (int j = 0; j < dense->n; j++) {
        glp_set_col_bnds(lp, j + 1, bound_type(dense->lower[j], dense->upper[j]), dense->lower[j], dense->upper[j]);
        glp_set_obj_coef(lp, j + 1, dense->cost[j]);
    }
    for (int i = 0; i < dense->m; i++) {
        int index[MOST_VARIABLES + 3];
        double value[MOST_VARIABLES + 3];
        int count = 0;
        for (int j = 0; j < dense->n; j++) index[++count] = j + 1, value[count] = dense->a[i][j];
        for (int side = 0; side < 2 && isfinite(dense->weight[i]); side++) {
            index[++count] = dense->n + 2 * i + side + 1, value[count] = 2 * side - 1;
            glp_set_col_bnds(lp, index[count], GLP_LO, 0, 0);
            glp_set_obj_coef(lp, index[count], dense->weight[i]);
        }
        glp_add_rows(lp, 1);
        glp_set_mat_row(lp, i + 1, count, index, value);
        glp_set_row_bnds(lp, i + 1, bound_type(dense->row_lower[i], dense->row_upper[i]), dense->row_lower[i],
                         dense->row_upper[i]);
    }
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    cr_assert(glp_simplex(lp, &settings) == 0 && glp_get_status(lp) == GLP_OPT);
    const double objective = glp_get_obj_val(lp) - vector_dot(dense->cost, dense->center, dense->n);
    glp_delete_prob(lp);
    return objective;
}

Test(qp, agrees_with_glpk_when_the_hessian_is_zero) {
    Random random = {6};
    for (int k = 0; k < CASES; k++) {
        const DenseQp dense = random_qp(&random, 0);
        Qp *qp = make_solver(&dense);
        cr_assert_eq(solve(qp), QP_OPTIMAL);
        assert_close(dense_objective(&dense, qp_point(qp)), objective_by_glpk(&dense));
        qp_free(qp);
    }
    glp_free_env();
}

Test(qp, reports_an_unbounded_ray_and_negative_curvature) {
    DenseQp dense = {.n = 1, .cost = {-1}, .lower = {0}, .upper = {INFINITY}};
    Qp *linear = make_solver(&dense);
    cr_assert_eq(solve(linear), QP_UNBOUNDED);
    dense.w[0][0] = -1;
    Qp *concave = make_solver(&dense);
    cr_assert_eq(solve(concave), QP_NONCONVEX);
    qp_free(linear);
    qp_free(concave);
}

Test(qp, stops_at_the_time_limit) {
    Random random = {7};
    DenseQp dense = any_qp(&random);
    while (dense.n < 20 || dense.m < 30) dense = any_qp(&random);
    Qp *qp = make_solver(&dense);
    Limits limits = {.deadline = 0};
    cr_assert_eq(qp_solve(qp, (QpControl){.limits = &limits, .most_freedom = MOST_VARIABLES}), QP_STOPPED);
    cr_assert_eq(solve(qp), QP_OPTIMAL);
    assert_optimal(&dense, qp);
    qp_free(qp);
}
