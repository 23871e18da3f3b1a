#include "bnb/presolve/sheet.h"

#include "base/error.h"
#include "base/numeric.h"

#include <float.h>

/* A sum this much smaller than its terms is rounding error. */
static const double CANCELLED = 1e-13;
enum { SPARE_ENTRIES = 2 };

static void load_row(Sheet *sheet, int i, int *index, double *value) {
    const Model *source = sheet->stage->source;
    const SparseRow entries = sparse_row(&source->linear, i);
    const bool linear = source->row_expression[i] == NO_NODE;
    SheetRow *row = &sheet->row[i];
    *row = (SheetRow){.capacity = entries.count + SPARE_ENTRIES,
                      .index = index,
                      .value = value,
                      .lower = source->row_lower[i],
                      .upper = source->row_upper[i],
                      .expression = source->row_expression[i],
                      .expression_least = linear ? 0 : -INFINITY,
                      .expression_most = linear ? 0 : INFINITY};
    for (int k = 0; k < entries.count; k++) {
        if (entries.value[k] == 0) continue;
        index[row->count] = entries.index[k];
        value[row->count++] = entries.value[k];
        sheet->column[entries.index[k]].size++;
    }
    row->size = row->count;
}

static void load_columns(Sheet *sheet, int *lists) {
    const Model *source = sheet->stage->source;
    for (int j = 0; j < sheet->variables; j++) {
        SheetColumn *column = &sheet->column[j];
        column->rows = lists;
        column->capacity = column->size + SPARE_ENTRIES;
        column->cost = source->cost[j];
        column->integer = source->integer[j];
        column->nonlinear = source->variable_is_nonlinear[j];
        lists += column->capacity;
    }
    for (int i = 0; i < sheet->rows; i++) {
        for (int k = 0; k < sheet->row[i].count; k++) {
            SheetColumn *column = &sheet->column[sheet->row[i].index[k]];
            column->rows[column->count++] = i;
        }
    }
    const int members = source->sos.rows > 0 ? sparse_entries(&source->sos) : 0;
    for (int k = 0; k < members; k++) sheet->column[source->sos.index[k]].in_sos = true;
}

pollard_code sheet_create(Sheet *sheet, Stage *stage, const Options *options, Limits *limits) {
    const Model *source = stage->source;
    const int variables = source->variables;
    const size_t entries = (size_t)sparse_entries(&source->linear);
    *sheet = (Sheet){.stage = stage,
                     .options = options,
                     .limits = limits,
                     .variables = variables,
                     .rows = source->rows,
                     .cost_constant = source->cost_constant};
    Arena *arena = &sheet->arena;
    sheet->row = ARENA_NEW(arena, SheetRow, sheet->rows);
    sheet->column = ARENA_NEW(arena, SheetColumn, variables);
    sheet->lower = ARENA_COPY(arena, double, source->lower, variables);
    sheet->upper = ARENA_COPY(arena, double, source->upper, variables);
    sheet->implied_lower = ARENA_COPY(arena, double, source->lower, variables);
    sheet->implied_upper = ARENA_COPY(arena, double, source->upper, variables);
    int *index = ARENA_NEW(arena, int, entries + (size_t)SPARE_ENTRIES * sheet->rows);
    double *value = ARENA_NEW(arena, double, entries + (size_t)SPARE_ENTRIES * sheet->rows);
    int *lists = ARENA_NEW(arena, int, entries + (size_t)SPARE_ENTRIES * variables);
    if (arena->failed) return fail_memory();
    for (int i = 0; i < sheet->rows; i++) {
        load_row(sheet, i, index, value);
        index += sheet->row[i].capacity;
        value += sheet->row[i].capacity;
    }
    load_columns(sheet, lists);
    return POLLARD_OK;
}

void sheet_destroy(Sheet *sheet) {
    arena_free(&sheet->arena);
}

bool sheet_goes_on(Sheet *sheet) {
    return !sheet->infeasible && !sheet->arena.failed && !sheet->stage->arena.failed && !limits_reached(sheet->limits);
}

SparseRow sheet_entries(Sheet *sheet, int row) {
    SheetRow *stored = &sheet->row[row];
    if (stored->count > stored->size) {
        int kept = 0;
        for (int k = 0; k < stored->count; k++) {
            stored->index[kept] = stored->index[k];
            stored->value[kept] = stored->value[k];
            kept += stored->value[k] != 0;
        }
        stored->count = kept;
    }
    return (SparseRow){stored->count, stored->index, stored->value};
}

const int *sheet_rows_of(Sheet *sheet, int variable) {
    SheetColumn *column = &sheet->column[variable];
    if (column->count > column->size) {
        int kept = 0;
        for (int k = 0; k < column->count; k++) {
            if (!sheet->row[column->rows[k]].removed) column->rows[kept++] = column->rows[k];
        }
        column->count = kept;
    }
    return column->rows;
}

/* Where the variable is in the row, or would be inserted. */
static int find_place(const SheetRow *row, int variable) {
    int first = 0;
    for (int end = row->count; first < end;) {
        const int middle = first + (end - first) / 2;
        if (row->index[middle] < variable) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    return first;
}

double sheet_coefficient(const Sheet *sheet, int row, int variable) {
    const SheetRow *stored = &sheet->row[row];
    const int place = find_place(stored, variable);
    return place < stored->count && stored->index[place] == variable ? stored->value[place] : 0;
}

/* Lists start as slices of shared blocks, so they grow by moving. Gives the old list if memory runs out. */
static void *move_list(Sheet *sheet, void *list, int count, size_t size) {
    void *moved = arena_allocate(&sheet->arena, 2 * (size_t)count, size);
    return moved ? memcpy(moved, list, (size_t)count * size) : list;
}

static bool make_room(Sheet *sheet, SheetRow *row, SheetColumn *column) {
    if (!sheet->arena.failed && row->count == row->capacity) {
        row->index = move_list(sheet, row->index, row->count, sizeof *row->index);
        row->value = move_list(sheet, row->value, row->count, sizeof *row->value);
        row->capacity *= 2;
    }
    if (!sheet->arena.failed && column->count == column->capacity) {
        column->rows = move_list(sheet, column->rows, column->count, sizeof *column->rows);
        column->capacity *= 2;
    }
    return !sheet->arena.failed;
}

static void unlist_row(SheetColumn *column, int row) {
    int place = 0;
    while (column->rows[place] != row) place++;
    column->rows[place] = column->rows[--column->count];
    column->size--;
}

void sheet_set_coefficient(Sheet *sheet, int row, int variable, double value) {
    SheetRow *stored = &sheet->row[row];
    SheetColumn *column = &sheet->column[variable];
    const int place = find_place(stored, variable);
    const bool listed = place < stored->count && stored->index[place] == variable;
    const double old = listed ? stored->value[place] : 0;
    if (value == old || (old == 0 && !make_room(sheet, stored, column))) return;
    if (!listed) {
        const size_t later = (size_t)(stored->count++ - place);
        memmove(stored->index + place + 1, stored->index + place, later * sizeof *stored->index);
        memmove(stored->value + place + 1, stored->value + place, later * sizeof *stored->value);
        stored->index[place] = variable;
    }
    stored->value[place] = value;
    if (old == 0) {
        column->rows[column->count++] = row;
        column->size++;
        stored->size++;
    } else if (value == 0) {
        unlist_row(column, row);
        stored->size--;
    }
    sheet->changes++;
}

void sheet_remove_row(Sheet *sheet, int row) {
    SheetRow *stored = &sheet->row[row];
    for (int k = 0; k < stored->count; k++) sheet->column[stored->index[k]].size -= stored->value[k] != 0;
    stored->removed = true;
    sheet->changes++;
}

static double subtract(double a, double b) {
    return fabs(a - b) < CANCELLED * fabs(a) ? 0 : a - b;
}

/* Zeroes the variable's entry but leaves its column alone, and returns the coefficient. */
static double take_entry(SheetRow *row, int variable) {
    double *entry = &row->value[find_place(row, variable)];
    const double coefficient = *entry;
    *entry = 0;
    row->size--;
    return coefficient;
}

/* Removes the variable by  pivot * x[variable] + others = rhs  from the objective and from its rows. `error` bounds
 * the errors in `others` and `rhs` beyond rounding; an entry that it could explain would pass for a real constraint. */
static void substitute(Sheet *sheet, int variable, double pivot, SparseRow others, double rhs, double error) {
    SheetColumn *column = &sheet->column[variable];
    const int *rows = sheet_rows_of(sheet, variable);
    for (int r = 0; r < column->size; r++) {
        SheetRow *row = &sheet->row[rows[r]];
        const double factor = take_entry(row, variable) / pivot;
        row->lower = subtract(row->lower, factor * rhs);
        row->upper = subtract(row->upper, factor * rhs);
        row->drift += 4 * DBL_EPSILON * fabs(factor * rhs) + fabs(factor) * error;
        for (int k = 0; k < others.count; k++) {
            const double old = sheet_coefficient(sheet, rows[r], others.index[k]);
            const double value = subtract(old, factor * others.value[k]);
            sheet_set_coefficient(sheet, rows[r], others.index[k], fabs(value) > fabs(factor) * error ? value : 0);
        }
    }
    if (column->cost != 0) {
        const double factor = column->cost / pivot;
        sheet->cost_constant += factor * rhs;
        for (int k = 0; k < others.count; k++) {
            double *cost = &sheet->column[others.index[k]].cost;
            *cost = subtract(*cost, factor * others.value[k]);
        }
    }
    *column = (SheetColumn){.integer = column->integer, .removed = true};
    sheet->changes++;
}

void sheet_fix(Sheet *sheet, int variable, double value) {
    sheet->changes += sheet->lower[variable] != value || sheet->upper[variable] != value;
    sheet->lower[variable] = sheet->upper[variable] = value;
    sheet->implied_lower[variable] = sheet->implied_upper[variable] = value;
    if (sheet->column[variable].in_sos) return;
    sheet->stage->replacement[variable] = (Replacement){-1, 0, value};
    substitute(sheet, variable, 1, (SparseRow){0}, value, 0);
}

void sheet_tighten(Sheet *sheet, int variable, double lower, double upper, double tolerance) {
    const double old_lower = sheet->lower[variable];
    const double old_upper = sheet->upper[variable];
    lower = larger(lower, old_lower);
    upper = smaller(upper, old_upper);
    if (sheet->column[variable].integer) {
        lower = ceil(lower - smaller(tolerance, 0.25)) + 0.0; /* adding 0 turns -0 into 0 */
        upper = floor(upper + smaller(tolerance, 0.25));
        tolerance = 0;
    }
    if (lower > upper + tolerance || lower == INFINITY || upper == -INFINITY) {
        sheet->infeasible = true;
    } else if (lower >= upper) {
        sheet_fix(sheet, variable, sheet->column[variable].integer ? lower : smaller(lower, old_upper));
    } else {
        sheet->changes += lower != old_lower || upper != old_upper;
        sheet->lower[variable] = lower;
        sheet->upper[variable] = upper;
        sheet->implied_lower[variable] = larger(lower, sheet->implied_lower[variable]);
        sheet->implied_upper[variable] = smaller(upper, sheet->implied_upper[variable]);
    }
}

static void record(Sheet *sheet, Elimination step, SparseRow others) {
    step.lower = sheet->lower[step.variable];
    step.upper = sheet->upper[step.variable];
    stage_record(sheet->stage, step, others);
    sheet->stage->replacement[step.variable] = (Replacement){-1, 0, 0};
}

bool sheet_can_replace(const Sheet *sheet, int variable, Replacement by) {
    const SheetColumn *column = &sheet->column[variable];
    const bool integral =
        sheet->column[by.variable].integer && by.scale == round(by.scale) && by.offset == round(by.offset);
    const double *priority = sheet->stage->source->priority;
    if (column->in_sos || (column->integer && (!integral || priority[variable] > priority[by.variable]))) return false;
    return !column->nonlinear || (fabs(by.scale) == 1 && (by.offset == 0 || (column->integer && integral)));
}

/* Expressions are rewritten only at the end, so a variable in one keeps its replacement. */
static void note_replacement(Sheet *sheet, int variable, Replacement by) {
    if (!sheet->column[variable].nonlinear) return;
    sheet->stage->replacement[variable] = by;
    sheet->column[by.variable].nonlinear = true;
}

void sheet_replace(Sheet *sheet, int variable, Replacement by, double error) {
    const double entry = -by.scale;
    const SparseRow others = {1, &by.variable, &entry};
    const Elimination step = {
        .variable = variable, .coefficient = 1, .row_lower = by.offset, .row_upper = by.offset, .expression = NO_NODE};
    record(sheet, step, others);
    note_replacement(sheet, variable, by);
    substitute(sheet, variable, 1, others, by.offset, error);
}

void sheet_eliminate(Sheet *sheet, int variable, int row) {
    SheetRow *stored = &sheet->row[row];
    const double pivot = sheet_coefficient(sheet, row, variable);
    sheet_set_coefficient(sheet, row, variable, 0);
    const SparseRow others = sheet_entries(sheet, row);
    const Elimination step = {.variable = variable,
                              .coefficient = pivot,
                              .row_lower = stored->lower,
                              .row_upper = stored->upper,
                              .expression = stored->expression};
    record(sheet, step, others);
    if (others.count == 1) {
        note_replacement(sheet, variable,
                         (Replacement){others.index[0], -others.value[0] / pivot, stored->lower / pivot});
    }
    stored->objective_weight -= sheet->column[variable].cost / pivot;
    stored->has_new_multiplier = true;
    substitute(sheet, variable, pivot, others, stored->lower, 0);
    stored->lower = subtract(stored->lower, pivot * (pivot > 0 ? sheet->upper : sheet->lower)[variable]);
    stored->upper = subtract(stored->upper, pivot * (pivot > 0 ? sheet->lower : sheet->upper)[variable]);
}

void sheet_remove_with_rows(Sheet *sheet, int variable) {
    SheetColumn *column = &sheet->column[variable];
    const int *rows = sheet_rows_of(sheet, variable);
    for (int r = 0, count = column->size; r < count; r++) {
        const Elimination step = {.variable = variable,
                                  .coefficient = sheet_coefficient(sheet, rows[r], variable),
                                  .row_lower = sheet->row[rows[r]].lower,
                                  .row_upper = sheet->row[rows[r]].upper,
                                  .expression = NO_NODE};
        record(sheet, step, sheet_entries(sheet, rows[r]));
        sheet_remove_row(sheet, rows[r]);
    }
    *column = (SheetColumn){.integer = column->integer, .removed = true};
}

static void add_term(Activity *activity, double least, double most) {
    if (isinf(least)) {
        activity->unbounded_below++;
    } else {
        activity->least += least;
        activity->rounding += fabs(least);
    }
    if (isinf(most)) {
        activity->unbounded_above++;
    } else {
        activity->most += most;
        activity->rounding += fabs(most);
    }
}

Activity sheet_activity(Sheet *sheet, int row, const double *lower, const double *upper) {
    const SparseRow entries = sheet_entries(sheet, row);
    Activity activity = {0};
    add_term(&activity, sheet->row[row].expression_least, sheet->row[row].expression_most);
    for (int k = 0; k < entries.count; k++) {
        const double at_lower = entries.value[k] * lower[entries.index[k]];
        const double at_upper = entries.value[k] * upper[entries.index[k]];
        add_term(&activity, smaller(at_lower, at_upper), larger(at_lower, at_upper));
    }
    activity.rounding *= DBL_EPSILON * (entries.count + 1);
    return activity;
}
