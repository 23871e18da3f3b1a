/* Two linear rows are compared if their keys are multiples of each other. A row's key is its part without the binaries,
 * or all of it if there is nothing else. Then  B = ratio * A + D,  where D holds binaries only and has a known range.
 */
#include "base/numeric.h"
#include "bnb/presolve/reductions.h"

#include <stdlib.h>

static const double SAME_RATIO = 1e-13;
/* A row may stand in for one that is at most this many times larger, and so magnifies its violation. */
static const double LARGEST_RATIO = 16;
enum { NEIGHBOURS_COMPARED = 24 };

typedef struct {
    uint64_t hash;
    int row;
    bool only_binaries;
    double leader; /* the key's first coefficient */
} Key;

/* The coefficients of D on the variables of one choice. */
typedef struct {
    int members;
    double least, most;
} ChoiceRange;

typedef struct {
    Sheet *sheet;
    const int *choice;
    ChoiceRange *ranges; /* by the choice's row; all zero between comparisons */
    int *touched;
    int touched_count;
    double least, most; /* of D */
} Comparison;

static Key make_key(Sheet *sheet, int row) {
    const SparseRow entries = sheet_entries(sheet, row);
    Key key = {.row = row, .only_binaries = true};
    for (int k = 0; k < entries.count; k++) key.only_binaries &= sheet_is_binary(sheet, entries.index[k]);
    for (int k = 0; k < entries.count; k++) {
        if (!key.only_binaries && sheet_is_binary(sheet, entries.index[k])) continue;
        if (key.leader == 0) key.leader = entries.value[k];
        /* Single precision lets ratios that differ by rounding meet. */
        const float ratio = (float)clamp(entries.value[k] / key.leader, -1e30, 1e30);
        uint32_t bits = 0;
        memcpy(&bits, &ratio, sizeof bits);
        key.hash = (key.hash ^ ((uint64_t)entries.index[k] << 32U | bits)) * 0x9E3779B97F4A7C15U;
        key.hash ^= key.hash >> 29U;
    }
    return key;
}

static int compare_keys(const void *left, const void *right) {
    const Key *a = left;
    const Key *b = right;
    return a->hash != b->hash ? (a->hash < b->hash ? -1 : 1) : a->row - b->row;
}

static void add_binary(Comparison *comparison, int variable, double coefficient) {
    const int choice = comparison->choice[variable];
    if (choice < 0) {
        comparison->least += smaller(coefficient, 0);
        comparison->most += larger(coefficient, 0);
        return;
    }
    ChoiceRange *range = &comparison->ranges[choice];
    if (range->members++ == 0) {
        comparison->touched[comparison->touched_count++] = choice;
        range->least = range->most = coefficient;
    }
    range->least = smaller(range->least, coefficient);
    range->most = larger(range->most, coefficient);
}

static void add_choices(Comparison *comparison) {
    while (comparison->touched_count > 0) {
        const int choice = comparison->touched[--comparison->touched_count];
        const SheetRow *row = &comparison->sheet->row[choice];
        const ChoiceRange range = comparison->ranges[choice];
        const bool one_is_set = row->lower == row->upper && range.members == row->size;
        comparison->least += one_is_set ? range.least : smaller(range.least, 0);
        comparison->most += one_is_set ? range.most : larger(range.most, 0);
        comparison->ranges[choice] = (ChoiceRange){0};
    }
}

/* Finds the range of D. Returns false if the keys are not parallel after all. */
static bool find_difference(Comparison *comparison, const Key *a, const Key *b) {
    const SparseRow first = sheet_entries(comparison->sheet, a->row);
    const SparseRow second = sheet_entries(comparison->sheet, b->row);
    const double ratio = b->leader / a->leader;
    bool parallel = true;
    comparison->least = comparison->most = 0;
    for (int p = 0, q = 0; parallel && (p < first.count || q < second.count);) {
        const bool from_first = q == second.count || (p < first.count && first.index[p] <= second.index[q]);
        const int variable = from_first ? first.index[p] : second.index[q];
        const double scaled = from_first ? ratio * first.value[p++] : 0;
        const double difference = (q < second.count && second.index[q] == variable ? second.value[q++] : 0) - scaled;
        if (fabs(difference) <= SAME_RATIO * fabs(scaled)) continue;
        /* Rows of binaries alone must match exactly, or a choice could be used to remove itself. */
        parallel = !a->only_binaries && !b->only_binaries && sheet_is_binary(comparison->sheet, variable);
        if (parallel) add_binary(comparison, variable, difference);
    }
    add_choices(comparison);
    return parallel;
}

/* Gives A the bounds of B = ratio * A + shift, and removes B. */
static void merge(Sheet *sheet, const Key *a, const Key *b, double shift) {
    SheetRow *kept = &sheet->row[a->row];
    const SheetRow *other = &sheet->row[b->row];
    const double ratio = b->leader / a->leader;
    const double lower = larger(((ratio > 0 ? other->lower : other->upper) - shift) / ratio, kept->lower);
    const double upper = smaller(((ratio > 0 ? other->upper : other->lower) - shift) / ratio, kept->upper);
    if (upper - lower > SHEET_NEGLIGIBLE * smaller(1, fabs(a->leader))) {
        kept->lower = lower;
        kept->upper = upper;
    } else if (lower - upper > sheet->options->feasibility_tolerance + SAME_RATIO * fabs(lower)) {
        sheet->infeasible = true;
    } else {
        kept->lower = kept->upper = clamp(lower == kept->lower ? lower : upper, kept->lower, kept->upper);
    }
    sheet_remove_row(sheet, b->row);
}

/* Removes B if A implies it, given the range of B - ratio * A. */
static void remove_if_implied(Sheet *sheet, const Key *a, const Key *b, double least, double most) {
    const SheetRow *kept = &sheet->row[a->row];
    const SheetRow *other = &sheet->row[b->row];
    const double ratio = b->leader / a->leader;
    least += ratio * (ratio > 0 ? kept->lower : kept->upper);
    most += ratio * (ratio > 0 ? kept->upper : kept->lower);
    if (!kept->removed && fabs(ratio) <= LARGEST_RATIO && least >= other->lower - SHEET_NEGLIGIBLE &&
        most <= other->upper + SHEET_NEGLIGIBLE) {
        sheet_remove_row(sheet, b->row);
    }
}

static void compare_rows(Comparison *comparison, const Key *a, const Key *b) {
    if (fabs(b->leader) > fabs(a->leader)) {
        const Key *larger_row = b;
        b = a;
        a = larger_row;
    }
    if (!find_difference(comparison, a, b)) return;
    if (comparison->most - comparison->least <= SHEET_NEGLIGIBLE * smaller(1, fabs(b->leader))) {
        merge(comparison->sheet, a, b, comparison->least);
        return;
    }
    remove_if_implied(comparison->sheet, a, b, comparison->least, comparison->most);
    const double least = -comparison->least * a->leader / b->leader;
    const double most = -comparison->most * a->leader / b->leader;
    remove_if_implied(comparison->sheet, b, a, smaller(least, most), larger(least, most));
}

void reduce_parallel_rows(Sheet *sheet) {
    Comparison comparison = {.sheet = sheet, .choice = find_choices(sheet)};
    comparison.ranges = ARENA_NEW(&sheet->arena, ChoiceRange, sheet->rows);
    comparison.touched = ARENA_NEW(&sheet->arena, int, sheet->rows);
    Key *keys = ARENA_NEW(&sheet->arena, Key, sheet->rows);
    if (sheet->arena.failed) return;
    int count = 0;
    for (int i = 0; i < sheet->rows; i++) {
        const SheetRow *row = &sheet->row[i];
        if (!row->removed && row->expression == NO_NODE && row->size > 1) keys[count++] = make_key(sheet, i);
    }
    qsort(keys, (size_t)count, sizeof *keys, compare_keys);
    for (int k = 1; k < count && sheet_goes_on(sheet); k++) {
        for (int p = k - 1; p >= 0 && p >= k - NEIGHBOURS_COMPARED && keys[p].hash == keys[k].hash; p--) {
            if (sheet->row[keys[p].row].removed || sheet->row[keys[k].row].removed) continue;
            compare_rows(&comparison, &keys[p], &keys[k]);
        }
    }
    arena_release(&sheet->arena, keys);
    arena_release(&sheet->arena, comparison.ranges);
}
