/* A tangent  c'x <= b  of a convex row holds everywhere. If c'x is at most m < b whenever the literal `off` holds, then
 *     c'x <= b - (b - m) * off.
 * With the tangent taken at  x_off + (x - x_off) / (1 - off),  where the point would be if it were wholly switched on,
 * this is the perspective cut of Frangioni and Gentile. It is valid whatever point is chosen. */
#include "base/numeric.h"
#include "bnb/cuts/separators.h"

#include <float.h>

/* One evaluation serves all rows that share no nonlinear variable, and a round makes at most this many. */
enum { MOST_EVALUATIONS = 8, MOST_SWITCHES_PER_ROW = 4, LONGEST_ROW = 64 };
static const double SWITCHED_OFF_WIDTH = 1e-9;

typedef struct {
    int row, off;
    int batch; /* the evaluation that serves it, from 1; 0 until it has one */
} Switch;

typedef struct {
    CutPool *pool;
    const Relaxation *relaxation;
    const Implications *implications;
    Switch *switches;
    int count, capacity;
    int *batch_of; /* per variable: the last batch that moved it */
    double *point, *activity, *gradient;
    Sparse jacobian;
} Perspectives;

static void add_switch(Perspectives *work, int first, Switch found) {
    for (int k = first; k < work->count; k++) {
        if (work->switches[k].off == found.off) return;
    }
    if (work->count - first < MOST_SWITCHES_PER_ROW &&
        ARENA_RESERVE(&work->pool->arena, work->switches, work->capacity, work->count + 1)) {
        work->switches[work->count++] = found;
    }
}

/* A switch of a row is a fractional literal that fixes one of its continuous variables. */
static void find_switches(Perspectives *work, int row) {
    const Relaxation *relaxation = work->relaxation;
    const Implications *implications = work->implications;
    const SparseRow entries = sparse_row(&relaxation->rows, row);
    if (entries.count > LONGEST_ROW || (isinf(relaxation->row_lower[row]) && isinf(relaxation->row_upper[row]))) return;
    const int first = work->count;
    for (int k = 0; k < entries.count; k++) {
        const int j = entries.index[k];
        if (relaxation->model->integer[j]) continue;
        for (int p = implications->start[j]; p < implications->start[j + 1]; p++) {
            const Implication implication = implications->list[p];
            if (implication.upper - implication.lower <= SWITCHED_OFF_WIDTH &&
                relaxation_is_fractional(relaxation, literal_binary(implication.literal))) {
                add_switch(work, first, (Switch){row, implication.literal, 0});
            }
        }
    }
}

static double convex_sign(const Relaxation *relaxation, int row) {
    return isfinite(relaxation->row_upper[row]) ? 1 : -1;
}

/* Moves the row's variables of the point, unless another row of this batch has them. */
static bool join_batch(Perspectives *work, Switch *which, int batch) {
    const Relaxation *relaxation = work->relaxation;
    const SparseRow entries = sparse_row(&relaxation->rows, which->row);
    const bool *nonlinear = relaxation->model->variable_is_nonlinear;
    for (int k = 0; k < entries.count; k++) {
        if (nonlinear[entries.index[k]] && work->batch_of[entries.index[k]] == batch) return false;
    }
    const double on = 1 - literal_truth(which->off, relaxation->x);
    for (int k = 0; k < entries.count; k++) {
        const int j = entries.index[k];
        if (!nonlinear[j]) continue;
        work->batch_of[j] = batch;
        const Implication when_off = implications_find(work->implications, which->off, j);
        const Implication when_on = implications_find(work->implications, literal_opposite(which->off), j);
        const double rest =
            convex_sign(relaxation, which->row) * entries.value[k] > 0 ? when_off.upper : when_off.lower;
        const double moved = clamp(rest + (relaxation->x[j] - rest) / on, when_on.lower, when_on.upper);
        if (isfinite(rest) && moved != relaxation->x[j]) work->point[j] = moved;
    }
    which->batch = batch;
    return true;
}

static void offer_cut(Perspectives *work, Switch which) {
    const SparseRow tangent = sparse_row(&work->jacobian, which.row);
    const double sign = convex_sign(work->relaxation, which.row);
    double lower = 0;
    double upper = 0;
    tangent_bounds(work->relaxation->model, which.row, tangent, work->point, work->activity[which.row], &lower, &upper);
    const double bound = sign > 0 ? upper : -lower;
    int index[LONGEST_ROW + 1];
    double value[LONGEST_ROW + 1];
    int count = 0;
    double own = 0; /* the binary's coefficient */
    double most = 0;
    for (int k = 0; k < tangent.count; k++) {
        const double coefficient = sign * tangent.value[k];
        if (tangent.index[k] == literal_binary(which.off)) own = coefficient;
        if (tangent.index[k] == literal_binary(which.off) || coefficient == 0) continue;
        const Implication when_off = implications_find(work->implications, which.off, tangent.index[k]);
        const double term = coefficient * (coefficient > 0 ? when_off.upper : when_off.lower);
        most += term + LONGEST_ROW * DBL_EPSILON * fabs(term);
        index[count] = tangent.index[k];
        value[count++] = coefficient;
    }
    const bool off_is_one = literal_value(which.off) == 1;
    if (!(most < (off_is_one ? bound - own : bound))) return;
    index[count] = literal_binary(which.off);
    value[count++] = off_is_one ? bound - most : (own - bound) + most;
    pool_offer(work->pool, (SparseRow){count, index, value}, off_is_one ? bound : most);
}

/* Returns false if no switch was left. */
static bool run_batch(Perspectives *work, Evaluator *evaluator, int batch) {
    vector_copy(work->point, work->relaxation->tangent_point, work->relaxation->model->variables);
    bool any = false;
    for (int k = 0; k < work->count; k++)
        any |= work->switches[k].batch == 0 && join_batch(work, &work->switches[k], batch);
    double objective = 0;
    if (any && evaluator_values(evaluator, work->point, &objective, work->activity) == EVALUATION_OK &&
        evaluator_gradients(evaluator, work->gradient, work->jacobian.value) == EVALUATION_OK) {
        for (int k = 0; k < work->count; k++) {
            if (work->switches[k].batch == batch) offer_cut(work, work->switches[k]);
        }
    }
    return any;
}

void separate_perspectives(CutPool *pool, const Implications *implications, Evaluator *evaluator) {
    const Model *model = pool->relaxation->model;
    Perspectives work = {.pool = pool, .relaxation = pool->relaxation, .implications = implications};
    for (int k = 0; k < model->nonlinear_row_count; k++) find_switches(&work, model->nonlinear_rows[k]);
    if (work.count == 0) return;
    work.batch_of = ARENA_NEW(&pool->arena, int, model->variables);
    work.point = ARENA_NEW(&pool->arena, double, model->variables);
    work.gradient = ARENA_NEW(&pool->arena, double, model->variables);
    work.activity = ARENA_NEW(&pool->arena, double, model->rows);
    sparse_copy(&pool->arena, &work.jacobian, &model->linear);
    for (int batch = 1; batch <= MOST_EVALUATIONS && !pool->arena.failed; batch++) {
        if (limits_reached(pool->request->limits) || !run_batch(&work, evaluator, batch)) break;
    }
}
