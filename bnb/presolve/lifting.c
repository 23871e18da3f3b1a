/* Three kinds of row are tried: the binary's own, those of the other binaries in its choice, and those that share two
 * variables with one of its own. For the last kind the box alone says too little: that x - y >= 6 gives the row
 * d >= y - x a slack of 12 shows only in sums of the rows. */
#include "bnb/presolve/lifting.h"

#include "base/numeric.h"

#include <float.h>

/* The least slack worth taking, as a share of the row's size: to change a coefficient, and to add one. */
static const double LEAST_CHANGE = 1e-6;
static const double LEAST_NEW_ENTRY = 1e-2;
/* No coefficient grows beyond this multiple of the row's size. */
static const double LARGEST_ENTRY = 1e4;
static const double CANCELLED = 1e-14;
enum { LONGEST_ROW = 64, LONGEST_PAIRED_ROW = 16, LARGEST_CHOICE = 16, LONGEST_COLUMN = 256, MOST_PAIRS = 256 };

/* Row `other` shares at least two unfixed variables with `own`, a row of the binary. */
typedef struct {
    int own, other;
} Pair;

struct Lifter {
    Sheet *sheet;
    Propagator *propagator;
    const double *lower, *upper;
    const int *choice;
    int binary;
    double work;

    Pair pairs[MOST_PAIRS];
    int pair_count;
    int *shared;     /* per row: a count, zero between uses */
    int *candidates; /* the rows to lift into */
    int candidate_count;
    bool *is_candidate;

    /* A sum of two rows. */
    int index[2 * LONGEST_PAIRED_ROW];
    double value[2 * LONGEST_PAIRED_ROW];
};

Lifter *lifter_create(Sheet *sheet, Propagator *propagator) {
    Lifter *lifter = ARENA_NEW(&sheet->arena, Lifter, 1);
    if (!lifter) return NULL;
    lifter->sheet = sheet;
    lifter->propagator = propagator;
    lifter->lower = propagator_lower(propagator);
    lifter->upper = propagator_upper(propagator);
    lifter->choice = find_choices(sheet);
    lifter->shared = ARENA_NEW(&sheet->arena, int, sheet->rows);
    lifter->candidates = ARENA_NEW(&sheet->arena, int, sheet->rows);
    lifter->is_candidate = ARENA_NEW(&sheet->arena, bool, sheet->rows);
    return sheet->arena.failed ? NULL : lifter;
}

static bool is_open(const Lifter *lifter, int variable) {
    return lifter->upper[variable] - lifter->lower[variable] > SHEET_NEGLIGIBLE;
}

/* A side of a row is  sign * activity <= side_bound. */
static double side_bound(const SheetRow *row, double sign) {
    return sign > 0 ? row->upper : -row->lower;
}

/* The most that sign * entries can be in the box, without one variable's term; rounded up. */
static double box_maximum(Lifter *lifter, SparseRow entries, double sign, int skipped) {
    double sum = 0;
    double size = 0;
    for (int k = 0; k < entries.count; k++) {
        if (entries.index[k] == skipped) continue;
        const double coefficient = sign * entries.value[k];
        const double term = coefficient * (coefficient > 0 ? lifter->upper : lifter->lower)[entries.index[k]];
        sum += term;
        size += fabs(term);
    }
    lifter->work += entries.count;
    return sum + DBL_EPSILON * entries.count * size;
}

static void add_candidate(Lifter *lifter, int i) {
    const SheetRow *row = &lifter->sheet->row[i];
    if (lifter->is_candidate[i] || row->size > LONGEST_ROW || isinf(row->lower) == isinf(row->upper)) return;
    lifter->is_candidate[i] = true;
    lifter->candidates[lifter->candidate_count++] = i;
}

/* The largest coefficient of a variable that is not binary; 1 for an expression; else 0. */
static double row_size(Sheet *sheet, int i) {
    const SparseRow entries = sheet_entries(sheet, i);
    double size = sheet->row[i].expression == NO_NODE ? 0 : 1;
    for (int k = 0; k < entries.count; k++) {
        if (!sheet_is_binary(sheet, entries.index[k])) size = larger(size, fabs(entries.value[k]));
    }
    return size;
}

static void add_rows_of_choice(Lifter *lifter) {
    Sheet *sheet = lifter->sheet;
    const int choice = lifter->choice[lifter->binary];
    if (choice < 0 || lifter->lower[lifter->binary] == 0 || sheet->row[choice].size > LARGEST_CHOICE) return;
    const SparseRow members = sheet_entries(sheet, choice);
    for (int k = 0; k < members.count; k++) {
        const int *rows = sheet_rows_of(sheet, members.index[k]);
        const int size = sheet->column[members.index[k]].size;
        for (int r = 0; r < size; r++) {
            if (sheet->row[rows[r]].size <= LONGEST_ROW && row_size(sheet, rows[r]) > 0) add_candidate(lifter, rows[r]);
        }
        lifter->work += size;
    }
}

static bool can_pair(const SheetRow *row) {
    return row->expression == NO_NODE && row->size <= LONGEST_PAIRED_ROW;
}

/* Whether the row still says something that the box does not, about two or more variables. */
static bool is_binding(Lifter *lifter, int i) {
    const SheetRow *row = &lifter->sheet->row[i];
    const SparseRow entries = sheet_entries(lifter->sheet, i);
    int open = 0;
    for (int k = 0; k < entries.count; k++) {
        open += is_open(lifter, entries.index[k]) && !sheet_is_binary(lifter->sheet, entries.index[k]);
    }
    return open >= 2 && (box_maximum(lifter, entries, 1, -1) > row->upper + SHEET_NEGLIGIBLE ||
                         box_maximum(lifter, entries, -1, -1) > -row->lower + SHEET_NEGLIGIBLE);
}

static void find_pairs(Lifter *lifter, int own) {
    Sheet *sheet = lifter->sheet;
    const SparseRow entries = sheet_entries(sheet, own);
    /* The first walk counts, and the second clears the counts. */
    for (int clearing = 0; clearing < 2; clearing++) {
        for (int k = 0; k < entries.count; k++) {
            const int j = entries.index[k];
            if (!is_open(lifter, j) || sheet_is_binary(sheet, j) || sheet->column[j].size > LONGEST_COLUMN) continue;
            const int *rows = sheet_rows_of(sheet, j);
            for (int r = 0; r < sheet->column[j].size; r++) {
                const int other = rows[r];
                lifter->shared[other] = clearing ? 0 : lifter->shared[other] + 1;
                if (lifter->shared[other] != 2 || other == own || !can_pair(&sheet->row[other])) continue;
                if (lifter->pair_count < MOST_PAIRS) lifter->pairs[lifter->pair_count++] = (Pair){own, other};
            }
            lifter->work += sheet->column[j].size;
        }
    }
}

/* other_factor * other + own_factor * own. The binary's entry in `other` is left out. */
static SparseRow add_rows(Lifter *lifter, Pair pair, double other_factor, double own_factor, int *cancelled) {
    const SparseRow other = sheet_entries(lifter->sheet, pair.other);
    const SparseRow own = sheet_entries(lifter->sheet, pair.own);
    int count = 0;
    *cancelled = 0;
    for (int p = 0, q = 0; p < other.count || q < own.count;) {
        const bool from_other = q == own.count || (p < other.count && other.index[p] <= own.index[q]);
        const int variable = from_other ? other.index[p] : own.index[q];
        double first = from_other ? other_factor * other.value[p++] : 0;
        if (variable == lifter->binary) first = 0;
        const double sum = first + (q < own.count && own.index[q] == variable ? own_factor * own.value[q++] : 0);
        if (fabs(sum) <= CANCELLED * fabs(first)) {
            *cancelled += first != 0;
        } else {
            lifter->index[count] = variable;
            lifter->value[count++] = sum;
        }
    }
    return (SparseRow){count, lifter->index, lifter->value};
}

/* The distinct ratios other / own over the unfixed variables that the rows share. */
static int shared_ratios(const Lifter *lifter, Pair pair, double *ratios) {
    const SparseRow own = sheet_entries(lifter->sheet, pair.own);
    if (!can_pair(&lifter->sheet->row[pair.own]) || !can_pair(&lifter->sheet->row[pair.other])) return 0;
    int count = 0;
    for (int k = 0; k < own.count; k++) {
        if (!is_open(lifter, own.index[k]) || sheet_is_binary(lifter->sheet, own.index[k])) continue;
        const double ratio = sheet_coefficient(lifter->sheet, pair.other, own.index[k]) / own.value[k];
        if (ratio != 0 && (count == 0 || ratio != ratios[count - 1])) ratios[count++] = ratio;
    }
    return count;
}

static double rounded_up_sum(double a, double b) {
    return a + b + 2 * DBL_EPSILON * (fabs(a) + fabs(b));
}

/* Tightens the box by  entries <= bound. */
static bool propagate_sum(Lifter *lifter, SparseRow entries, double bound) {
    for (int k = 0; k < entries.count; k++) {
        const int j = entries.index[k];
        if (!is_open(lifter, j)) continue;
        const double room = rounded_up_sum(bound, box_maximum(lifter, entries, -1, j));
        double limit = (room + 2 * DBL_EPSILON * fabs(room)) / entries.value[k];
        /* A row that misses by no more than the tolerance proves nothing. */
        const double leeway = lifter->sheet->options->feasibility_tolerance / smaller(1, fabs(entries.value[k]));
        if (distance_outside(limit, lifter->lower[j], lifter->upper[j]) <= leeway) {
            limit = clamp(limit, lifter->lower[j], lifter->upper[j]);
        }
        if (!isfinite(limit)) continue;
        const bool is_upper = entries.value[k] > 0;
        if (!propagator_tighten(lifter->propagator, j, is_upper ? -INFINITY : limit, is_upper ? limit : INFINITY)) {
            return false;
        }
    }
    return true;
}

/* Uses each sum of the two rows in which two variables cancel; the propagator would have seen one. */
static bool propagate_pair(Lifter *lifter, Pair pair) {
    const Sheet *sheet = lifter->sheet;
    double ratios[LONGEST_PAIRED_ROW];
    const int count = shared_ratios(lifter, pair, ratios);
    const double own_term = sheet_coefficient(sheet, pair.other, lifter->binary) * lifter->lower[lifter->binary];
    for (int k = 0; k < 2 * count; k++) {
        const double sign = k % 2 == 0 ? 1 : -1;
        const double factor = -sign * ratios[k / 2];
        const double other_bound = side_bound(&sheet->row[pair.other], sign) - sign * own_term;
        const double bound = rounded_up_sum(other_bound, fabs(factor) * side_bound(&sheet->row[pair.own], factor));
        if (!isfinite(bound)) continue;
        int cancelled = 0;
        const SparseRow sum = add_rows(lifter, pair, sign, factor, &cancelled);
        if (cancelled >= 2 && !propagate_sum(lifter, sum, bound)) return false;
    }
    return true;
}

/* The most that sign * (row `other` without the binary) can be, given the box and the binary's own row. */
static double paired_maximum(Lifter *lifter, Pair pair, double sign) {
    double ratios[LONGEST_PAIRED_ROW];
    const int count = shared_ratios(lifter, pair, ratios);
    double most = INFINITY;
    for (int k = 0; k < count; k++) {
        const double factor = sign * ratios[k];
        const double bound = fabs(factor) * side_bound(&lifter->sheet->row[pair.own], factor);
        if (!isfinite(bound)) continue;
        int cancelled = 0;
        const SparseRow rest = add_rows(lifter, pair, sign, -factor, &cancelled);
        most = smaller(most, rounded_up_sum(bound, box_maximum(lifter, rest, 1, -1)));
    }
    return most;
}

static double row_maximum(Lifter *lifter, int i, double sign) {
    double most = box_maximum(lifter, sheet_entries(lifter->sheet, i), sign, lifter->binary);
    if (lifter->sheet->row[i].expression != NO_NODE && isfinite(most)) {
        const Interval range = propagator_expression_range(lifter->propagator, i);
        most = rounded_up_sum(most, sign > 0 ? range.upper : -range.lower);
    }
    for (int p = 0; p < lifter->pair_count; p++) {
        if (lifter->pairs[p].other == i) most = smaller(most, paired_maximum(lifter, lifter->pairs[p], sign));
    }
    return most;
}

/* Outward rounding leaves a trace on what should be 0 or another integer. */
static double tidy(double number) {
    return fabs(number - round(number)) < SHEET_NEGLIGIBLE / 16 ? round(number) + 0.0 : number;
}

static void lift_into(Lifter *lifter, int i) {
    Sheet *sheet = lifter->sheet;
    SheetRow *row = &sheet->row[i];
    const double sign = isfinite(row->upper) ? 1 : -1;
    const double most = row_maximum(lifter, i, sign);
    const double bound = side_bound(row, sign);
    const double old = sign * sheet_coefficient(sheet, i, lifter->binary);
    const bool is_one = lifter->lower[lifter->binary] == 1;
    const double slack = (is_one ? bound - old : bound) - most;
    if (!(slack > sheet->options->feasibility_tolerance) || isinf(slack)) return;
    /* In this order a large old coefficient cancels before it can swallow a small maximum. */
    const double lifted = tidy(is_one ? bound - most : (old - bound) + most);
    const double others = row_size(sheet, i);
    const double size = others > 0 ? others : fabs(old);
    if (size == 0 || slack < (old == 0 ? LEAST_NEW_ENTRY : LEAST_CHANGE) * size) return;
    if (fabs(lifted) > larger(fabs(old), LARGEST_ENTRY * size)) return;
    sheet_set_coefficient(sheet, i, lifter->binary, sign * lifted);
    if (!is_one) *(sign > 0 ? &row->upper : &row->lower) = sign * tidy(most) + 0.0;
}

static bool propagate_pairs(Lifter *lifter) {
    for (int p = 0; p < lifter->pair_count; p++) {
        if (!propagate_pair(lifter, lifter->pairs[p])) return false;
        add_candidate(lifter, lifter->pairs[p].other);
    }
    return propagator_run(lifter->propagator);
}

bool lifter_run(Lifter *lifter, int binary, double *work) {
    Sheet *sheet = lifter->sheet;
    lifter->binary = binary;
    lifter->pair_count = lifter->candidate_count = 0;
    const int *rows = sheet_rows_of(sheet, binary);
    lifter->work = sheet->column[binary].size;
    for (int r = 0; r < sheet->column[binary].size; r++) {
        add_candidate(lifter, rows[r]);
        if (can_pair(&sheet->row[rows[r]]) && is_binding(lifter, rows[r])) find_pairs(lifter, rows[r]);
    }
    add_rows_of_choice(lifter);
    const bool possible = propagate_pairs(lifter);
    for (int k = 0; k < lifter->candidate_count; k++) {
        if (possible) lift_into(lifter, lifter->candidates[k]);
        lifter->is_candidate[lifter->candidates[k]] = false;
    }
    *work += lifter->work;
    return possible;
}
