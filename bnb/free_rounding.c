#include "bnb/free_rounding.h"

#include "base/error.h"
#include "base/numeric.h"

/* Every way to round a group is tried, so a larger one is split into its members. */
enum { LARGEST_GROUP = 4, LARGEST_CHOICE = 32 };
static const double INTEGER_TOLERANCE = 1e-6;
/* A row may be left this far outside its bounds. */
static const double ROW_TOLERANCE = 1e-8;

static void add_member(FreeRounding *rounding, bool *is_free, int variable) {
    is_free[variable] = false;
    rounding->members[rounding->member_count++] = variable;
}

static void add_group(FreeRounding *rounding, int first, int count, bool is_choice) {
    rounding->groups[rounding->group_count++] = (RoundingGroup){first, count, is_choice};
}

static void take_if_choice(FreeRounding *rounding, bool *is_free, int i) {
    const Model *model = rounding->model;
    const SparseRow row = sparse_row(&model->linear, i);
    if (model->row_lower[i] != model->row_upper[i] || row.count > LARGEST_CHOICE || row.count < 2) return;
    for (int k = 0; k < row.count; k++) {
        if (!is_free[row.index[k]] || row.value[k] != model->row_lower[i]) return;
    }
    add_group(rounding, rounding->member_count, row.count, true);
    for (int k = 0; k < row.count; k++) add_member(rounding, is_free, row.index[k]);
}

/* Takes the integers that rows connect with this one. */
static void take_neighbours(FreeRounding *rounding, bool *is_free, bool *row_is_done, int variable) {
    const int first = rounding->member_count;
    add_member(rounding, is_free, variable);
    for (int next = first; next < rounding->member_count; next++) {
        const SparseRow column = sparse_row(&rounding->columns, rounding->members[next]);
        for (int r = 0; r < column.count; r++) {
            if (row_is_done[column.index[r]]) continue;
            row_is_done[column.index[r]] = true;
            const SparseRow row = sparse_row(&rounding->model->linear, column.index[r]);
            for (int k = 0; k < row.count; k++) {
                if (is_free[row.index[k]]) add_member(rounding, is_free, row.index[k]);
            }
        }
    }
    const int count = rounding->member_count - first;
    const int size = count <= LARGEST_GROUP ? count : 1;
    for (int k = 0; k < count; k += size) add_group(rounding, first + k, size, false);
}

pollard_code free_rounding_create(FreeRounding *rounding, const Model *model) {
    *rounding = (FreeRounding){.model = model};
    Arena *arena = &rounding->arena;
    rounding->groups = ARENA_NEW(arena, RoundingGroup, model->integers);
    rounding->members = ARENA_NEW(arena, int, model->integers);
    rounding->activity = ARENA_NEW(arena, double, model->rows);
    rounding->change = ARENA_NEW(arena, double, model->rows);
    rounding->trial = ARENA_NEW(arena, double, LARGEST_CHOICE);
    bool *is_free = ARENA_NEW(arena, bool, model->variables);
    bool *row_is_done = ARENA_NEW(arena, bool, model->rows);
    if (arena->failed || !sparse_transpose(arena, &rounding->columns, &model->linear, NULL)) return fail_memory();
    for (int j = 0; j < model->variables; j++) is_free[j] = model->integer[j] && !model->variable_is_nonlinear[j];
    for (int i = 0; i < model->rows; i++) take_if_choice(rounding, is_free, i);
    for (int j = 0; j < model->variables; j++) {
        if (is_free[j]) take_neighbours(rounding, is_free, row_is_done, j);
    }
    return POLLARD_OK;
}

void free_rounding_destroy(FreeRounding *rounding) {
    arena_free(&rounding->arena);
}

typedef struct {
    const int *members;
    int count;
    const double *lower, *upper;
    double *x;
} Attempt;

static bool is_fractional(const Attempt *attempt) {
    for (int k = 0; k < attempt->count; k++) {
        const double value = attempt->x[attempt->members[k]];
        if (fabs(value - rint(value)) > INTEGER_TOLERANCE) return true;
    }
    return false;
}

/* Writes one way to round into `trial`. For a choice `way` is the member that is 1; otherwise it has a bit for each
 * that takes its second nearest value. Returns false if that leaves the box or costs something. */
static bool propose(FreeRounding *rounding, const Attempt *attempt, bool is_choice, unsigned way) {
    double cost = 0;
    for (unsigned k = 0; k < (unsigned)attempt->count; k++) {
        const int j = attempt->members[k];
        const double nearest = rint(attempt->x[j]);
        const double second = attempt->x[j] < nearest || nearest >= attempt->upper[j] ? nearest - 1 : nearest + 1;
        const double rounded = (way >> k) & 1U ? second : nearest;
        const double value = is_choice ? k == way : rounded;
        if (value < attempt->lower[j] || value > attempt->upper[j]) return false;
        rounding->trial[k] = value;
        cost += rounding->model->cost[j] * (value - attempt->x[j]);
    }
    return cost <= 0;
}

static void add_changes(const FreeRounding *rounding, const Attempt *attempt, double *activity) {
    for (int k = 0; k < attempt->count; k++) {
        const int j = attempt->members[k];
        if (rounding->trial[k] != attempt->x[j])
            sparse_add(activity, rounding->trial[k] - attempt->x[j], sparse_row(&rounding->columns, j));
    }
}

/* A row that the point violates may stay as violated. */
static bool keeps_rows(FreeRounding *rounding, const Attempt *attempt) {
    const Model *model = rounding->model;
    add_changes(rounding, attempt, rounding->change);
    bool kept = true;
    for (int k = 0; k < attempt->count; k++) {
        if (rounding->trial[k] == attempt->x[attempt->members[k]]) continue;
        const SparseRow column = sparse_row(&rounding->columns, attempt->members[k]);
        for (int r = 0; r < column.count; r++) {
            const int i = column.index[r];
            const double change = rounding->change[i];
            const double room =
                change > 0 ? model->row_upper[i] - rounding->activity[i] : rounding->activity[i] - model->row_lower[i];
            kept &= fabs(change) <= larger(room, 0) + ROW_TOLERANCE;
            rounding->change[i] = 0;
        }
    }
    return kept;
}

static void round_group(FreeRounding *rounding, const Attempt *attempt, bool is_choice) {
    const unsigned ways = is_choice ? (unsigned)attempt->count : 1U << (unsigned)attempt->count;
    for (unsigned way = 0; way < ways; way++) {
        if (!propose(rounding, attempt, is_choice, way) || !keeps_rows(rounding, attempt)) continue;
        add_changes(rounding, attempt, rounding->activity);
        for (int k = 0; k < attempt->count; k++) attempt->x[attempt->members[k]] = rounding->trial[k];
        return;
    }
}

void free_rounding_apply(FreeRounding *rounding, const double *activity, const double *lower, const double *upper,
                         double *x) {
    vector_copy(rounding->activity, activity, rounding->model->rows);
    for (int g = 0; g < rounding->group_count; g++) {
        const RoundingGroup group = rounding->groups[g];
        const Attempt attempt = {rounding->members + group.first, group.count, lower, upper, x};
        if (is_fractional(&attempt)) round_group(rounding, &attempt, group.is_choice);
    }
}
