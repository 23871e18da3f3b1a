/* Whether the whole model is convex. A bound on the wrong side of a curved row does no harm if it can never be broken,
 * or if a variable can always restore it at no cost, as t does in: minimise t subject to t = f(x). */
#include "model/curvature/shape.h"

/* Equations that define the objective through each other are followed this deep. */
enum { MOST_PASSES = 16 };
/* So many variables of a row are tried against their bounds in one pass. */
enum { MOST_CANDIDATES = 8 };

typedef enum { SIDE_UPPER, SIDE_LOWER, SIDES } RowSide;

typedef struct {
    const Model *model;
    const Interval *range;
    bool (*binds)[SIDES]; /* by row */
    int (*locks)[SIDES];  /* by variable: what may go wrong if it moves up, and if it moves down */
    bool *opaque;         /* rows with callback terms */
} Judge;

static double sign_of(RowSide side) {
    return side == SIDE_UPPER ? 1 : -1;
}

/* The direction in which a variable with this coefficient moves the row towards that side. */
static RowSide direction_towards(RowSide side, double coefficient) {
    return coefficient > 0 ? side : 1 - side;
}

static void set_binding(Judge *judge, int row, RowSide side, bool binds) {
    const SparseRow terms = sparse_row(&judge->model->linear, row);
    judge->binds[row][side] = binds;
    for (int k = 0; k < terms.count; k++)
        judge->locks[terms.index[k]][direction_towards(side, terms.value[k])] += binds ? 1 : -1;
}

/* Whether the row stays within that side on the whole box, given that the variable of term `pinned`, if there is one,
 * is at the bound that takes the row farthest from that side. */
static bool always_within(const Judge *judge, int row, RowSide side, int pinned) {
    const Model *model = judge->model;
    const SparseRow terms = sparse_row(&model->linear, row);
    const double sign = -sign_of(side);
    const int node = model->row_expression[row];
    double least = node == NO_NODE ? 0 : smaller(sign * judge->range[node].lower, sign * judge->range[node].upper);
    for (int k = 0; k < terms.count; k++) {
        const double coefficient = sign * terms.value[k];
        if (coefficient == 0) continue;
        const double bound = ((coefficient > 0) != (k == pinned) ? model->lower : model->upper)[terms.index[k]];
        if (k == pinned && isinf(bound)) return true;
        least = add_product_down(least, coefficient, bound);
    }
    return !judge->opaque[row] && least >= sign * (side == SIDE_UPPER ? model->row_upper : model->row_lower)[row];
}

/* A variable that can always bring the row back to that side, harming nothing but the row's other side; or -1. */
static int find_restorer(const Judge *judge, int row, RowSide side) {
    const SparseRow terms = sparse_row(&judge->model->linear, row);
    for (int k = 0, candidates = 0; k < terms.count && candidates < MOST_CANDIDATES; k++) {
        if (judge->locks[terms.index[k]][direction_towards(1 - side, terms.value[k])] != judge->binds[row][1 - side])
            continue;
        if (always_within(judge, row, side, k)) return terms.index[k];
        candidates++;
    }
    return -1;
}

static void count_locks(Judge *judge) {
    const Model *model = judge->model;
    enum { IMMOVABLE = 2 }; /* more than one row accounts for */
    for (int j = 0; j < model->variables; j++) {
        const bool fixed = model->integer[j] || model->variable_is_nonlinear[j];
        judge->locks[j][SIDE_UPPER] = fixed || model->cost[j] > 0 ? IMMOVABLE : 0;
        judge->locks[j][SIDE_LOWER] = fixed || model->cost[j] < 0 ? IMMOVABLE : 0;
    }
    for (int k = 0; k < sparse_entries(&model->sos); k++) {
        judge->locks[model->sos.index[k]][SIDE_UPPER] = judge->locks[model->sos.index[k]][SIDE_LOWER] = IMMOVABLE;
    }
    for (int i = 0; i < model->rows; i++) {
        if (model->row_upper[i] < INFINITY) set_binding(judge, i, SIDE_UPPER, true);
        if (model->row_lower[i] > -INFINITY) set_binding(judge, i, SIDE_LOWER, true);
    }
}

static bool bends_right(const Model *model, int row, RowSide side) {
    return is_convex(curvature_scaled(model->row_curvature[row], sign_of(side)));
}

/* Drops the sides that can be restored. They can be, in the reverse order, since none harms a side dropped later. */
static void drop_restorable_sides(Judge *judge, Model *model) {
    bool changed = true;
    for (int pass = 0; pass < MOST_PASSES && changed; pass++) {
        changed = false;
        for (int i = 0; i < model->rows; i++) {
            for (RowSide side = SIDE_UPPER; side < SIDES; side++) {
                if (!judge->binds[i][side] || !judge->binds[i][1 - side] || !bends_right(model, i, 1 - side)) continue;
                const int variable = find_restorer(judge, i, side);
                if (variable < 0) continue;
                const bool rises = sign_of(side) * model->linear.value[sparse_find(&model->linear, i, variable)] < 0;
                model->restorers[model->restorer_count++] = (Restorer){i, variable, rises};
                set_binding(judge, i, side, false);
                changed = true;
            }
        }
    }
}

/* The first row with a side that binds and bends the wrong way, or the number of rows. A row of unknown curvature
 * counts even without such a side, since its domain may not be convex. */
static int first_unproved_row(const Judge *judge) {
    const Model *model = judge->model;
    for (int k = 0; k < model->nonlinear_row_count; k++) {
        const int row = model->nonlinear_rows[k];
        if (model->row_curvature[row] == CURVATURE_UNKNOWN) return row;
        for (RowSide side = SIDE_UPPER; side < SIDES; side++) {
            if (judge->binds[row][side] && !bends_right(model, row, side) && !always_within(judge, row, side, -1))
                return row;
        }
    }
    return model->rows;
}

pollard_code judge_model(Model *model, const Interval *range, Arena *scratch) {
    Judge judge = {model, range, arena_allocate(scratch, (size_t)model->rows, sizeof *judge.binds),
                   arena_allocate(scratch, (size_t)model->variables, sizeof *judge.locks),
                   ARENA_NEW(scratch, bool, model->rows)};
    if (scratch->failed) return fail_memory();
    for (int term = 0; term < model->callbacks.variables.rows; term++) {
        if (model->callbacks.row[term] != POLLARD_OBJECTIVE) judge.opaque[model->callbacks.row[term]] = true;
    }
    count_locks(&judge);
    if (first_unproved_row(&judge) < model->rows) {
        model->restorers = ARENA_NEW(&model->arena, Restorer, model->rows);
        if (!model->restorers) return fail_memory();
        drop_restorable_sides(&judge, model);
    }
    const int row = first_unproved_row(&judge);
    model->convex = row == model->rows && is_convex(model->objective_curvature);
    model->unproved_row = row < model->rows ? row : POLLARD_OBJECTIVE;
    return POLLARD_OK;
}
