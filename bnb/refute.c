/* Depth-first bisection with restarts. It splits the variable with the largest product of relative width and blame,
 * where a variable is blamed whenever one of its rows empties a box (Boussemart et al., "Boosting systematic search by
 * weighting constraints"). */
#include "bnb/refute.h"

#include "base/error.h"
#include "base/log.h"
#include "base/numeric.h"
#include "bnb/bound_change.h"
#include "bnb/shared_sums.h"

/* In entries of rows visited. Each attempt may take twice the work of the one before. */
static const double FIRST_ATTEMPT_WORK = 1e5;
static const double LINEAR_BLAME = 0.01; /* at the start, against 1 for an integer or nonlinear variable */
/* Ranges narrower than this, or wholly beyond the largest value, are not split. */
static const double NARROWEST = 1e-7, LARGEST_VALUE = 1e12;
/* A half-infinite range is split this many times as far out as its end. */
static const double OUTWARD_FACTOR = 8;
enum { DEEPEST = 400 };

typedef struct {
    int mark;
    BoundChange other_half;
} OpenHalf;

typedef struct {
    Arena arena;
    const Model *model;
    Limits *limits;
    Propagator *propagator;
    const double *lower, *upper;
    double *root_width, *blame;
    OpenHalf *stack;
    long boxes;
} Refuter;

/* Linear for small values and logarithmic for large ones, so that an infinite range has a finite width. */
static double squash(double value) {
    return copysign(log1p(smaller(fabs(value), LARGEST_VALUE)), value);
}

static double width_of(const Refuter *refuter, int j) {
    return squash(refuter->upper[j]) - squash(refuter->lower[j]);
}

static double split_point(double lower, double upper) {
    if (isfinite(upper - lower) &&
        upper - lower <= OUTWARD_FACTOR * OUTWARD_FACTOR * (1 + smaller(fabs(lower), fabs(upper)))) {
        return lower + (upper - lower) / 2;
    }
    if (lower < 0 && upper > 0) return 0;
    return lower >= 0 ? OUTWARD_FACTOR * (1 + lower) : OUTWARD_FACTOR * (upper - 1);
}

static int choose_variable(const Refuter *refuter) {
    int best = -1;
    double best_score = 0;
    for (int j = 0; j < refuter->model->variables; j++) {
        if (refuter->lower[j] == refuter->upper[j] || refuter->blame[j] <= best_score) continue;
        const double width = width_of(refuter, j);
        const double score = refuter->blame[j] * width / refuter->root_width[j];
        if (width < NARROWEST || score <= best_score) continue;
        best_score = score;
        best = j;
    }
    return best;
}

static void blame_failed_row(Refuter *refuter) {
    const int reason = propagator_failed_reason(refuter->propagator);
    if (reason == NO_REASON) return;
    const SparseRow row = sparse_row(&refuter->model->linear, reason / 2);
    for (int k = 0; k < row.count; k++) refuter->blame[row.index[k]] += 1.0 / row.count;
}

/* Returns false if the box is empty. */
static bool enter(Refuter *refuter, BoundChange change) {
    refuter->boxes++;
    if (apply_change(refuter->propagator, change) && propagator_run(refuter->propagator)) return true;
    blame_failed_row(refuter);
    refuter->blame[change.variable] += 1;
    return false;
}

static double work_of(const Refuter *refuter) {
    return propagator_work(refuter->propagator) + (double)refuter->boxes * refuter->model->variables;
}

/* Searches the present box until `last_work`. The last half of a split stays in force, so what an attempt has closed
 * at the top is not searched again. Returns true if nothing is left. */
static bool attempt(Refuter *refuter, double last_work, bool *stuck) {
    int depth = 0;
    while (work_of(refuter) < last_work && !limits_reached(refuter->limits)) {
        const int j = choose_variable(refuter);
        *stuck = j < 0;
        if (*stuck || depth == DEEPEST) break;
        const bool whole = refuter->model->integer[j];
        const double point = split_point(refuter->lower[j], refuter->upper[j]);
        const BoundChange half = {j, true, whole ? floor(point) : point};
        refuter->stack[depth++] =
            (OpenHalf){propagator_mark(refuter->propagator), whole ? opposite(half) : (BoundChange){j, false, point}};
        for (BoundChange next = half; !enter(refuter, next); next = refuter->stack[depth].other_half) {
            if (depth == 0) return true;
            propagator_undo(refuter->propagator, refuter->stack[--depth].mark);
        }
    }
    if (depth > 0) propagator_undo(refuter->propagator, refuter->stack[0].mark);
    return false;
}

static bool refute(Refuter *refuter, double total_work) {
    const Model *model = refuter->model;
    refuter->lower = propagator_lower(refuter->propagator);
    refuter->upper = propagator_upper(refuter->propagator);
    if (!propagator_run(refuter->propagator)) return true;
    for (int j = 0; j < model->variables; j++) {
        refuter->root_width[j] = larger(width_of(refuter, j), NARROWEST);
        refuter->blame[j] = model->integer[j] || model->variable_is_nonlinear[j] ? 1 : LINEAR_BLAME;
    }
    bool stuck = false;
    double allowance = FIRST_ATTEMPT_WORK;
    while (!stuck && work_of(refuter) < total_work && !limits_reached(refuter->limits)) {
        if (attempt(refuter, smaller(work_of(refuter) + allowance, total_work), &stuck)) return true;
        allowance *= 2;
    }
    return false;
}

static pollard_code bisect(const Model *model, const Options *options, Limits *limits, double *work, bool *proved) {
    Refuter refuter = {.model = model, .limits = limits};
    refuter.root_width = ARENA_NEW(&refuter.arena, double, model->variables);
    refuter.blame = ARENA_NEW(&refuter.arena, double, model->variables);
    refuter.stack = ARENA_NEW(&refuter.arena, OpenHalf, DEEPEST);
    pollard_code code = refuter.arena.failed
                            ? fail_memory()
                            : propagator_create(model, options->feasibility_tolerance, true, &refuter.propagator);
    if (code == POLLARD_OK) propagator_set_limits(refuter.propagator, limits);
    *proved = code == POLLARD_OK && refute(&refuter, *work);
    *work = code == POLLARD_OK ? work_of(&refuter) : 0;
    if (code == POLLARD_OK && propagator_lacked_memory(refuter.propagator)) code = fail_memory();
    if (code == POLLARD_OK) {
        log_line(options, LOG_NORMAL, "Interval reasoning %s infeasibility in %ld boxes",
                 *proved ? "proved" : "did not prove", refuter.boxes);
    }
    propagator_free(refuter.propagator);
    arena_free(&refuter.arena);
    return code;
}

pollard_code refute_model(const Model *model, const Options *options, Limits *limits, double *work, bool *proved) {
    Model *named = NULL;
    *proved = false;
    TRY(name_shared_sums(model, limits, &named));
    const pollard_code code = bisect(named ? named : model, options, limits, work, proved);
    pollard_model_free(named);
    return code;
}
