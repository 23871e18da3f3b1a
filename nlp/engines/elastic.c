/* Newton's method on  psi = f + the sides' merit + the barrier on the bounds,  which is smooth and finite everywhere
 * inside the box, and the rules that move its two parameters: the barrier's mu and the penalty nu. */
#include "nlp/engines/elastic.h"

#include "base/numeric.h"
#include "nlp/engines/elastic_sides.h"
#include "nlp/engines/interior_search.h"

static const double LEAST_FIRST_PENALTY = 100;
static const double LARGEST_FIRST_GRADIENT = 100; /* that the first penalty takes into account */
static const double PENALTY_GROWTH = 10;
static const double LARGEST_PENALTY = 1e20;
static const double SATURATION = 0.9;         /* a multiplier beyond this share of nu wants a larger one */
static const double VIOLATION_PROGRESS = 0.5; /* expected from one barrier problem to the next */
/* A penalty far above the multipliers only shortens the steps along curved rows. */
static const double WASTEFUL_PENALTY_RATIO = 1000;
static const double AMPLE_PENALTY_RATIO = 100;
static const double SMALL_MULTIPLIER = 0.1;
static const double DIVERGED_MULTIPLIER_RATIO = 1e4; /* to the objective's gradient */

/* The elastics are bounded, because a concave objective can outrun every penalty. */
static const double VIOLATION_GROWTH = 10;
static const double ORDINARY_VIOLATION = 100;

static const double STEERING_SHARE = 0.1;    /* of the attainable fall in violation, which a step must get */
static const double WORTHWHILE_SHARE = 0.01; /* of the violation, for which nu is raised at once */
static const double BARRIER_VIOLATION = 100; /* times mu / nu: the barrier alone may cause this much */

static const double RECENTRING_SHARE = 0.1;  /* of the mean product of part and multiplier */
static const double LARGEST_MU_RATIO = 0.01; /* to nu */
static const double RESOLVED_GAP = 1e-7;     /* of the barrier, relative to the penalised violation */

enum { RAISES_PER_STEP = 3, PENALTY_CUT_LIMIT = 10, LONG_STEP_TRIALS = 5 };

typedef struct {
    Interior interior;
    Sides sides;
    double last_violation; /* at the end of the last barrier problem */
    int penalty_cuts;
    double *gradient; /* of psi, but for the sides' pulls */
} Elastic;

static void allocate(Interior *interior) {
    Elastic *elastic = (Elastic *)interior;
    elastic->sides = (Sides){.interior = interior, .sides = ARENA_NEW(&interior->arena, Side, 2 * interior->rows)};
    elastic->gradient = ARENA_NEW(&interior->arena, double, interior->variables);
}

static double merit(const Interior *interior, const Point *point) {
    const Sides *sides = &((const Elastic *)interior)->sides;
    return point->objective + (sides_merit(sides, point->activity) + barrier_value(&interior->barrier, point->x));
}

static double largest_multiplier(const Elastic *elastic) {
    return vector_max_norm(elastic->interior.y, elastic->interior.rows);
}

static int count_logarithms(const Elastic *elastic) {
    return 2 * elastic->sides.count + elastic->interior.barrier.count;
}

static bool barrier_problem_is_solved(Elastic *elastic) {
    const double mu = elastic->interior.barrier.mu;
    return sides_complementarity_error(&elastic->sides) <= BARRIER_TOLERANCE * mu &&
           interior_dual_error(&elastic->interior, mu) <= BARRIER_TOLERANCE * mu;
}

/* At the start and after a larger penalty, the products of parts and multipliers may be far above mu. Steps would then
 * be short, so mu goes up to meet them. */
static void set_penalty_and_recentre(Elastic *elastic, double penalty) {
    Barrier *barrier = &elastic->interior.barrier;
    elastic->sides.penalty = penalty;
    sides_reset(&elastic->sides);
    const double mean_product = sides_penalised_products(&elastic->sides) / (count_logarithms(elastic) + 1);
    barrier->mu = larger(barrier->mu, smaller(LARGEST_MU_RATIO * penalty, RECENTRING_SHARE * mean_product));
    sides_reset(&elastic->sides);
}

/* Growing the multipliers with nu keeps the point near the central path. Growing mu too would change nothing but the
 * objective's weight; that is enough once the barrier no longer blurs the violation. */
static void weigh_objective_down(Elastic *elastic, double violation) {
    Barrier *barrier = &elastic->interior.barrier;
    Sides *sides = &elastic->sides;
    if (barrier->mu * count_logarithms(elastic) <= RESOLVED_GAP * sides->penalty * violation)
        barrier->mu *= PENALTY_GROWTH;
    sides->penalty *= PENALTY_GROWTH;
    for (int k = 0; k < barrier->count; k++) barrier->bounds[k].z *= PENALTY_GROWTH;
    for (int k = 0; k < sides->count; k++) sides->sides[k].multiplier *= PENALTY_GROWTH;
}

/* The paper's outer iteration. Returns false if neither parameter can move. */
static bool update_parameters(Elastic *elastic) {
    Interior *interior = &elastic->interior;
    Sides *sides = &elastic->sides;
    const double violation = sides_linear_violation(sides, 0);
    const double largest = larger(largest_multiplier(elastic), SMALL_MULTIPLIER);
    const bool may_grow = sides->penalty < LARGEST_PENALTY;
    const bool stuck = violation > VIOLATION_PROGRESS * elastic->last_violation;
    elastic->last_violation = violation;
    if (may_grow && stuck && largest > SATURATION * sides->penalty) {
        weigh_objective_down(elastic, violation);
    } else if (!interior_lower_mu(interior)) {
        if (!may_grow || interior_is_feasible(interior)) return false;
        sides->penalty *= PENALTY_GROWTH;
    } else if (sides->penalty > WASTEFUL_PENALTY_RATIO * largest && elastic->penalty_cuts < PENALTY_CUT_LIMIT) {
        sides->penalty = AMPLE_PENALTY_RATIO * largest;
        elastic->penalty_cuts++;
    }
    sides_reset(sides);
    while (barrier_problem_is_solved(elastic) && interior_lower_mu(interior)) sides_reset(sides);
    return true;
}

static bool factor(Elastic *elastic) {
    sides_write_diagonal(&elastic->sides, elastic->interior.diagonal + elastic->interior.variables);
    return interior_factor(&elastic->interior);
}

/* Newton's step for psi, with or without the objective's gradient. Returns the slope along it. */
static double solve_for_step(Elastic *elastic, bool with_objective) {
    Interior *interior = &elastic->interior;
    const int variables = interior->variables;
    double *gradient = elastic->gradient;
    interior_lagrangian_gradient(interior, gradient);
    if (!with_objective) vector_add(gradient, -1, interior->gradient, variables);
    barrier_add_gradient(&interior->barrier, interior->point.x, gradient);
    for (int j = 0; j < variables; j++) interior->step[j] = -gradient[j];
    sides_write_right_side(&elastic->sides, interior->diagonal + variables, interior->step + variables);
    kkt_solve(interior->kkt, interior->step);
    return vector_dot(gradient, interior->step, variables) + sides_read_step(&elastic->sides);
}

/* Whether it is the objective that keeps the step from reducing the violation. Waiting for the end of the barrier
 * problem would not do: under too small a penalty it may be unbounded. If not, the step is left as it was. */
static bool objective_holds_back(Elastic *elastic) {
    const Sides *sides = &elastic->sides;
    if (sides->penalty >= LARGEST_PENALTY || !sides_step_saturates(sides, SATURATION)) return false;
    const double before = sides_linear_violation(sides, 0);
    const double after = sides_linear_violation(sides, 1);
    if (before - after > STEERING_SHARE * before) return false;
    if (after < BARRIER_VIOLATION * elastic->interior.barrier.mu / sides->penalty) return false;
    solve_for_step(elastic, false);
    const double attainable = sides_linear_violation(sides, 1);
    if (before - after < STEERING_SHARE * (before - attainable) && after - attainable > WORTHWHILE_SHARE * after)
        return true;
    solve_for_step(elastic, true);
    return false;
}

/* Psi along the step, with the rows linearised and their curvature left in the Lagrangian's. */
static double model_merit(Elastic *elastic, double length, double curvature) {
    Interior *interior = &elastic->interior;
    interior_place_trial(interior, length);
    return length * (vector_dot(interior->gradient, interior->step, interior->variables) + length * curvature / 2) +
           sides_linear_merit(&elastic->sides, length) + barrier_value(&interior->barrier, interior->trial.x);
}

/* With implicit elastics a step may pass through the rows' bounds. It does when the model says that this pays. */
static double first_length(Elastic *elastic, double length) {
    Interior *interior = &elastic->interior;
    const double fraction = interior_fraction(interior);
    const double shortest = sides_primal_length(&elastic->sides, length, fraction);
    if (shortest == length) return length;
    hessian_multiply(interior->job->hessian, interior->step, interior->work);
    const double curvature = larger(0, vector_dot(interior->step, interior->work, interior->variables));
    const double ratio = smaller(0.5, pow(shortest / length, 1.0 / LONG_STEP_TRIALS));
    double best = shortest;
    double least = model_merit(elastic, shortest, curvature);
    for (int trial = 0; trial < LONG_STEP_TRIALS && length > shortest; trial++, length *= ratio) {
        const double value = model_merit(elastic, length, curvature);
        if (value < least) {
            least = value;
            best = length;
        } else if (best > length) {
            break;
        }
    }
    return best;
}

/* The multipliers go at least as far as x did; those that would then leave their range stop short of its end. */
static void move_multipliers(Elastic *elastic, const double *old_x, double primal_length) {
    Interior *interior = &elastic->interior;
    const double fraction = interior_fraction(interior);
    double length = barrier_dual_length(&interior->barrier, old_x, interior->step, fraction);
    length = larger(primal_length, sides_dual_length(&elastic->sides, length, fraction));
    barrier_move_multipliers(&interior->barrier, old_x, interior->step, length, fraction);
    barrier_safeguard_multipliers(&interior->barrier, interior->point.x);
    sides_move_multipliers(&elastic->sides, length, fraction);
}

/* Returns false if x stays where it is. */
static bool take_step(Elastic *elastic) {
    Interior *interior = &elastic->interior;
    interior->centred = true;
    if (!interior_update_hessian(interior, 1, interior->y) || !factor(elastic)) return false;
    double slope = solve_for_step(elastic, true);
    for (int raises = 0; raises < RAISES_PER_STEP && objective_holds_back(elastic); raises++) {
        set_penalty_and_recentre(elastic, PENALTY_GROWTH * elastic->sides.penalty);
        if (!factor(elastic)) return false;
        slope = solve_for_step(elastic, true);
    }
    InteriorSearch search = interior_begin_search(interior, merit, slope, elastic->sides.penalty);
    search.length = first_length(elastic, search.length);
    const bool moved = interior_search(interior, &search);
    const double length = moved ? interior->step_length : 0;
    move_multipliers(elastic, moved ? interior->trial.x : interior->point.x, length);
    return moved;
}

static void iterate(Elastic *elastic) {
    Interior *interior = &elastic->interior;
    for (int stalls = 0; stalls < STALL_LIMIT && !interior_is_finished(interior);) {
        bool changed = false;
        if (interior->centred || barrier_problem_is_solved(elastic)) {
            if (interior_claim_infeasible(interior, interior->y)) return;
            changed = update_parameters(elastic);
        }
        if (!take_step(elastic) || (!changed && interior_step_is_negligible(interior, 1))) stalls++;
        sides_reset(&elastic->sides);
    }
}

/* The paper's three endings. At the last, nu and the multipliers grow without bound although the violation vanishes. */
static void log_ending(Elastic *elastic) {
    Interior *interior = &elastic->interior;
    const Job *job = interior->job;
    const double largest = largest_multiplier(elastic);
    const double gradient = larger(1, vector_max_norm(interior->gradient, interior->variables));
    const char *ending = job->status == POLLARD_LOCALLY_OPTIMAL ? "a KKT point" : NULL;
    if (job->status == POLLARD_LOCALLY_INFEASIBLE) {
        ending = "an infeasible stationary point";
    } else if (largest > SATURATION * elastic->sides.penalty && largest > DIVERGED_MULTIPLIER_RATIO * gradient &&
               (ending || job->status == POLLARD_FAILED) && interior_is_feasible(interior)) {
        ending = "a Fritz John point: it is feasible, but has no finite multipliers";
    }
    if (ending)
        log_line(job->options, interior_log_level(interior), "Ended at %s (penalty %g).", ending,
                 elastic->sides.penalty);
}

static void run(Interior *interior) {
    Elastic *elastic = (Elastic *)interior;
    const double gradient = smaller(LARGEST_FIRST_GRADIENT, vector_max_norm(interior->gradient, interior->variables));
    elastic->last_violation = INFINITY;
    elastic->penalty_cuts = 0;
    sides_collect(&elastic->sides);
    set_penalty_and_recentre(
        elastic, larger(LEAST_FIRST_PENALTY, PENALTY_GROWTH * larger(gradient, largest_multiplier(elastic))));
    elastic->sides.largest_violation =
        VIOLATION_GROWTH * larger(ORDINARY_VIOLATION, sides_linear_violation(&elastic->sides, 0));
    iterate(elastic);
    log_ending(elastic);
}

static pollard_code solve(void **state, Job *job) {
    static const InteriorMethod method = {.state_size = sizeof(Elastic), .allocate = allocate, .run = run};
    return interior_solve(&method, state, job);
}

const Engine elastic_engine = {.name = "elastic", .solve = solve, .free = interior_free};
