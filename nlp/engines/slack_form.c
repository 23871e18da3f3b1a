#include "nlp/engines/slack_form.h"

#include "base/numeric.h"

static const double NEGLIGIBLE_SHARE = 0.05;   /* of the feasibility tolerance */
static const double ROW_REGULARISATION = 1e-8; /* keeps the multipliers of dependent rows finite */
static const double WILD_MULTIPLIER = 1e3;

double slack_form_distance(const Interior *interior, const Point *point) {
    return sqrt(vector_dot(point->activity, point->activity, interior->rows));
}

bool slack_form_holds(const Interior *interior, const Point *point) {
    const double tolerance = NEGLIGIBLE_SHARE * interior->job->options->feasibility_tolerance;
    const double objective_size = larger(interior->job->problem->objective_scale, fabs(point->objective));
    for (int i = 0; i < interior->rows; i++) {
        const double weight = larger(1, fabs(interior->y[i]) * interior->row_scale[i] / objective_size);
        if (weight * fabs(point->activity[i]) > tolerance * interior->row_scale[i]) return false;
    }
    return true;
}

bool slack_form_newton_step(Interior *interior, double share) {
    const int variables = interior->variables;
    const double regularisation =
        ROW_REGULARISATION * smaller(1, sqrt(interior->barrier.mu)) / interior_multiplier_scale(interior);
    for (int i = 0; i < interior->rows; i++) interior->diagonal[variables + i] = regularisation;
    if (!interior_update_hessian(interior, 1, interior->y) || !interior_factor(interior)) return false;
    interior_lagrangian_gradient(interior, interior->work);
    barrier_add_gradient(&interior->barrier, interior->point.x, interior->work);
    for (int j = 0; j < variables; j++) interior->step[j] = -interior->work[j];
    for (int i = 0; i < interior->rows; i++) interior->step[variables + i] = -share * interior->point.activity[i];
    kkt_solve(interior->kkt, interior->step);
    return true;
}

void slack_form_move_multipliers(Interior *interior, double length) {
    barrier_move_multipliers(&interior->barrier, interior->trial.x, interior->step, length,
                             interior_fraction(interior));
    barrier_safeguard_multipliers(&interior->barrier, interior->point.x);
    vector_add(interior->y, -length, interior->step + interior->variables, interior->rows);
}

void slack_form_restart_multipliers(Interior *interior) {
    const int variables = interior->variables;
    Barrier *barrier = &interior->barrier;
    for (int k = 0; k < barrier->count; k++) barrier->bounds[k].z = 1;
    barrier_safeguard_multipliers(barrier, interior->point.x);
    vector_zero(interior->y, interior->rows);
    if (interior->rows == 0) return;
    for (int k = 0; k < variables + interior->rows; k++) interior->diagonal[k] = k < variables ? 1 : ROW_REGULARISATION;
    const KktValues values = {
        .diagonal = interior->diagonal, .point = interior->point.x, .without_hessian = true, .unit = 1};
    if (!kkt_factor(interior->kkt, &values, interior->job->limits)) return;
    double *fit = interior->work + variables;
    vector_copy(interior->work, interior->gradient, variables);
    vector_zero(fit, interior->rows);
    barrier_subtract_multipliers(barrier, interior->work);
    kkt_solve(interior->kkt, interior->work);
    if (vector_max_norm(fit, interior->rows) < WILD_MULTIPLIER) vector_copy(interior->y, fit, interior->rows);
}
