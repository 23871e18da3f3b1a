/* Short Gauss-Newton steps, damped as Levenberg and Marquardt do, usually suffice and disturb the point least. When
 * they slow down, as they do towards an infeasible stationary point, a barrier method minimises ||h||^2 instead. */
#include "nlp/engines/restoration.h"

#include "base/numeric.h"
#include "nlp/engines/interior_search.h"

static const double FIRST_DAMPING = 1e-3;
static const double LEAST_DAMPING = 1e-16;
static const double DAMPING_FACTOR = 10;
static const double SLOW_PROGRESS = 0.8; /* of ||h||, per step */
enum { SLOW_STEP_LIMIT = 2 };

static const double FIRST_GAP = 0.1; /* mu times the number of bounds, relative to ||h||^2 */
static const double LEAST_GAP = 1e-12;
static const double GAP_FACTOR = 0.1;

typedef enum { GOING_ON, RESTORED, RUN_IS_OVER } Progress;

/* Opens an iteration, with y = -h / unit. */
static Progress begin_iteration(Interior *interior, double target, double unit, double *y) {
    const Point *point = &interior->point;
    if (slack_form_distance(interior, point) <= target || slack_form_holds(interior, point)) return RESTORED;
    for (int i = 0; i < interior->rows; i++) y[i] = -point->activity[i] / unit;
    return interior_restoration_is_finished(interior, y) ? RUN_IS_OVER : GOING_ON;
}

/* Writes -J'y, the gradient of ||h||^2 / (2 unit), to interior->work. */
static const double *violation_gradient(Interior *interior, const double *y) {
    vector_zero(interior->work, interior->variables);
    for (int i = 0; i < interior->rows; i++) sparse_add(interior->work, -y[i], sparse_row(&interior->jacobian, i));
    return interior->work;
}

/* The metric grows near a bound, the more so for a variable that is heading there. The system is divided by ||h||, so
 * that its entries keep their size as h vanishes. */
static bool take_short_step(Interior *interior, const double *y, double distance, double damping) {
    const int variables = interior->variables;
    const double *x = interior->point.x;
    const double *gradient = violation_gradient(interior, y);
    const double weight = damping * distance;
    for (int j = 0; j < variables; j++) {
        interior->diagonal[j] = j < interior->job->problem->variables ? weight / larger(1, x[j] * x[j]) : 0;
    }
    for (int k = 0; k < interior->barrier.count; k++) {
        const Bound *bound = &interior->barrier.bounds[k];
        const double room = bound_distance(bound, x);
        const bool approaching = bound->sign * gradient[bound->variable] > 0;
        interior->diagonal[bound->variable] += weight / (room * (approaching ? room : room + distance));
    }
    vector_zero(interior->step, variables);
    for (int i = 0; i < interior->rows; i++) {
        interior->diagonal[variables + i] = distance;
        interior->step[variables + i] = -interior->point.activity[i];
    }
    const KktValues values = {.diagonal = interior->diagonal, .point = x, .without_hessian = true, .unit = weight};
    if (!kkt_factor(interior->kkt, &values, interior->job->limits)) return false;
    kkt_solve(interior->kkt, interior->step);
    const InteriorSearch search = {.merit = slack_form_distance,
                                   .reference = distance,
                                   .slope = vector_dot(gradient, interior->step, variables),
                                   .length = 1,
                                   .undamped = true};
    return search.slope < 0 && interior_search(interior, &search);
}

static Progress take_short_steps(Interior *interior, double target, double *y) {
    double damping = FIRST_DAMPING;
    for (int slow_steps = 0; slow_steps < SLOW_STEP_LIMIT;) {
        const double distance = slack_form_distance(interior, &interior->point);
        const Progress progress = begin_iteration(interior, target, distance, y);
        if (progress != GOING_ON) return progress;
        const bool full = take_short_step(interior, y, distance, damping) && interior->step_length == 1;
        damping = full ? larger(LEAST_DAMPING, damping / DAMPING_FACTOR) : damping * DAMPING_FACTOR;
        const bool slow = slack_form_distance(interior, &interior->point) > SLOW_PROGRESS * distance;
        if (slow && interior_is_feasible(interior)) return RESTORED;
        slow_steps = slow ? slow_steps + 1 : 0;
    }
    return GOING_ON;
}

/* The barrier method's rows have the diagonal `unit`, the size of h at its start. */
static double squares_and_barrier(const Interior *interior, const Point *point) {
    const double unit = interior->diagonal[interior->variables];
    return vector_dot(point->activity, point->activity, interior->rows) / (2 * unit) +
           barrier_value(&interior->barrier, point->x);
}

static bool take_barrier_step(Interior *interior, const double *y, double unit) {
    const int variables = interior->variables;
    Barrier *barrier = &interior->barrier;
    for (int i = 0; i < interior->rows; i++) interior->diagonal[variables + i] = unit;
    if (!interior_update_hessian(interior, 0, y) || !interior_factor(interior)) return false;
    const double *gradient = violation_gradient(interior, y);
    barrier_add_gradient(barrier, interior->point.x, interior->work);
    for (int j = 0; j < variables; j++) interior->step[j] = -gradient[j];
    vector_zero(interior->step + variables, interior->rows);
    kkt_solve(interior->kkt, interior->step);
    const double slope = vector_dot(gradient, interior->step, variables);
    const InteriorSearch search = interior_begin_search(interior, squares_and_barrier, slope, 0);
    if (!interior_search(interior, &search)) return false;
    const double fraction = interior_fraction(interior);
    const double length = barrier_dual_length(barrier, interior->trial.x, interior->step, fraction);
    barrier_move_multipliers(barrier, interior->trial.x, interior->step, larger(length, interior->step_length),
                             fraction);
    barrier_safeguard_multipliers(barrier, interior->point.x);
    interior->centred = interior->centred || -slope < barrier->mu * sqrt(barrier->count + 1);
    return true;
}

static Progress minimise_squares(Interior *interior, double target, double *y) {
    Barrier *barrier = &interior->barrier;
    const double unit = slack_form_distance(interior, &interior->point);
    barrier->mu = FIRST_GAP * unit / (barrier->count + 1);
    for (int k = 0; k < barrier->count; k++) {
        barrier->bounds[k].z = smaller(1, barrier->mu / bound_distance(&barrier->bounds[k], interior->point.x));
    }
    for (int stalls = 0; stalls < STALL_LIMIT;) {
        const Progress progress = begin_iteration(interior, target, unit, y);
        if (progress != GOING_ON) return progress;
        const bool moved = take_barrier_step(interior, y, unit);
        const double gap = barrier->mu * (barrier->count + 1) / (unit * vector_dot(y, y, interior->rows));
        if (interior->centred && gap > LEAST_GAP) {
            barrier->mu *= GAP_FACTOR;
        } else if (!moved || interior->centred) {
            stalls++;
        }
    }
    return interior_is_feasible(interior) ? RESTORED : RUN_IS_OVER;
}

bool restoration_run(Interior *interior, double target, double *y) {
    Progress progress = take_short_steps(interior, target, y);
    if (progress == GOING_ON) {
        const double mu = interior->barrier.mu;
        interior->damping = 0;
        progress = minimise_squares(interior, target, y);
        interior->barrier.mu = mu;
        interior->damping = 0;
        if (progress == RESTORED) slack_form_restart_multipliers(interior);
    }
    barrier_safeguard_multipliers(&interior->barrier, interior->point.x);
    interior->centred = false;
    return progress == RESTORED;
}
