#include "nlp/engines/interior_curvature.h"

#include "base/numeric.h"
#include "nlp/engines/interior.h"

/* Of a row's diagonal entry, which is its distance from the bound over its multiplier. */
static const double STIFFEST_ROW = 1e-10;
static const double SOFTEST_ROW = 1e10;

static double row_softness(const Interior *interior, int row) {
    const Problem *problem = interior->job->problem;
    const double y = interior->y[row];
    if (interior->variables > problem->variables || problem->row_lower[row] == problem->row_upper[row]) {
        return STIFFEST_ROW;
    }
    if (y == 0) return SOFTEST_ROW;
    const double bound = y > 0 ? problem->row_lower[row] : problem->row_upper[row];
    const double distance = fabs(interior->point.activity[row] - interior->row_scale[row] * bound);
    return clamp(distance / fabs(y), STIFFEST_ROW, SOFTEST_ROW);
}

bool interior_find_negative_curvature(void *state, double *direction) {
    Interior *interior = state;
    for (int i = 0; i < interior->rows; i++) interior->diagonal[interior->variables + i] = row_softness(interior, i);
    interior->damping = 0;
    if (!interior_update_hessian(interior, 1, interior->y) || !interior_factor(interior)) return false;
    if (!kkt_find_negative_curvature(interior->kkt, interior->step, interior->job->limits)) return false;
    vector_copy(direction, interior->step, interior->job->problem->variables);
    return true;
}
