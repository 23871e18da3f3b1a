/* Newton's method on the perturbed optimality conditions  F = (gradient - J'y - z, h, distance * z - mu) = 0,  with the
 * merit function  f + c ||h||^2 / 2 - mu sum of log(distance),  or ||F||^2 where c would have to grow without bound. */
#include "nlp/engines/primal_dual.h"

#include "base/numeric.h"
#include "nlp/engines/interior_search.h"
#include "nlp/engines/restoration.h"

/* The paper's values, with its symbols. */
static const double PENALTY_INCREMENT = 10;     /* delta */
static const double NEARLY_FEASIBLE = 1e-8;     /* epsilon_g, for ||h||^2 */
static const double SUFFICIENT_DECREASE = 1e-4; /* rho */
static const double LEAST_PRODUCT = 0.5;        /* m / 2, times mu */
static const double GREATEST_PRODUCT = 20;      /* 2 M, times mu */
static const double ACCELERATION = 6;           /* sigma */
static const double SMALL_MU = 1e-4;

static const double DEEPEST_MU_CUT = 0.02;  /* unless the square root of mu is less */
static const double PENALTY_MARGIN = 2;     /* the least c that gives descent would reject the full step */
static const double VIOLATION_GROWTH = 100; /* allowed to ||h||, from the start's */
static const double SHORT_STEP = 1e-2;      /* a run of these means that the bounds jam the steps */
static const double RESTORED_SHARE = 0.1;   /* of ||h|| */
enum { SHORT_STEP_LIMIT = 5, RESIDUAL_TRIALS = 3 };

typedef struct {
    Interior interior;
    double penalty;
    double largest_distance; /* ||h|| may never exceed this */
    bool switched;           /* to the merit function ||F||^2 */
    double *scratch;         /* one number per row */
} PrimalDual;

static void allocate(Interior *interior) {
    PrimalDual *method = (PrimalDual *)interior;
    method->scratch = ARENA_NEW(&interior->arena, double, interior->rows);
}

static double merit(const Interior *interior, const Point *point) {
    const PrimalDual *method = (const PrimalDual *)interior;
    const double distance = slack_form_distance(interior, point);
    if (distance > method->largest_distance) return INFINITY;
    return point->objective + method->penalty / 2 * distance * distance + barrier_value(&interior->barrier, point->x);
}

/* ||F||^2 at the point, with the multipliers `length` along their step from old_x. */
static double squared_residual(Interior *interior, const double *old_x, double length) {
    const Barrier *barrier = &interior->barrier;
    double *residual = interior->work;
    interior_lagrangian_gradient(interior, residual);
    for (int i = 0; i < interior->rows; i++) {
        sparse_add(residual, length * interior->step[interior->variables + i], sparse_row(&interior->jacobian, i));
    }
    double sum = vector_dot(interior->point.activity, interior->point.activity, interior->rows);
    for (int k = 0; k < barrier->count; k++) {
        const Bound *bound = &barrier->bounds[k];
        const double z = bound->z + length * bound_dual_step(bound, barrier->mu, old_x, interior->step);
        const double error = bound_distance(bound, interior->point.x) * z - barrier->mu;
        residual[bound->variable] -= bound->sign * z;
        sum += error * error;
    }
    return sum + vector_dot(residual, residual, interior->variables);
}

static double error_norm(Interior *interior, double mu) {
    return larger(interior_dual_error(interior, mu), vector_max_norm(interior->point.activity, interior->rows));
}

/* The paper's Figure 1: mu follows the error of the unperturbed conditions, faster near the central path. */
static bool lower_mu(PrimalDual *method) {
    Interior *interior = &method->interior;
    const double mu = interior->barrier.mu;
    const double least = interior_least_mu(interior);
    if (mu <= least) return false;
    const bool central = error_norm(interior, mu) <= 0.1 * BARRIER_TOLERANCE * mu;
    const double rate = central ? 0.85 : 0.95;
    const double power = (double)interior->job->iterations + (central ? (mu < SMALL_MU ? 2 : 1) * ACCELERATION : 0);
    const double next = smaller(rate * mu, 0.01 * pow(rate, power) * error_norm(interior, 0));
    interior->barrier.mu = larger(least, larger(next, mu * smaller(DEEPEST_MU_CUT, sqrt(mu))));
    method->switched = false;
    method->penalty = 0;
    return true;
}

/* One step length for all variables, by Armijo's rule on ||F||^2. */
static bool search_on_residual(Interior *interior) {
    const double fraction = interior_fraction(interior);
    const double before = squared_residual(interior, interior->point.x, 0);
    double length = smaller(barrier_primal_length(&interior->barrier, interior->point.x, interior->step, fraction),
                            barrier_dual_length(&interior->barrier, interior->point.x, interior->step, fraction));
    for (int trial = 0; trial < RESIDUAL_TRIALS && length > SHORT_STEP; trial++, length /= 2) {
        interior_place_trial(interior, length);
        if (!interior_evaluate_trial(interior) || !interior_accept_trial(interior)) continue;
        if (squared_residual(interior, interior->trial.x, length) <= (1 - 2 * SUFFICIENT_DECREASE * length) * before) {
            interior->step_length = length;
            slack_form_move_multipliers(interior, length);
            return true;
        }
        interior_step_back(interior);
    }
    return false;
}

/* The paper's dual rule: no product distance * z may leave a box around mu, or move further from it. */
static void move_multipliers_within_box(Interior *interior) {
    Barrier *barrier = &interior->barrier;
    const double *old_x = interior->trial.x;
    const double length = barrier_dual_length(barrier, old_x, interior->step, interior_fraction(interior));
    for (int k = 0; k < barrier->count; k++) {
        Bound *bound = &barrier->bounds[k];
        const double central = barrier->mu / bound_distance(bound, interior->point.x);
        bound->z = clamp(bound->z + length * bound_dual_step(bound, barrier->mu, old_x, interior->step),
                         smaller(bound->z, LEAST_PRODUCT * central), larger(bound->z, GREATEST_PRODUCT * central));
    }
    barrier_safeguard_multipliers(barrier, interior->point.x);
    vector_add(interior->y, -interior->step_length, interior->step + interior->variables, interior->rows);
}

typedef struct {
    double objective; /* of f and the barrier */
    double violation; /* of ||h||^2 / 2 */
    double curvature; /* step' (W + z / distance) step, or 0 if that is negative */
} Slopes;

/* Needs the gradient that slack_form_newton_step left. The curvature follows from Newton's equations. */
static Slopes measure_slopes(const Interior *interior) {
    const double *step = interior->step;
    const double lagrangian_slope = vector_dot(interior->work, step, interior->variables);
    Slopes slopes = {.objective = lagrangian_slope, .curvature = -lagrangian_slope};
    for (int i = 0; i < interior->rows; i++) {
        const double change = sparse_dot(sparse_row(&interior->jacobian, i), step);
        slopes.objective += interior->y[i] * change;
        slopes.violation += interior->point.activity[i] * change;
        slopes.curvature -= step[interior->variables + i] * change;
    }
    slopes.curvature = larger(0, slopes.curvature);
    return slopes;
}

static bool take_step(PrimalDual *method) {
    Interior *interior = &method->interior;
    if (!slack_form_newton_step(interior, 1)) return false;
    const Slopes slopes = measure_slopes(interior);
    const double distance = slack_form_distance(interior, &interior->point);
    const double excess = PENALTY_MARGIN * (slopes.objective + slopes.curvature);
    const bool penalty_too_low = excess + method->penalty * slopes.violation > 0;
    if (penalty_too_low && distance > 0 && distance * distance <= NEARLY_FEASIBLE) method->switched = true;
    /* After a shift the step is not Newton's, and ||F|| would lead to the saddle that the shift avoids. */
    if (method->switched && kkt_shift(interior->kkt) == 0 && search_on_residual(interior)) return true;
    method->switched = false;
    const bool descends_anyway = slopes.objective < 0 && slack_form_holds(interior, &interior->point);
    if (penalty_too_low && slopes.violation < 0 && !descends_anyway) {
        method->penalty = larger(excess / -slopes.violation, method->penalty + PENALTY_INCREMENT);
    }
    const InteriorSearch search =
        interior_begin_search(interior, merit, slopes.objective + method->penalty * slopes.violation, 0);
    if (!interior_search(interior, &search)) return false;
    move_multipliers_within_box(interior);
    return !interior_step_is_negligible(interior, interior->step_length);
}

static bool restore(PrimalDual *method) {
    Interior *interior = &method->interior;
    const double target = RESTORED_SHARE * slack_form_distance(interior, &interior->point);
    if (!restoration_run(interior, target, method->scratch)) return false;
    method->penalty = 0;
    method->switched = false;
    slack_form_restart_multipliers(interior);
    return true;
}

static void run(Interior *interior) {
    PrimalDual *method = (PrimalDual *)interior;
    method->penalty = 0;
    method->switched = false;
    method->largest_distance = VIOLATION_GROWTH * larger(1, slack_form_distance(interior, &interior->point));
    if (!interior->job->warm) slack_form_restart_multipliers(interior);
    int short_steps = 0;
    for (int stalls = 0; stalls < STALL_LIMIT && !interior_is_finished(interior);) {
        const double mu = interior->barrier.mu;
        const bool lowered =
            (interior->centred || error_norm(interior, mu) <= BARRIER_TOLERANCE * mu) && lower_mu(method);
        interior->centred = false;
        const bool moved = take_step(method);
        short_steps = moved && interior->step_length > SHORT_STEP ? 0 : short_steps + 1;
        if ((!moved || short_steps >= SHORT_STEP_LIMIT) && !interior_is_feasible(interior)) {
            if (!restore(method)) return;
            short_steps = 0;
        } else if (!moved && !lowered && ++stalls == 2) {
            /* Dependent rows may have left multipliers so large that their rounding errors hide the optimum. */
            slack_form_restart_multipliers(interior);
        }
    }
}

static pollard_code solve(void **state, Job *job) {
    static const InteriorMethod method = {
        .state_size = sizeof(PrimalDual), .slacks = true, .allocate = allocate, .run = run};
    return interior_solve(&method, state, job);
}

const Engine primal_dual_engine = {.name = "primal-dual", .solve = solve, .free = interior_free};
