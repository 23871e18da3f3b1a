/* Every variable is measured from one of its bounds, which turns the equation into
 *     sum of a_k * t_k + sum of c_k * s_k <= b,   t_k >= 0 integer,  s_k >= 0.
 * Terms with c_k > 0 are dropped. For a divisor d, with f the fractional part of b / d and f_k that of a_k / d,
 *     sum of (floor(a_k / d) + max(0, f_k - f) / (1 - f)) * t_k + sum of c_k * s_k / (d * (1 - f)) <= floor(b / d). */
#include "bnb/cuts/rounding.h"

#include "base/numeric.h"

/* Outside this range of f the cut is weak or magnifies errors. */
static const double LEAST_FRACTION = 0.02;
static const double GREATEST_FRACTION = 0.98;
/* Beyond this b / d has too few digits left for its fractional part. */
static const double LARGEST_QUOTIENT = 1e6;
static const double LEAST_DIVISOR = 1e-5;
/* A sum this much smaller than its terms is rounding error. */
static const double CANCELLED = 1e-12;
static const double AT_BOUND = 1e-6;
enum { MOST_DIVISORS = 8, HALVINGS = 3, MOST_FLIPS = 16 };

/* t = direction * (x - origin) */
typedef struct IntegerTerm {
    int variable;
    double coefficient, value;
    double origin, direction, range;
} IntegerTerm;

/* s = bound's right side - sign * x */
typedef struct ContinuousTerm {
    int variable;
    double coefficient, sign;
    const VariableBound *bound;
} ContinuousTerm;

typedef struct {
    int integers, continuous;
    double rhs;
    double continuous_value, continuous_squares; /* over the terms that are kept */
} Knapsack;

static void sum_add(Sum *sum, int variable, double value) {
    if (!sum->listed[variable]) {
        sum->listed[variable] = true;
        sum->index[sum->count++] = variable;
    }
    const double total = sum->value[variable] + value;
    sum->value[variable] = fabs(total) < CANCELLED * fabs(value) ? 0 : total;
}

static void sum_add_row(Sum *sum, double factor, SparseRow row) {
    for (int k = 0; k < row.count; k++) sum_add(sum, row.index[k], factor * row.value[k]);
}

static void sum_clear(Sum *sum) {
    for (int k = 0; k < sum->count; k++) {
        sum->value[sum->index[k]] = 0;
        sum->listed[sum->index[k]] = false;
    }
    sum->count = 0;
}

static Sum sum_create(Arena *arena, int size) {
    return (Sum){0, ARENA_NEW(arena, int, size), ARENA_NEW(arena, double, size), ARENA_NEW(arena, bool, size)};
}

static VariableBound nearest_bound(const Implications *implications, const double *x, int variable, double sign) {
    const double simple = sign > 0 ? implications->upper[variable] : -implications->lower[variable];
    VariableBound best = {-1, simple, 0, simple - sign * x[variable]};
    for (int k = implications->start[variable]; k < implications->start[variable + 1]; k++) {
        const Implication first = implications->list[k];
        Implication second = {.lower = implications->lower[variable], .upper = implications->upper[variable]};
        if (k + 1 < implications->start[variable + 1] &&
            implications->list[k + 1].literal == literal_opposite(first.literal)) {
            second = implications->list[++k];
        }
        const Implication at_zero = literal_value(first.literal) == 0 ? first : second;
        const Implication at_one = literal_value(first.literal) == 0 ? second : first;
        const double constant = sign > 0 ? at_zero.upper : -at_zero.lower;
        const double slope = (sign > 0 ? at_one.upper : -at_one.lower) - constant;
        if (!(fabs(slope) > AT_BOUND && fabs(slope) < LARGEST_QUOTIENT)) continue;
        const int binary = literal_binary(first.literal);
        const double distance = constant + slope * x[binary] - sign * x[variable];
        const bool ties = distance <= best.distance + AT_BOUND && fabs(slope) > fabs(best.slope);
        if (ties || distance < best.distance - AT_BOUND) best = (VariableBound){binary, constant, slope, distance};
    }
    return best;
}

bool rounding_create(Rounding *rounding, CutPool *pool, const Implications *implications) {
    const Relaxation *relaxation = pool->relaxation;
    const int variables = relaxation->model->variables;
    Arena *arena = &pool->arena;
    *rounding = (Rounding){.pool = pool,
                           .relaxation = relaxation,
                           .above = ARENA_NEW(arena, VariableBound, variables),
                           .below = ARENA_NEW(arena, VariableBound, variables),
                           .sum = sum_create(arena, variables),
                           .used = ARENA_NEW(arena, UsedRow, relaxation->rows.rows),
                           .cut = sum_create(arena, variables),
                           .integers = ARENA_NEW(arena, IntegerTerm, variables),
                           .continuous = ARENA_NEW(arena, ContinuousTerm, variables),
                           .packed = ARENA_NEW(arena, double, variables)};
    if (arena->failed) return false;
    for (int j = 0; j < variables; j++) {
        if (relaxation->model->integer[j]) continue;
        rounding->above[j] = nearest_bound(implications, relaxation->x, j, 1);
        rounding->below[j] = nearest_bound(implications, relaxation->x, j, -1);
    }
    return true;
}

void rounding_clear(Rounding *rounding) {
    sum_clear(&rounding->sum);
    rounding->rhs = 0;
    rounding->used_count = 0;
}

double rounding_slack(const Rounding *rounding, int row) {
    const Relaxation *relaxation = rounding->relaxation;
    return smaller(relaxation->row_upper[row] - relaxation->activity[row],
                   relaxation->activity[row] - relaxation->row_lower[row]);
}

static double row_bound(const Relaxation *relaxation, UsedRow used) {
    return used.sign > 0 ? relaxation->row_upper[used.row] : relaxation->row_lower[used.row];
}

void rounding_add_row(Rounding *rounding, int row, double factor) {
    const Relaxation *relaxation = rounding->relaxation;
    const double activity = relaxation->activity[row];
    const double sign = relaxation->row_upper[row] - activity <= activity - relaxation->row_lower[row] ? 1 : -1;
    const bool has_slack = relaxation->row_lower[row] < relaxation->row_upper[row];
    const UsedRow used = {row, has_slack ? sign * factor : 0, sign};
    rounding->used[rounding->used_count++] = used;
    sum_add_row(&rounding->sum, factor, sparse_row(&relaxation->rows, row));
    rounding->rhs += factor * row_bound(relaxation, used);
    rounding->work += sparse_row(&relaxation->rows, row).count;
}

/* Replaces a continuous variable by its distance from the nearer bound. Returns false if it has none. */
static bool measure_continuous(Rounding *rounding, Knapsack *knapsack, int variable, double coefficient) {
    const VariableBound *above = &rounding->above[variable];
    const VariableBound *below = &rounding->below[variable];
    bool from_above = above->distance < below->distance;
    /* Of two equally near, prefer one with a binary, and then the one after which the term is dropped. */
    if (fabs(above->distance - below->distance) <= AT_BOUND) {
        from_above = (above->binary >= 0) != (below->binary >= 0) ? above->binary >= 0 : coefficient < 0;
    }
    const VariableBound *bound = from_above ? above : below;
    if (isinf(bound->distance)) return false;
    const double sign = from_above ? 1 : -1;
    knapsack->rhs -= sign * coefficient * bound->constant;
    if (bound->binary >= 0) sum_add(&rounding->cut, bound->binary, sign * coefficient * bound->slope);
    if (sign * coefficient > 0) {
        rounding->continuous[knapsack->continuous++] = (ContinuousTerm){variable, -sign * coefficient, sign, bound};
        knapsack->continuous_value -= sign * coefficient * bound->distance;
        knapsack->continuous_squares += coefficient * coefficient;
    }
    return true;
}

static bool measure_integer(Rounding *rounding, Knapsack *knapsack, int variable, double coefficient) {
    const Relaxation *relaxation = rounding->relaxation;
    const double lower = relaxation->lower[variable];
    const double upper = relaxation->upper[variable];
    const double x = relaxation->x[variable];
    const double direction = x - lower <= upper - x ? 1 : -1;
    const double origin = direction > 0 ? lower : upper;
    if (isinf(origin)) return false;
    knapsack->rhs -= coefficient * origin;
    if (lower == upper) return true;
    rounding->integers[knapsack->integers++] =
        (IntegerTerm){variable, direction * coefficient, direction * (x - origin), origin, direction, upper - lower};
    return true;
}

static bool make_knapsack(Rounding *rounding, double sign, Knapsack *knapsack) {
    const Sum *sum = &rounding->sum;
    Sum *integers = &rounding->cut;
    *knapsack = (Knapsack){.rhs = sign * rounding->rhs};
    sum_clear(integers);
    for (int k = 0; k < sum->count; k++) {
        const int j = sum->index[k];
        if (sum->value[j] == 0) continue;
        if (rounding->relaxation->model->integer[j]) {
            sum_add(integers, j, sign * sum->value[j]);
        } else if (!measure_continuous(rounding, knapsack, j, sign * sum->value[j])) {
            return false;
        }
    }
    for (int k = 0; k < integers->count; k++) {
        const int j = integers->index[k];
        if (integers->value[j] != 0 && !measure_integer(rounding, knapsack, j, integers->value[j])) return false;
    }
    for (int k = 0; k < rounding->used_count; k++) {
        const double weight = sign * rounding->used[k].weight;
        if (weight >= 0) continue;
        knapsack->continuous_value += weight * rounding_slack(rounding, rounding->used[k].row);
        knapsack->continuous_squares += weight * weight;
    }
    rounding->work += sum->count;
    return true;
}

static double rounded(double quotient, double fraction) {
    const double whole = floor(quotient);
    return whole + larger(0, quotient - whole - fraction) / (1 - fraction);
}

/* The distance of the point from the cut, in the measured variables. */
static double efficacy(Rounding *rounding, const Knapsack *knapsack, double divisor) {
    const double quotient = knapsack->rhs / divisor;
    const double fraction = quotient - floor(quotient);
    if (!(fabs(quotient) < LARGEST_QUOTIENT) || fraction < LEAST_FRACTION || fraction > GREATEST_FRACTION) return 0;
    const double factor = 1 / (divisor * (1 - fraction));
    double violation = factor * knapsack->continuous_value - floor(quotient);
    double squares = factor * factor * knapsack->continuous_squares;
    for (int k = 0; k < knapsack->integers; k++) {
        const double coefficient = rounded(rounding->integers[k].coefficient / divisor, fraction);
        violation += coefficient * rounding->integers[k].value;
        squares += coefficient * coefficient;
    }
    rounding->work += knapsack->integers;
    return squares > 0 ? violation / sqrt(squares) : 0;
}

typedef struct {
    double divisor, efficacy;
} Best;

static bool try_divisor(Rounding *rounding, const Knapsack *knapsack, double divisor, Best *best) {
    const double found = efficacy(rounding, knapsack, divisor);
    if (found <= best->efficacy + AT_BOUND) return false;
    *best = (Best){divisor, found};
    return true;
}

static void flip(IntegerTerm *term, Knapsack *knapsack) {
    knapsack->rhs -= term->coefficient * term->range;
    term->origin += term->direction * term->range;
    term->value = term->range - term->value;
    term->coefficient = -term->coefficient;
    term->direction = -term->direction;
}

static Best choose_divisor(Rounding *rounding, Knapsack *knapsack) {
    Best best = {0, 0};
    double tried[MOST_DIVISORS];
    int count = 0;
    for (int k = 0; k < knapsack->integers && count < MOST_DIVISORS; k++) {
        const double divisor = fabs(rounding->integers[k].coefficient);
        if (rounding->integers[k].value <= AT_BOUND || divisor < LEAST_DIVISOR) continue;
        int other = 0;
        while (other < count && fabs(tried[other] - divisor) > AT_BOUND * divisor) other++;
        if (other < count) continue;
        tried[count++] = divisor;
        try_divisor(rounding, knapsack, divisor, &best);
    }
    if (best.divisor == 0) return best;
    const double whole = best.divisor;
    for (int halvings = 1; halvings <= HALVINGS; halvings++)
        try_divisor(rounding, knapsack, ldexp(whole, -halvings), &best);
    for (int k = 0, flips = 0; k < knapsack->integers && flips < MOST_FLIPS; k++) {
        IntegerTerm *term = &rounding->integers[k];
        if (term->value <= AT_BOUND || term->range > LARGEST_QUOTIENT) continue;
        const double rhs = knapsack->rhs;
        flips++;
        flip(term, knapsack);
        if (try_divisor(rounding, knapsack, best.divisor, &best)) continue;
        flip(term, knapsack);
        knapsack->rhs = rhs;
    }
    return best;
}

/* Writes the cut in the model's variables into rounding->cut, and returns its right side. */
static double write_cut(Rounding *rounding, const Knapsack *knapsack, double sign, double divisor) {
    const double quotient = knapsack->rhs / divisor;
    const double fraction = quotient - floor(quotient);
    const double factor = 1 / (divisor * (1 - fraction));
    Sum *cut = &rounding->cut;
    double upper = floor(quotient);
    sum_clear(cut);
    for (int k = 0; k < knapsack->integers; k++) {
        const IntegerTerm *term = &rounding->integers[k];
        const double coefficient = term->direction * rounded(term->coefficient / divisor, fraction);
        sum_add(cut, term->variable, coefficient);
        upper += coefficient * term->origin;
    }
    for (int k = 0; k < knapsack->continuous; k++) {
        const ContinuousTerm *term = &rounding->continuous[k];
        const double coefficient = factor * term->coefficient;
        sum_add(cut, term->variable, -term->sign * coefficient);
        if (term->bound->binary >= 0) sum_add(cut, term->bound->binary, coefficient * term->bound->slope);
        upper -= coefficient * term->bound->constant;
    }
    for (int k = 0; k < rounding->used_count; k++) {
        const UsedRow used = rounding->used[k];
        const double coefficient = factor * sign * used.weight;
        if (coefficient >= 0) continue;
        sum_add_row(cut, -used.sign * coefficient, sparse_row(&rounding->relaxation->rows, used.row));
        upper -= used.sign * coefficient * row_bound(rounding->relaxation, used);
    }
    return upper;
}

bool rounding_offer(Rounding *rounding, double sign) {
    Knapsack knapsack;
    if (!make_knapsack(rounding, sign, &knapsack)) return false;
    const Best best = choose_divisor(rounding, &knapsack);
    if (best.divisor == 0) return false;
    const double upper = write_cut(rounding, &knapsack, sign, best.divisor);
    const Sum *cut = &rounding->cut;
    for (int k = 0; k < cut->count; k++) rounding->packed[k] = cut->value[cut->index[k]];
    return pool_offer(rounding->pool, (SparseRow){cut->count, cut->index, rounding->packed}, upper);
}
