#include "bnb/learning.h"

#include "base/error.h"
#include "base/numeric.h"

/* Longer conflicts rarely apply again. The limit is a number of bounds, plus a share of the integer variables. */
static const double LONGEST_CONFLICT = 15;
static const double LONGEST_SHARE = 0.3;
/* A continuous bound is dropped before an integer one of the same gain, since tracing it back costs several. */
static const double CONTINUOUS_RANK = 0.1;
/* An integer bound is traced back only if that adds at most this many bounds. */
static const double MOST_INTEGER_PREMISES = 1;
/* The share of a proof's margin that may be spent; the rest is for rounding. */
static const double SPENDABLE = 0.999;
static const double ROUNDING = 1e-12;

pollard_code learner_create(Learner *learner, Domain *domain, const Options *options, Witness *witness) {
    *learner = (Learner){.domain = domain, .witness = witness, .tolerance = options->feasibility_tolerance};
    const int n = domain->model->variables;
    Arena *arena = &learner->arena;
    learner->lower = ARENA_NEW(arena, double, n);
    learner->upper = ARENA_NEW(arena, double, n);
    learner->needed = ARENA_NEW(arena, double, 2 * (size_t)n);
    learner->premises = ARENA_NEW(arena, Premise, 2 * (size_t)n);
    learner->bounds = ARENA_NEW(arena, BoundChange, 2 * (size_t)n + 1);
    learner->all_variables = ARENA_NEW(arena, int, n);
    if (arena->failed) return fail_memory();
    for (int side = 0; side < 2 * n; side++) learner->needed[side] = NAN;
    for (int j = 0; j < n; j++) learner->all_variables[j] = j;
    return POLLARD_OK;
}

void learner_destroy(Learner *learner) {
    arena_free(&learner->arena);
}

static double *needed_of(const Learner *learner, int variable, bool is_upper) {
    return &learner->needed[2 * variable + is_upper];
}

static bool is_as_tight(BoundChange bound, double other) {
    return bound.is_upper ? bound.value <= other : bound.value >= other;
}

static double root_bound(const Learner *learner, int variable, bool is_upper) {
    return is_upper ? learner->domain->root_upper[variable] : learner->domain->root_lower[variable];
}

/* Whether the root's box or a needed bound already implies this one. */
static bool is_free(const Learner *learner, BoundChange bound) {
    BoundChange known = bound;
    known.value = root_bound(learner, bound.variable, bound.is_upper);
    if (is_as_tight(known, bound.value)) return true;
    known.value = *needed_of(learner, bound.variable, bound.is_upper);
    return is_as_tight(known, bound.value);
}

/* Lists the present bound of a variable as a premise, unless it comes free. Gives the bound. */
static double add_premise(Learner *learner, int variable, bool is_upper, double coefficient) {
    const BoundChange bound = {variable, is_upper, is_upper ? learner->upper[variable] : learner->lower[variable]};
    if (is_free(learner, bound)) return bound.value;
    const double gain = fabs(coefficient * (bound.value - root_bound(learner, variable, is_upper)));
    const double rank = learner->domain->model->integer[variable] ? gain : CONTINUOUS_RANK * gain;
    learner->premises[learner->premise_count++] = (Premise){bound, coefficient, gain, rank};
    return bound.value;
}

/* Lists the premises of the least value of sign * row'x, leaving one variable out. Gives that value, rounded down. */
static double list_least_activity(Learner *learner, SparseRow row, double sign, int left_out) {
    double sum = 0;
    double size = 0;
    learner->premise_count = 0;
    for (int k = 0; k < row.count; k++) {
        const double coefficient = sign * row.value[k];
        if (coefficient == 0 || row.index[k] == left_out) continue;
        const double term = coefficient * add_premise(learner, row.index[k], coefficient < 0, coefficient);
        sum += term;
        size += fabs(term);
    }
    return sum - ROUNDING * size;
}

/* Shell sort: there are few premises, and qsort would allocate. */
static void sort_premises(Premise *premises, int count) {
    for (int gap = count / 3 + 1;; gap = gap / 3 + 1) {
        for (int k = gap; k < count; k++) {
            const Premise moved = premises[k];
            int place = k;
            for (; place >= gap && premises[place - gap].rank > moved.rank; place -= gap) {
                premises[place] = premises[place - gap];
            }
            premises[place] = moved;
        }
        if (gap == 1) return;
    }
}

/* Drops premises whose gains add up to less than the margin, and spends the rest on loosening the others. */
static void spend_margin(Learner *learner, double margin) {
    if (!(margin > 0)) return;
    margin *= SPENDABLE;
    const bool *integer = learner->domain->model->integer;
    Premise *premises = learner->premises;
    sort_premises(premises, learner->premise_count);
    int kept = 0;
    int continuous = 0;
    for (int k = 0; k < learner->premise_count; k++) {
        if (premises[k].gain < margin) {
            margin -= premises[k].gain;
        } else {
            continuous += !integer[premises[k].bound.variable];
            premises[kept++] = premises[k];
        }
    }
    learner->premise_count = kept;
    for (int k = 0; k < kept && isfinite(margin); k++) {
        const bool whole = integer[premises[k].bound.variable];
        if (whole && continuous > 0) continue;
        const double steps = margin / fabs(premises[k].coefficient);
        const double step = whole ? floor(steps) : steps / continuous--;
        premises[k].bound.value += premises[k].bound.is_upper ? step : -step;
        margin = larger(0, margin - step * fabs(premises[k].coefficient));
    }
}

static void need_premises(Learner *learner) {
    for (int k = 0; k < learner->premise_count; k++) {
        const BoundChange bound = learner->premises[k].bound;
        if (is_free(learner, bound)) continue;
        double *needed = needed_of(learner, bound.variable, bound.is_upper);
        learner->pending += isnan(*needed) != 0;
        *needed = bound.value;
    }
}

/* The side of a row that a reason names, as sign * row'x + (its nonlinear part) <= limit. */
typedef struct {
    SparseRow row;
    double sign, limit;
    bool nonlinear, one_sided;
} RowSide;

static RowSide row_side_of(const Learner *learner, int reason) {
    const Model *model = learner->domain->model;
    const int i = reason / 2;
    if (i == model->rows) {
        const SparseRow cost = {model->variables, learner->all_variables, model->cost};
        return (RowSide){cost, 1, learner->domain->cutoff - model->cost_constant, model->objective_is_nonlinear, true};
    }
    const bool nonlinear = model->row_is_nonlinear[i];
    const bool is_lower = nonlinear ? model->row_upper[i] == INFINITY : reason % 2 == 1;
    return (RowSide){sparse_row(&model->linear, i), is_lower ? -1 : 1,
                     is_lower ? -model->row_lower[i] : model->row_upper[i], nonlinear,
                     isinf(model->row_lower[i]) || isinf(model->row_upper[i])};
}

/* Interval reasoning on a nonlinear row may have used any bound that can make the row tighter. */
static void list_all_bounds(Learner *learner, const RowSide *side) {
    const Model *model = learner->domain->model;
    learner->premise_count = 0;
    for (int k = 0; k < side->row.count; k++) {
        const int j = side->row.index[k];
        const double coefficient = side->sign * side->row.value[k];
        const bool both = model->variable_is_nonlinear[j] || !side->one_sided;
        if (both || coefficient > 0) add_premise(learner, j, false, 1);
        if (both || coefficient < 0) add_premise(learner, j, true, 1);
    }
}

/* Lists the premises from which a row derives `bound`, or a contradiction if that is NULL. */
static void explain(Learner *learner, int reason, const BoundChange *bound) {
    const RowSide side = row_side_of(learner, reason);
    if (side.nonlinear) {
        list_all_bounds(learner, &side);
        return;
    }
    double margin = list_least_activity(learner, side.row, side.sign, bound ? bound->variable : -1) - side.limit;
    const bool whole = bound && learner->domain->model->integer[bound->variable];
    if (!bound || whole) margin -= learner->tolerance;
    for (int k = 0; bound && k < side.row.count; k++) {
        if (side.row.index[k] != bound->variable) continue;
        const double first_excluded = !whole ? bound->value : bound->value + (bound->is_upper ? 1 : -1);
        margin += side.sign * side.row.value[k] * first_excluded;
    }
    spend_margin(learner, margin);
}

/* The trail entry made this needed bound true. It joins the conflict, or gives way to the bounds that derived it. */
static void resolve(Learner *learner, BoundChange bound, int reason) {
    *needed_of(learner, bound.variable, bound.is_upper) = NAN;
    learner->pending--;
    if (reason != NO_REASON) {
        explain(learner, reason, &bound);
        if (!learner->domain->model->integer[bound.variable] || learner->premise_count <= MOST_INTEGER_PREMISES) {
            need_premises(learner);
            return;
        }
    }
    for (int k = 0; k < learner->bound_count; k++) {
        const BoundChange listed = learner->bounds[k];
        if (listed.variable == bound.variable && listed.is_upper == bound.is_upper) return; /* later, so tighter */
    }
    learner->bounds[learner->bound_count++] = bound;
}

/* Winds the box back until no bound is needed any more. Returns false if the conflict grows too long. */
static bool trace_back(Learner *learner) {
    const Domain *domain = learner->domain;
    const double longest = LONGEST_CONFLICT + LONGEST_SHARE * domain->model->integers;
    int count = 0;
    const TrailEntry *trail = propagator_trail(domain->propagator, domain->checkpoints[0].mark, &count);
    while (learner->pending > 0 && count > 0 && learner->bound_count <= longest) {
        const TrailEntry entry = trail[--count];
        const int j = entry.variable;
        learner->lower[j] = entry.old_lower;
        learner->upper[j] = entry.old_upper;
        const double lower = *needed_of(learner, j, false);
        const double upper = *needed_of(learner, j, true);
        if (lower > entry.old_lower) resolve(learner, (BoundChange){j, false, lower}, entry.reason);
        if (upper < entry.old_upper) resolve(learner, (BoundChange){j, true, upper}, entry.reason);
    }
    if (learner->pending == 0) return learner->bound_count <= longest;
    for (int side = 0; side < 2 * domain->model->variables; side++) learner->needed[side] = NAN;
    learner->pending = 0;
    return false;
}

static void begin(Learner *learner) {
    vector_copy(learner->lower, learner->domain->lower, learner->domain->model->variables);
    vector_copy(learner->upper, learner->domain->upper, learner->domain->model->variables);
    learner->bound_count = 0;
}

/* Makes a conflict of the listed premises. */
static void finish(Learner *learner) {
    need_premises(learner);
    if (!trace_back(learner)) return;
    witness_check_conflict(learner->witness, learner->bounds, learner->bound_count);
    domain_add_conflict(learner->domain, learner->bounds, learner->bound_count);
}

void learn_from_certificate(Learner *learner, const Inequality *inequality, const BoundChange *assumed) {
    const Domain *domain = learner->domain;
    if (!domain->learns || !inequality || domain->path == ROOT_PATH) return;
    begin(learner);
    if (assumed) (assumed->is_upper ? learner->upper : learner->lower)[assumed->variable] = assumed->value;
    const double limit = inequality->objective_weight > 0 ? domain->cutoff : 0;
    const double margin = inequality_minimum(inequality, learner->lower, learner->upper) - limit;
    if (!(margin > 0)) return;
    list_least_activity(learner, inequality->terms, 1, -1);
    spend_margin(learner, margin);
    for (int k = 0; assumed && k < learner->premise_count; k++) {
        const BoundChange bound = learner->premises[k].bound;
        if (bound.variable != assumed->variable || bound.is_upper != assumed->is_upper) continue;
        learner->bounds[learner->bound_count++] = bound; /* it is not on the trail */
        learner->premises[k--] = learner->premises[--learner->premise_count];
    }
    finish(learner);
}

void learn_from_empty_box(Learner *learner) {
    const Domain *domain = learner->domain;
    if (!domain->learns || domain->exhausted || domain->failed_reason == NO_REASON) return;
    begin(learner);
    explain(learner, domain->failed_reason, NULL);
    finish(learner);
}
