/* Sets up the l1 QP at the iterate, and gets a usable step out of it. */
#include "nlp/engines/sqp/state.h"

#include "base/error.h"

static const double FIRST_RADIUS = 10;   /* when the QP turns out to need a box */
static const double WILDEST_STEP = 1e5;  /* a longer step without a box is as good as unbounded */
static const double WIDEST_RADIUS = 1e8; /* beyond which a box that the hard rows do not fit into is given up */
static const double LEAST_CONVEXITY = 1e-5;
static const double CONVEXITY_GROWTH = 6;
static const double FULL_CONVEXITY = 2; /* turns a concave term into its mirror image */
enum { MOST_ATTEMPTS = 40 };

void sqp_load_linear_rows(Sqp *sqp, bool elastic) {
    const Problem *problem = sqp->job->problem;
    sqp->linear_is_elastic = elastic;
    sqp->elastic_rows = elastic ? sqp->all_rows : problem->model->nonlinear_rows;
    sqp->elastic_count = elastic ? problem->rows : problem->model->nonlinear_row_count;
    for (int i = 0; i < problem->rows; i++) {
        if (!problem_row_is_linear(problem, i)) continue;
        qp_set_row(sqp->qp, i, sparse_row(&problem->jacobian, i).value, problem->row_lower[i], problem->row_upper[i],
                   elastic ? problem->row_scale[i] : INFINITY);
    }
}

/* Makes each nonlinear row of the QP pass through its value at the problem's evaluated point. */
static void load_nonlinear_rows(Sqp *sqp, bool new_gradients) {
    const Problem *problem = sqp->job->problem;
    for (int k = 0; k < problem->model->nonlinear_row_count; k++) {
        const int i = problem->model->nonlinear_rows[k];
        const SparseRow row = sparse_row(&problem->jacobian, i);
        const double offset = problem->activity[i] - sparse_dot(row, problem->x);
        qp_set_row(sqp->qp, i, new_gradients ? row.value : NULL, problem->row_lower[i] - offset,
                   problem->row_upper[i] - offset, problem->row_scale[i]);
    }
}

void sqp_linearise(Sqp *sqp) {
    const long linearisation = sqp->job->problem->linearisations;
    if (sqp->loaded_linearisation != linearisation) load_nonlinear_rows(sqp, true);
    sqp->loaded_linearisation = linearisation;
}

void sqp_make_box(Sqp *sqp, double radius) {
    const Problem *problem = sqp->job->problem;
    for (int j = 0; j < problem->variables; j++) {
        const bool boxed = sqp->box_is_for_all || problem->model->variable_is_nonlinear[j];
        const double center = clamp(sqp->job->x[j], problem->lower[j], problem->upper[j]);
        const double reach = boxed ? radius * larger(1, fabs(center)) : INFINITY;
        sqp->box_lower[j] = larger(problem->lower[j], center - reach);
        sqp->box_upper[j] = smaller(problem->upper[j], center + reach);
    }
}

static void load_box(Sqp *sqp) {
    const Problem *problem = sqp->job->problem;
    /* Or a variable would follow the side of the trust box from one iterate to the next, for no gain. */
    if (sqp->box_is_loaded) qp_leave_other_bounds(sqp->qp, problem->lower, problem->upper);
    sqp->box_is_loaded = sqp->radius < INFINITY;
    if (sqp->radius < INFINITY) {
        sqp_make_box(sqp, sqp->radius);
        qp_set_bounds(sqp->qp, sqp->box_lower, sqp->box_upper);
    } else {
        qp_set_bounds(sqp->qp, problem->lower, problem->upper);
    }
}

static double steepest_violated_row(const Sqp *sqp) {
    const Problem *problem = sqp->job->problem;
    double steepest = 0;
    for (int k = 0; k < sqp->elastic_count; k++) {
        const int i = sqp->elastic_rows[k];
        if (distance_outside(problem->activity[i], problem->row_lower[i], problem->row_upper[i]) == 0) continue;
        const SparseRow row = sparse_row(&problem->jacobian, i);
        steepest = larger(steepest, problem->row_scale[i] * vector_max_norm(row.value, row.count));
    }
    return steepest > 0 ? steepest : 1;
}

static bool lagrangian_is_convex(const Sqp *sqp) {
    const Problem *problem = sqp->job->problem;
    const Model *model = problem->model;
    for (int k = 0; k < model->nonlinear_row_count; k++) {
        const int i = model->nonlinear_rows[k];
        if (sqp->lambda[i] != 0 && !checker_admits(problem, i, sqp->lambda[i])) return false;
    }
    return problem->other_cost || (model->objective_curvature & CURVATURE_CONVEX);
}

bool sqp_load_objective(Sqp *sqp, double rho) {
    Job *job = sqp->job;
    load_box(sqp);
    qp_set_gradient(sqp->qp, job->x, objective_weight(sqp, rho), job->problem->gradient,
                    rho > 0 ? rho : smaller(1, steepest_violated_row(sqp)));
    if (!hessian_update(job->hessian, job->problem, objective_weight(sqp, rho), sqp->lambda)) return false;
    qp_set_hessian(sqp->qp, job->hessian, lagrangian_is_convex(sqp), sqp->convexity = 0);
    return true;
}

static QpStatus run_qp(Sqp *sqp, bool stop_at_ray) {
    Job *job = sqp->job;
    const long before = qp_pivots(sqp->qp);
    const QpStatus status = qp_solve(sqp->qp, (QpControl){job->limits, stop_at_ray, job->most_freedom});
    job->pivots += qp_pivots(sqp->qp) - before;
    return status;
}

static void read_step(Sqp *sqp, Step *step) {
    const Problem *problem = sqp->job->problem;
    const double *x = sqp->job->x;
    const double *point = qp_point(sqp->qp);
    double slope = 0;
    for (int j = 0; j < problem->variables; j++) {
        step->target[j] = clamp(point[j], problem->lower[j], problem->upper[j]);
        slope += problem->gradient[j] * (step->target[j] - x[j]);
    }
    step->length = 0;
    for (int k = 0; k < problem->model->nonlinear_variable_count; k++) {
        const int j = problem->model->nonlinear_variables[k];
        step->length = larger(step->length, fabs(step->target[j] - x[j]) / larger(1, fabs(x[j])));
    }
    step->reach = step->length;
    for (int j = 0; sqp->box_is_for_all && j < problem->variables; j++) {
        step->reach = larger(step->reach, fabs(step->target[j] - x[j]) / larger(1, fabs(x[j])));
    }
    step->slope = problem->objective_scale * slope;
    step->violation = qp_violation(sqp->qp);
    step->curvature = sqp->outside ? 0 : qp_curvature(sqp->qp);
    qp_multipliers(sqp->qp, step->lambda);
}

/* A QP that is convex only where it was searched may owe its gain to negative curvature, which a short step loses. */
static bool is_descent(const Sqp *sqp, double rho, const Step *step) {
    if (step->curvature >= 0 || sqp->at.hard_violation > 0) return true;
    return sqp->at.violation - step->violation - rho * step->slope + sqp->at.noise >= -0.1 * step->curvature;
}

static bool convexify(Sqp *sqp) {
    if (sqp->convexity >= FULL_CONVEXITY) return false;
    const double next = sqp->convexity > 0 ? CONVEXITY_GROWTH * sqp->convexity : sqp->last_convexity / CONVEXITY_GROWTH;
    sqp->last_convexity = sqp->convexity = clamp(next, LEAST_CONVEXITY, FULL_CONVEXITY);
    qp_set_hessian(sqp->qp, sqp->job->hessian, false, sqp->convexity);
    return true;
}

static bool add_box(Sqp *sqp) {
    if (sqp->radius < INFINITY && sqp->box_is_for_all) return false;
    sqp->box_is_for_all = sqp->radius < INFINITY;
    sqp->radius = smaller(sqp->radius, FIRST_RADIUS);
    load_box(sqp);
    return true;
}

/* The hard rows do not fit, and no proof came of it: the box is to blame, or they miss by less than the tolerance. */
static bool make_room(Sqp *sqp) {
    if (sqp->radius < WIDEST_RADIUS) {
        sqp->radius = larger(1, 10 * sqp->radius);
        load_box(sqp);
        return true;
    }
    if (sqp->linear_is_elastic) return false;
    sqp_load_linear_rows(sqp, true);
    problem_evaluate_linear(sqp->job->problem);
    sqp->at = sqp_measure(sqp);
    return true;
}

/* For a working set that rounding error has ruined. */
static bool restart(Sqp *sqp, bool *restarted) {
    if (*restarted) return false;
    *restarted = true;
    qp_start_cold(sqp->qp, sqp->job->x, sqp->job->problem->model->variable_is_nonlinear);
    return true;
}

static bool give_up(Sqp *sqp, QpStatus status) {
    if (status == QP_OUT_OF_MEMORY) sqp->code = fail_memory();
    sqp->job->too_wide = status == QP_TOO_WIDE;
    return end_run(sqp, status == QP_STOPPED ? POLLARD_LIMIT : POLLARD_FAILED);
}

bool sqp_solve_subproblem(Sqp *sqp, double rho, Step *step) {
    Job *job = sqp->job;
    if (!sqp_load_objective(sqp, rho)) return end_run(sqp, POLLARD_FAILED);
    bool restarted = false;
    bool stop_at_ray = job->options->early_stop;
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        const QpStatus status = run_qp(sqp, stop_at_ray);
        bool again = false;
        switch (status) {
        case QP_OPTIMAL:
            read_step(sqp, step);
            if (step->length > WILDEST_STEP && sqp->radius == INFINITY) {
                again = add_box(sqp);
            } else if (is_descent(sqp, rho, step) || !(again = convexify(sqp))) {
                return true;
            }
            break;
        case QP_INCONSISTENT:
            qp_ray(sqp->qp, sqp->weights);
            if (job_prove(job, 0, sqp->weights)) return false;
            again = stop_at_ray || make_room(sqp);
            stop_at_ray = false;
            break;
        case QP_UNBOUNDED: again = add_box(sqp); break;
        case QP_NONCONVEX: again = convexify(sqp) || restart(sqp, &restarted); break;
        case QP_FAILED: again = restart(sqp, &restarted); break;
        default: break;
        }
        if (!again) return give_up(sqp, status);
    }
    return give_up(sqp, QP_FAILED);
}

bool sqp_solve_as_loaded(Sqp *sqp) {
    QpStatus status = run_qp(sqp, false);
    while (status == QP_NONCONVEX && convexify(sqp)) status = run_qp(sqp, false);
    return status == QP_OPTIMAL;
}

const double *sqp_correct_step(Sqp *sqp) {
    load_nonlinear_rows(sqp, false);
    sqp->loaded_linearisation = -1;
    return run_qp(sqp, false) == QP_OPTIMAL ? qp_point(sqp->qp) : NULL;
}
