#include "bnb/witness.h"

#include "base/error.h"
#include "base/numeric.h"
#include "bnb/sos.h"
#include "nlp/problem.h"

/* The point itself is only feasible within a tolerance, so the checks allow a wider one, relative to the values. */
static const double POINT_TOLERANCE = 1e-5, CHECK_TOLERANCE = 1e-4;

static double allowance(double value) {
    return CHECK_TOLERANCE * (1 + fabs(value));
}

pollard_code witness_create(Witness *witness, const Model *model, Presolve *presolve, const double *user_x,
                            bool *usable) {
    *witness = (Witness){.model = model};
    double *x = witness->x = ARENA_NEW(&witness->arena, double, model->variables);
    if (!x) return fail_memory();
    presolve_reduce_point(presolve, user_x, x);
    double violation = sos_violation(model, x);
    for (int j = 0; j < model->variables; j++) {
        const double given = x[j];
        x[j] = clamp(model->integer[j] ? round(given) : given, model->lower[j], model->upper[j]);
        violation = larger(violation, fabs(x[j] - given));
    }
    Problem problem = {0};
    const pollard_code code = problem_create(&problem, model);
    *usable = code == POLLARD_OK && problem_evaluate(&problem, witness->x) &&
              larger(violation, problem_violation(&problem).largest) <= POINT_TOLERANCE;
    witness->value = problem.objective;
    problem_destroy(&problem);
    return code;
}

void witness_destroy(Witness *witness) {
    arena_free(&witness->arena);
}

double witness_lowest_cutoff(const Witness *witness) {
    return witness ? witness->value + allowance(witness->value) : -INFINITY;
}

static void blame(Witness *witness, const char *step) {
    if (!witness->culprit) witness->culprit = step;
}

static bool meets(const Witness *witness, BoundChange bound) {
    const double value = witness->x[bound.variable];
    return bound.is_upper ? value <= bound.value : value >= bound.value;
}

bool witness_is_on_path(const Witness *witness, const Domain *domain, Path path) {
    if (!witness) return false;
    for (; path != ROOT_PATH; path = domain->paths->links[path].previous) {
        if (!meets(witness, domain->paths->links[path].change)) return false;
    }
    return true;
}

void witness_check_box(Witness *witness, const Domain *domain, const char *step) {
    if (!witness) return;
    for (int j = 0; j < witness->model->variables; j++) {
        const double value = witness->x[j];
        const double tolerance = witness->model->integer[j] ? 0 : allowance(value);
        if (distance_outside(value, domain->lower[j], domain->upper[j]) > tolerance) blame(witness, step);
    }
}

void witness_check_bound(Witness *witness, double bound, const char *step) {
    if (witness && bound >= witness_lowest_cutoff(witness)) blame(witness, step);
}

void witness_check_conflict(Witness *witness, const BoundChange *bounds, int count) {
    if (!witness) return;
    for (int k = 0; k < count; k++) {
        if (!meets(witness, bounds[k])) return;
    }
    blame(witness, "a conflict");
}

void witness_check_cut(void *witness, SparseRow row, double upper) {
    const double *x = ((Witness *)witness)->x;
    double size = 0;
    for (int k = 0; k < row.count; k++) size = larger(size, fabs(row.value[k]) * (1 + fabs(x[row.index[k]])));
    if (sparse_dot(row, x) > upper + CHECK_TOLERANCE * size) blame(witness, "a cut");
}

pollard_code witness_verdict(const Witness *witness) {
    if (!witness || !witness->culprit) return POLLARD_OK;
    return FAIL(POLLARD_ERROR_ARGUMENT, "check_optimum: %s cut off the start point, which is feasible with value %.9g",
                witness->culprit, witness->model->sense * witness->value);
}
