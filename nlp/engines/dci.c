/* Iterates stay in a cylinder ||h|| <= radius around the feasible set, and the radius shrinks with the optimality
 * error. A tangential step lowers the Lagrangian and may go out to twice the radius; a normal step comes only if the
 * point is then outside the new cylinder. */
#include "nlp/engines/dci.h"

#include "base/numeric.h"
#include "nlp/engines/interior_search.h"
#include "nlp/engines/restoration.h"

static const double FIRST_LARGEST_RADIUS = 1;
static const double RADIUS_CAP = 0.75;   /* of the largest radius, for one that grows */
static const double LAST_NARROWING = 10; /* per iteration, once mu can fall no further */

static const double FIRST_TRUST = 100; /* relative to x */
static const double LEAST_TRUST = 1e-3;
static const double TRUST_GROWTH = 4; /* relative to the last step */

typedef struct {
    Interior interior;
    double radius, largest_radius; /* the paper's rho and rho_max */
    double allowed_distance;       /* for the tangential step */
    double trust_radius;
    double reference;         /* L_ref */
    double last_lagrangian;   /* after the last tangential step */
    double tangential_change; /* of the Lagrangian, in that step */
    long tangential_steps, restorations;
    double *scratch; /* one number per row */
} Dci;

static void allocate(Interior *interior) {
    ((Dci *)interior)->scratch = ARENA_NEW(&interior->arena, double, interior->rows);
}

static double lagrangian(const Interior *interior, const Point *point) {
    return point->objective + barrier_value(&interior->barrier, point->x) -
           vector_dot(interior->y, point->activity, interior->rows);
}

static double lagrangian_in_cylinder(const Interior *interior, const Point *point) {
    const bool inside = slack_form_distance(interior, point) <= ((const Dci *)interior)->allowed_distance ||
                        slack_form_holds(interior, point);
    return inside ? lagrangian(interior, point) : INFINITY;
}

/* The paper's Algorithm 3. */
static void update_radius(Dci *dci) {
    Interior *interior = &dci->interior;
    const double error =
        interior_dual_error(interior, 0) / (vector_max_norm(interior->gradient, interior->variables) + 1);
    const double proportional = dci->largest_radius * error;
    dci->radius = dci->radius > 2 * proportional
                      ? proportional
                      : larger(dci->radius, smaller(proportional, RADIUS_CAP * dci->largest_radius));
}

/* The paper's Algorithm 5: the cylinders narrow when normal steps undo what the tangential steps gained. */
static void update_largest_radius(Dci *dci) {
    const double value = lagrangian(&dci->interior, &dci->interior.point);
    const double normal_change = value - dci->last_lagrangian;
    if (normal_change >= (dci->reference - dci->last_lagrangian) / 2) dci->largest_radius /= 2;
    if (normal_change > -dci->tangential_change / 2) dci->reference = value;
}

static bool is_outside(const Dci *dci) {
    const Interior *interior = &dci->interior;
    return slack_form_distance(interior, &interior->point) > dci->radius &&
           !slack_form_holds(interior, &interior->point);
}

/* Returns false if the run is over. */
static bool take_normal_step(Dci *dci) {
    Interior *interior = &dci->interior;
    update_radius(dci);
    if (!is_outside(dci)) return true;
    dci->restorations++;
    if (!restoration_run(interior, dci->radius, dci->scratch)) return false;
    update_largest_radius(dci);
    return true;
}

static bool take_tangential_step(Dci *dci) {
    Interior *interior = &dci->interior;
    const double *step = interior->step;
    dci->tangential_steps++;
    if (!slack_form_newton_step(interior, 0)) return false;
    /* The start may lie outside the cylinder. Its step comes first all the same, because it may be a maximum of the
     * violation, which only the objective can leave. */
    dci->allowed_distance = 2 * larger(dci->radius, slack_form_distance(interior, &interior->point));
    InteriorSearch search = interior_begin_search(interior, lagrangian_in_cylinder,
                                                  vector_dot(interior->work, step, interior->variables), 0);
    const double size = vector_max_norm(step, interior->job->problem->variables);
    if (search.length * size > dci->trust_radius) search.length = dci->trust_radius / size;
    if (!interior_search(interior, &search)) return false;
    const double length = interior->step_length;
    dci->tangential_change = lagrangian(interior, &interior->point) - search.reference;
    dci->trust_radius = larger(TRUST_GROWTH * length * size, length == search.length ? dci->trust_radius : LEAST_TRUST);
    slack_form_move_multipliers(
        interior, barrier_dual_length(&interior->barrier, interior->trial.x, step, interior_fraction(interior)));
    dci->last_lagrangian = lagrangian(interior, &interior->point);
    return !interior_step_is_negligible(interior, length);
}

static void iterate(Dci *dci) {
    Interior *interior = &dci->interior;
    for (int stalls = 0; stalls < STALL_LIMIT && !interior_is_finished(interior);) {
        const double mu = interior->barrier.mu;
        bool lowered = false;
        if (interior->centred || interior_dual_error(interior, mu) <= BARRIER_TOLERANCE * mu) {
            lowered = interior_lower_mu(interior);
            dci->reference = INFINITY;
            if (!lowered) dci->largest_radius /= LAST_NARROWING;
        }
        if (!take_tangential_step(dci) && !lowered) stalls++;
        if (!take_normal_step(dci)) return;
    }
}

static void run(Interior *interior) {
    Dci *dci = (Dci *)interior;
    if (!interior->job->warm) slack_form_restart_multipliers(interior);
    dci->largest_radius = FIRST_LARGEST_RADIUS;
    dci->trust_radius = FIRST_TRUST * larger(1, vector_max_norm(interior->point.x, interior->variables));
    dci->reference = INFINITY;
    dci->last_lagrangian = lagrangian(interior, &interior->point);
    dci->radius = dci->tangential_change = 0;
    dci->tangential_steps = dci->restorations = 0;
    update_radius(dci);
    iterate(dci);
    log_line(interior->job->options, interior_log_level(interior), "%ld tangential steps, %ld restorations.",
             dci->tangential_steps, dci->restorations);
}

static pollard_code solve(void **state, Job *job) {
    static const InteriorMethod method = {.state_size = sizeof(Dci), .slacks = true, .allocate = allocate, .run = run};
    return interior_solve(&method, state, job);
}

const Engine dci_engine = {.name = "dci", .solve = solve, .free = interior_free};
