/* Probing: sets a binary to 0 and to 1, and propagates. If one value is impossible the binary has the other; a bound
 * that holds both times holds always; and a variable that is fixed both times is an affine function of the binary. */
#include "base/numeric.h"
#include "bnb/presolve/lifting.h"

/* Work is counted in row entries and expression nodes visited. */
static const double BASE_WORK = 1e6;
static const double WORK_PER_ENTRY = 100;
/* An interval this narrow, relative to its ends, is a point that outward rounding has blurred. */
static const double POINT_WIDTH = 1e-12;

/* A variable's bounds under the two values of the binary. */
typedef struct {
    int variable;
    double lower[2], upper[2];
} Outcome;

typedef struct {
    Sheet *sheet;
    Propagator *propagator;
    Lifter *lifter;
    const double *lower, *upper;
    double lifting_work;
    Outcome *outcomes; /* of the variables that the value 0 changed */
    int outcome_count;
    bool *listed;
    Replacement *replacement; /* per variable; a scale of 0 for none */
} Probing;

static bool is_point(double lower, double upper) {
    return isfinite(lower) && upper - lower <= POINT_WIDTH * larger(1, fabs(lower));
}

/* The likeliest true value of a variable whose interval is a point. */
static double point_value(const Sheet *sheet, int variable, double lower, double upper) {
    if (lower <= sheet->lower[variable]) return sheet->lower[variable];
    if (upper >= sheet->upper[variable]) return sheet->upper[variable];
    const double middle = (lower + upper) / 2;
    return round(middle) >= lower && round(middle) <= upper ? round(middle) + 0.0 : middle;
}

static void adopt_box(Sheet *sheet, const double *lower, const double *upper) {
    for (int j = 0; j < sheet->variables && !sheet->infeasible; j++) {
        if (sheet->column[j].removed) continue;
        sheet->implied_lower[j] = larger(sheet->implied_lower[j], lower[j]);
        sheet->implied_upper[j] = smaller(sheet->implied_upper[j], upper[j]);
        if (sheet->column[j].integer) {
            sheet_tighten(sheet, j, lower[j], upper[j], SHEET_NEGLIGIBLE);
        } else if (is_point(lower[j], upper[j])) {
            sheet_fix(sheet, j, point_value(sheet, j, lower[j], upper[j]));
        }
    }
}

void propagate_bounds(Sheet *sheet, Propagator *propagator) {
    for (int j = 0; j < sheet->variables && !sheet->infeasible; j++) {
        sheet->infeasible = !propagator_tighten(propagator, j, sheet->lower[j], sheet->upper[j]);
    }
    sheet->infeasible = sheet->infeasible || !propagator_run(propagator);
    adopt_box(sheet, propagator_lower(propagator), propagator_upper(propagator));
}

static void note_outcomes(Probing *probing, int mark, int value) {
    int changes = 0;
    const TrailEntry *trail = propagator_trail(probing->propagator, mark, &changes);
    for (int k = 0; value == 0 && k < changes; k++) {
        if (probing->listed[trail[k].variable]) continue;
        probing->listed[trail[k].variable] = true;
        probing->outcomes[probing->outcome_count++].variable = trail[k].variable;
    }
    for (int k = 0; k < probing->outcome_count; k++) {
        Outcome *outcome = &probing->outcomes[k];
        probing->listed[outcome->variable] = false;
        outcome->lower[value] = probing->lower[outcome->variable];
        outcome->upper[value] = probing->upper[outcome->variable];
    }
}

static bool try_value(Probing *probing, int binary, int value) {
    Propagator *propagator = probing->propagator;
    const int mark = propagator_mark(propagator);
    const bool possible = propagator_tighten(propagator, binary, value, value) && propagator_run(propagator) &&
                          lifter_run(probing->lifter, binary, &probing->lifting_work);
    if (possible) note_outcomes(probing, mark, value);
    propagator_undo(propagator, mark);
    return possible;
}

static bool join_outcomes(Probing *probing, int binary) {
    for (int k = 0; k < probing->outcome_count; k++) {
        const Outcome *outcome = &probing->outcomes[k];
        const int j = outcome->variable;
        if (j == binary) continue;
        if (is_point(outcome->lower[0], outcome->upper[0]) && is_point(outcome->lower[1], outcome->upper[1])) {
            const double at_zero = point_value(probing->sheet, j, outcome->lower[0], outcome->upper[0]);
            const double at_one = point_value(probing->sheet, j, outcome->lower[1], outcome->upper[1]);
            if (fabs(at_one - at_zero) > SHEET_NEGLIGIBLE && probing->replacement[binary].scale == 0) {
                probing->replacement[j] = (Replacement){binary, at_one - at_zero, at_zero};
            }
        }
        if (!propagator_tighten(probing->propagator, j, smaller(outcome->lower[0], outcome->lower[1]),
                                larger(outcome->upper[0], outcome->upper[1]))) {
            return false;
        }
    }
    return true;
}

/* Returns false if the model is infeasible. */
static bool probe(Probing *probing, int binary) {
    probing->outcome_count = 0;
    for (int value = 0; value < 2; value++) {
        if (try_value(probing, binary, value)) continue;
        return propagator_tighten(probing->propagator, binary, 1 - value, 1 - value) &&
               propagator_run(probing->propagator);
    }
    return join_outcomes(probing, binary) && propagator_run(probing->propagator);
}

static void replace_variables(Sheet *sheet, const Replacement *replacement) {
    for (int j = 0; j < sheet->variables && sheet_goes_on(sheet); j++) {
        const Replacement by = replacement[j];
        if (by.scale == 0 || sheet->column[j].removed || sheet->column[by.variable].removed) continue;
        if (sheet_is_binary(sheet, by.variable) && sheet_can_replace(sheet, j, by) &&
            distance_outside(by.offset, sheet->lower[j], sheet->upper[j]) <= SHEET_NEGLIGIBLE &&
            distance_outside(by.offset + by.scale, sheet->lower[j], sheet->upper[j]) <= SHEET_NEGLIGIBLE) {
            sheet_replace(sheet, j, by, POINT_WIDTH * (1 + fabs(by.offset) + fabs(by.offset + by.scale)));
        }
    }
}

void probe_binaries(Sheet *sheet, Propagator *propagator) {
    Probing probing = {.sheet = sheet,
                       .propagator = propagator,
                       .lifter = lifter_create(sheet, propagator),
                       .lower = propagator_lower(propagator),
                       .upper = propagator_upper(propagator),
                       .outcomes = ARENA_NEW(&sheet->arena, Outcome, sheet->variables),
                       .listed = ARENA_NEW(&sheet->arena, bool, sheet->variables),
                       .replacement = ARENA_NEW(&sheet->arena, Replacement, sheet->variables)};
    const double budget =
        propagator_work(propagator) + BASE_WORK + WORK_PER_ENTRY * sparse_entries(&sheet->stage->source->linear);
    for (int j = 0; j < sheet->variables && sheet_goes_on(sheet); j++) {
        if (propagator_work(propagator) + probing.lifting_work > budget) break;
        if (sheet_is_binary(sheet, j) && probing.lower[j] < probing.upper[j]) sheet->infeasible = !probe(&probing, j);
    }
    adopt_box(sheet, probing.lower, probing.upper);
    replace_variables(sheet, probing.replacement);
}
