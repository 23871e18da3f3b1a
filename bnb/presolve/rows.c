/* Reductions that look at one row at a time. */
#include "base/numeric.h"
#include "bnb/presolve/reductions.h"

#include <float.h>

/* Beyond this, doubles are too sparse to reason about divisibility. */
static const double LARGEST_INTEGRAL = 1e9;
/* A coefficient is tightened only if it shrinks by this share. */
static const double LEAST_SHRINKAGE = 1e-4;

static void turn_into_bounds(Sheet *sheet, int i, int variable, double coefficient) {
    const SheetRow *row = &sheet->row[i];
    const double lower = (coefficient > 0 ? row->lower : row->upper) / coefficient;
    const double upper = (coefficient > 0 ? row->upper : row->lower) / coefficient;
    const double size = larger(isinf(lower) ? 0 : fabs(lower), isinf(upper) ? 0 : fabs(upper));
    /* reduce_row has checked that the row can hold, so only rounding an integer can still fail. */
    const double tolerance = sheet->options->feasibility_tolerance / 2 / larger(1, fabs(coefficient));
    sheet_remove_row(sheet, i);
    sheet_tighten(sheet, variable, smaller(lower, sheet->upper[variable]), larger(upper, sheet->lower[variable]),
                  tolerance + 4 * DBL_EPSILON * size + row->drift / fabs(coefficient));
}

/* If the row leaves its variables no room, fixes them where its activity is least (sign 1) or most (sign -1). */
static void force(Sheet *sheet, SparseRow entries, double room, double sign) {
    for (int k = 0; k < entries.count; k++) {
        if (room > SHEET_NEGLIGIBLE * smaller(1, fabs(entries.value[k]))) return;
    }
    for (int k = 0; k < entries.count; k++) {
        const int j = entries.index[k];
        sheet_fix(sheet, j, sign * entries.value[k] > 0 ? sheet->lower[j] : sheet->upper[j]);
    }
}

/* The largest integer that divides every value of the row, or 0. */
static double common_divisor(const Sheet *sheet, SparseRow entries) {
    long divisor = 0;
    for (int k = 0; k < entries.count; k++) {
        const double size = fabs(entries.value[k]);
        if (!sheet->column[entries.index[k]].integer || size > LARGEST_INTEGRAL || size != floor(size)) return 0;
        for (long other = (long)size; other != 0;) {
            const long remainder = divisor % other;
            divisor = other;
            other = remainder;
        }
    }
    return (double)divisor;
}

static void round_bounds(Sheet *sheet, SheetRow *row, double divisor) {
    const double tolerance = sheet->options->feasibility_tolerance;
    double lower = row->lower;
    double upper = row->upper;
    if (fabs(lower) < LARGEST_INTEGRAL) lower = divisor * ceil((lower - tolerance) / divisor) + 0.0;
    if (fabs(upper) < LARGEST_INTEGRAL) upper = divisor * floor((upper + tolerance) / divisor);
    sheet->changes += lower > row->lower + tolerance || upper < row->upper - tolerance;
    sheet->infeasible |= lower > upper;
    row->lower = lower;
    row->upper = upper;
}

static void drop_redundant_sides(Sheet *sheet, int i, Activity activity) {
    SheetRow *row = &sheet->row[i];
    const double margin = SHEET_NEGLIGIBLE - activity.rounding;
    const bool lower_is_idle =
        isinf(row->lower) || (!activity.unbounded_below && activity.least + margin >= row->lower);
    const bool upper_is_idle = isinf(row->upper) || (!activity.unbounded_above && activity.most - margin <= row->upper);
    if (lower_is_idle && upper_is_idle) {
        sheet_remove_row(sheet, i);
    } else if (row->lower < row->upper) {
        if (lower_is_idle) row->lower = -INFINITY;
        if (upper_is_idle) row->upper = INFINITY;
    }
}

/* A term that can barely move its row may be left over from rounding, and must not force its variable. */
static void drop_negligible_terms(Sheet *sheet, int i) {
    SheetRow *row = &sheet->row[i];
    const SparseRow entries = sheet_entries(sheet, i);
    const double size = entries.count > 1 ? smaller(1, vector_max_norm(entries.value, entries.count)) : 1;
    for (int k = 0; k < entries.count; k++) {
        const int j = entries.index[k];
        const double reach = larger(1, larger(fabs(sheet->lower[j]), fabs(sheet->upper[j])));
        if (fabs(entries.value[k]) * reach > SHEET_NEGLIGIBLE * size) continue;
        row->drift += fabs(entries.value[k]) * reach;
        sheet_set_coefficient(sheet, i, j, 0);
    }
}

void reduce_row(Sheet *sheet, int row) {
    SheetRow *stored = &sheet->row[row];
    /* Even a nonlinear row that always holds keeps the point inside the domain of its expression. */
    if (stored->removed || stored->expression != NO_NODE) return;
    drop_negligible_terms(sheet, row);
    const Activity activity = sheet_activity(sheet, row, sheet->lower, sheet->upper);
    const SparseRow entries = sheet_entries(sheet, row);
    const double room_above = activity.unbounded_below ? INFINITY : stored->upper - activity.least;
    const double room_below = activity.unbounded_above ? INFINITY : activity.most - stored->lower;
    const double tolerance = sheet->options->feasibility_tolerance + activity.rounding + stored->drift;
    if (room_above < -tolerance || room_below < -tolerance || stored->lower > stored->upper + tolerance) {
        sheet->infeasible = true;
    } else if (entries.count == 0) {
        sheet_remove_row(sheet, row);
    } else if (entries.count == 1) {
        turn_into_bounds(sheet, row, entries.index[0], entries.value[0]);
    } else {
        const double divisor = common_divisor(sheet, entries);
        if (divisor > 0) round_bounds(sheet, stored, divisor);
        drop_redundant_sides(sheet, row, activity);
        if (stored->removed) return;
        const bool from_above = room_above <= room_below;
        force(sheet, entries, from_above ? room_above : room_below, from_above ? 1 : -1);
    }
}

void reduce_rows(Sheet *sheet) {
    for (int i = 0; i < sheet->rows && sheet_goes_on(sheet); i++) reduce_row(sheet, i);
}

/* For a row  sign * activity <= sign * bound  that can be exceeded by at most `excess`: an integer whose coefficient is
 * larger makes the row redundant one step from its worst bound, and still does with the coefficient `excess`. */
static void tighten_row(Sheet *sheet, int i, double sign, double excess) {
    double *bound = sign > 0 ? &sheet->row[i].upper : &sheet->row[i].lower;
    const SparseRow entries = sheet_entries(sheet, i);
    for (int k = 0; k < entries.count; k++) {
        const int j = entries.index[k];
        const double old = entries.value[k];
        if (!sheet->column[j].integer || excess >= (1 - LEAST_SHRINKAGE) * fabs(old)) continue;
        const double worst = sign * old > 0 ? sheet->implied_upper[j] : sheet->implied_lower[j];
        if (worst != (sign * old > 0 ? sheet->upper[j] : sheet->lower[j])) continue;
        const double tightened = copysign(excess, old);
        *bound = (*bound - old * worst) + tightened * worst;
        sheet_set_coefficient(sheet, i, j, tightened);
    }
}

void tighten_coefficients(Sheet *sheet) {
    for (int i = 0; i < sheet->rows && sheet_goes_on(sheet); i++) {
        const SheetRow *row = &sheet->row[i];
        if (row->removed || isinf(row->lower) == isinf(row->upper)) continue;
        const Activity activity = sheet_activity(sheet, i, sheet->implied_lower, sheet->implied_upper);
        const bool upper = isfinite(row->upper);
        if (upper ? activity.unbounded_above : activity.unbounded_below) continue;
        double excess = (upper ? activity.most - row->upper : row->lower - activity.least) + activity.rounding;
        if (fabs(excess - round(excess)) < SHEET_NEGLIGIBLE) excess = round(excess);
        if (excess > sheet->options->feasibility_tolerance) tighten_row(sheet, i, upper ? 1 : -1, excess);
    }
}
