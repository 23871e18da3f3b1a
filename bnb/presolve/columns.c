/* Reductions that remove variables. */
#include "base/numeric.h"
#include "bnb/presolve/reductions.h"

/* A pivot is at least this share of the other entries in its row and its column, so errors grow by a known factor. */
static const double LEAST_PIVOT = 1e-3;
/* Substituting a longer equation, or into more rows, rarely saves entries and costs time to judge. */
enum { LONGEST_EQUATION = 12, LONGEST_COLUMN = 4, LONGEST_WITNESS = 40 };

static bool is_linear_variable(const Sheet *sheet, int variable) {
    const SheetColumn *column = &sheet->column[variable];
    return !column->removed && !column->nonlinear && !column->in_sos;
}

void fix_unlocked_variables(Sheet *sheet) {
    for (int j = 0; j < sheet->variables && sheet_goes_on(sheet); j++) {
        if (!is_linear_variable(sheet, j)) continue;
        bool may_fall = sheet->column[j].cost >= 0;
        bool may_rise = sheet->column[j].cost <= 0;
        bool guards_domain = false;
        const int *rows = sheet_rows_of(sheet, j);
        for (int r = 0; r < sheet->column[j].size && (may_fall || may_rise); r++) {
            const SheetRow *row = &sheet->row[rows[r]];
            const bool positive = sheet_coefficient(sheet, rows[r], j) > 0;
            may_fall &= isinf(positive ? row->lower : row->upper) != 0;
            may_rise &= isinf(positive ? row->upper : row->lower) != 0;
            guards_domain |= row->expression != NO_NODE;
        }
        if (!may_fall && !may_rise) continue;
        const double value = may_fall && may_rise ? clamp(0, sheet->lower[j], sheet->upper[j])
                             : may_fall           ? sheet->lower[j]
                                                  : sheet->upper[j];
        if (isfinite(value)) {
            sheet_fix(sheet, j, value);
        } else if (sheet->column[j].cost == 0 && !guards_domain) {
            sheet_remove_with_rows(sheet, j);
        }
    }
}

/* Which of a variable's own bounds are absent, or hold anyway. */
typedef struct {
    bool lower, upper;
} Freedom;

static Freedom own_freedom(const Sheet *sheet, int variable) {
    return (Freedom){isinf(sheet->lower[variable]), isinf(sheet->upper[variable])};
}

/* Adds what follows from  row_lower <= row <= row_upper  and the other variables' bounds. */
static void add_freedom(const Sheet *sheet, int variable, double coefficient, Activity activity, double row_lower,
                        double row_upper, Freedom *freedom) {
    const double own_least = coefficient * (coefficient > 0 ? sheet->lower : sheet->upper)[variable];
    const double own_most = coefficient * (coefficient > 0 ? sheet->upper : sheet->lower)[variable];
    const double margin = SHEET_NEGLIGIBLE * smaller(1, fabs(coefficient)) - activity.rounding;
    const double rest_least = activity.least - (isinf(own_least) ? 0 : own_least);
    const double rest_most = activity.most - (isinf(own_most) ? 0 : own_most);
    const bool capped =
        activity.unbounded_below == (isinf(own_least) != 0) && row_upper - rest_least <= own_most + margin;
    const bool floored =
        activity.unbounded_above == (isinf(own_most) != 0) && row_lower - rest_most >= own_least - margin;
    freedom->upper |= coefficient > 0 ? capped : floored;
    freedom->lower |= coefficient > 0 ? floored : capped;
}

/* Eliminates the variable, and relieves the row of the bounds that hold anyway. */
static void eliminate(Sheet *sheet, int variable, int i, Freedom freedom) {
    SheetRow *row = &sheet->row[i];
    const bool positive = sheet_coefficient(sheet, i, variable) > 0;
    sheet_eliminate(sheet, variable, i);
    if (positive ? freedom.upper : freedom.lower) row->lower = -INFINITY;
    if (positive ? freedom.lower : freedom.upper) row->upper = INFINITY;
    if (isinf(row->lower) && isinf(row->upper)) sheet_remove_row(sheet, i);
    reduce_row(sheet, i);
}

static bool is_singleton(const Sheet *sheet, int variable) {
    return is_linear_variable(sheet, variable) && !sheet->column[variable].integer && sheet->column[variable].size == 1;
}

/* For a singleton with a cost: the bound that the row has at every optimum, or NAN if that is not known. */
static double active_bound(const Sheet *sheet, int variable, double coefficient, int i, Activity activity,
                           Freedom *freedom) {
    const SheetRow *row = &sheet->row[i];
    const bool falls = sheet->column[variable].cost > 0;
    const double bound = falls == (coefficient > 0) ? row->lower : row->upper;
    if (isinf(bound)) return NAN;
    *freedom = own_freedom(sheet, variable);
    add_freedom(sheet, variable, coefficient, activity, bound, bound, freedom);
    return row->lower == row->upper || (falls ? freedom->lower : freedom->upper) ? bound : NAN;
}

void inline_objective_rows(Sheet *sheet) {
    int costs = 0;
    for (int j = 0; j < sheet->variables; j++) costs += sheet->column[j].cost != 0;
    for (int i = 0; i < sheet->rows && sheet_goes_on(sheet); i++) {
        SheetRow *row = &sheet->row[i];
        /* Among several costs an inequality stays a row, where cuts can reach it. */
        if (row->removed || row->expression == NO_NODE || (row->lower < row->upper && costs > 1)) continue;
        const Activity activity = sheet_activity(sheet, i, sheet->lower, sheet->upper);
        const SparseRow entries = sheet_entries(sheet, i);
        for (int k = 0; k < entries.count && !row->removed; k++) {
            const int j = entries.index[k];
            if (!is_singleton(sheet, j) || sheet->column[j].cost == 0) continue;
            Freedom freedom = {0};
            const double bound = active_bound(sheet, j, entries.value[k], i, activity, &freedom);
            if (isnan(bound) || !freedom.lower || !freedom.upper) continue;
            row->lower = row->upper = bound;
            eliminate(sheet, j, i, freedom);
        }
    }
}

static bool is_good_pivot(Sheet *sheet, int variable, double pivot, double row_size) {
    const int *rows = sheet_rows_of(sheet, variable);
    double size = row_size;
    for (int r = 0; r < sheet->column[variable].size; r++) {
        size = larger(size, fabs(sheet_coefficient(sheet, rows[r], variable)));
    }
    return fabs(pivot) >= LEAST_PIVOT * size;
}

static bool eliminate_singleton(Sheet *sheet, int i) {
    SheetRow *row = &sheet->row[i];
    const SparseRow entries = sheet_entries(sheet, i);
    const Activity activity = sheet_activity(sheet, i, sheet->lower, sheet->upper);
    const double row_size = vector_max_norm(entries.value, entries.count);
    for (int k = 0; k < entries.count; k++) {
        const int j = entries.index[k];
        if (!is_singleton(sheet, j)) continue;
        if (sheet->column[j].cost != 0) {
            Freedom unused = {0};
            const double bound = active_bound(sheet, j, entries.value[k], i, activity, &unused);
            if (isnan(bound) || !is_good_pivot(sheet, j, entries.value[k], row_size)) continue;
            row->lower = row->upper = bound;
        }
        eliminate(sheet, j, i, own_freedom(sheet, j));
        return true;
    }
    return false;
}

/* Lower is better; INFINITY if entry k of the equation with two entries cannot go. */
static double doubleton_cost(Sheet *sheet, SparseRow entries, double rhs, int k) {
    const int variable = entries.index[k];
    const SheetColumn *column = &sheet->column[variable];
    const double pivot = entries.value[k];
    const Replacement by = {entries.index[1 - k], -entries.value[1 - k] / pivot, rhs / pivot};
    if (!sheet_can_replace(sheet, variable, by) || fabs(by.scale) > 1 / LEAST_PIVOT || fabs(by.scale) < LEAST_PIVOT) {
        return INFINITY;
    }
    return column->size + (column->nonlinear ? (double)sheet->rows : 0);
}

static void eliminate_from_doubleton(Sheet *sheet, int i) {
    const SparseRow entries = sheet_entries(sheet, i);
    const double first = doubleton_cost(sheet, entries, sheet->row[i].lower, 0);
    const double second = doubleton_cost(sheet, entries, sheet->row[i].lower, 1);
    if (isinf(first) && isinf(second)) return;
    const int variable = entries.index[first < second ? 0 : 1];
    eliminate(sheet, variable, i, own_freedom(sheet, variable));
}

static bool is_implied_free(Sheet *sheet, int variable) {
    Freedom freedom = own_freedom(sheet, variable);
    const int *rows = sheet_rows_of(sheet, variable);
    for (int r = 0; r < sheet->column[variable].size; r++) {
        const SheetRow *row = &sheet->row[rows[r]];
        if (row->expression != NO_NODE || row->size > LONGEST_WITNESS) continue;
        add_freedom(sheet, variable, sheet_coefficient(sheet, rows[r], variable),
                    sheet_activity(sheet, rows[r], sheet->lower, sheet->upper), row->lower, row->upper, &freedom);
    }
    return freedom.lower && freedom.upper;
}

/* How many entries the matrix would gain if the variable and its equation went. */
static int fill(Sheet *sheet, int variable, int i) {
    const SparseRow entries = sheet_entries(sheet, i);
    const int *rows = sheet_rows_of(sheet, variable);
    int gain = 1 - entries.count - sheet->column[variable].size;
    for (int r = 0; r < sheet->column[variable].size; r++) {
        for (int k = 0; k < entries.count; k++) gain += sheet_coefficient(sheet, rows[r], entries.index[k]) == 0;
    }
    return gain;
}

static void eliminate_implied_free(Sheet *sheet, int i) {
    const SparseRow entries = sheet_entries(sheet, i);
    const double row_size = vector_max_norm(entries.value, entries.count);
    int best = -1;
    int least_fill = 1;
    for (int k = 0; k < entries.count; k++) {
        const int j = entries.index[k];
        if (!is_linear_variable(sheet, j) || sheet->column[j].integer || sheet->column[j].size > LONGEST_COLUMN)
            continue;
        const int gain = fill(sheet, j, i);
        if (gain < least_fill && is_good_pivot(sheet, j, entries.value[k], row_size) && is_implied_free(sheet, j)) {
            best = j;
            least_fill = gain;
        }
    }
    if (best >= 0) eliminate(sheet, best, i, (Freedom){true, true});
}

void aggregate_variables(Sheet *sheet) {
    for (int i = 0; i < sheet->rows && sheet_goes_on(sheet); i++) {
        const SheetRow *row = &sheet->row[i];
        if (row->removed || row->expression != NO_NODE || eliminate_singleton(sheet, i)) continue;
        if (row->lower != row->upper) continue;
        if (row->size == 2) {
            eliminate_from_doubleton(sheet, i);
        } else if (row->size > 2 && row->size <= LONGEST_EQUATION) {
            eliminate_implied_free(sheet, i);
        }
    }
}
