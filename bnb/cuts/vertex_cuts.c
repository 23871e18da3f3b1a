#include "bnb/cuts/vertex_cuts.h"

#include "base/error.h"
#include "base/numeric.h"
#include "nlp/lp/lp_cuts.h"

static const int MOST_GOMORY_CUTS = 100;

void vertex_cuts_destroy(VertexCuts *vertex) {
    lp_free(vertex->lp);
    vertex->lp = NULL;
}

static void load_row(Lp *lp, int place, const Relaxation *relaxation, int row) {
    lp_set_row(lp, place, sparse_row(&relaxation->rows, row));
    lp_set_row_bounds(lp, place, relaxation->row_lower[row], relaxation->row_upper[row]);
}

static pollard_code set_up(VertexCuts *vertex, const Relaxation *relaxation) {
    const Model *model = relaxation->model;
    TRY(lp_create(&vertex->lp));
    lp_add_columns(vertex->lp, model->variables);
    lp_add_rows(vertex->lp, model->rows);
    for (int j = 0; j < model->variables; j++) {
        lp_set_column_bounds(vertex->lp, j, relaxation->lower[j], relaxation->upper[j]);
        if (model->integer[j]) lp_set_integer(vertex->lp, j);
    }
    for (int i = 0; i < model->rows; i++) load_row(vertex->lp, i, relaxation, i);
    return POLLARD_OK;
}

/* Loads the costs, the tangents and the cuts. */
static pollard_code update(Lp *lp, CutPool *pool) {
    const Relaxation *relaxation = pool->relaxation;
    const Model *model = relaxation->model;
    bool *is_cut = ARENA_NEW(&pool->arena, bool, lp_rows(lp));
    if (!is_cut) return fail_memory();
    for (int i = model->rows; i < lp_rows(lp); i++) is_cut[i] = true;
    lp_remove_rows(lp, is_cut);
    lp_add_rows(lp, relaxation->rows.rows - model->rows);
    for (int i = 0; i < relaxation->rows.rows; i++) {
        if (i >= model->rows || model->row_is_nonlinear[i]) load_row(lp, i, relaxation, i);
    }
    for (int j = 0; j < model->variables; j++) lp_set_cost(lp, j, relaxation->gradient[j]);
    return POLLARD_OK;
}

static void take_cut(void *pool, SparseRow row, double upper) {
    pool_offer(pool, row, upper);
}

static pollard_code separate(VertexCuts *vertex, CutPool *pool, const bool *working_set) {
    const Relaxation *relaxation = pool->relaxation;
    Limits *limits = pool->request->limits;
    if (!vertex->lp) TRY(set_up(vertex, relaxation));
    TRY(update(vertex->lp, pool));
    lp_set_basis(vertex->lp, working_set, relaxation->x, relaxation->activity);
    LpStatus status = LP_UNSOLVED;
    TRY(lp_solve(vertex->lp, limits, &status));
    vertex->given_up = status == LP_UNSOLVED;
    if (status != LP_OPTIMAL || limits_reached(limits)) return POLLARD_OK;
    return lp_gomory_cuts(vertex->lp, MOST_GOMORY_CUTS, take_cut, pool);
}

pollard_code vertex_cuts_separate(VertexCuts *vertex, CutPool *pool, const bool *working_set) {
    if (vertex->given_up) return POLLARD_OK;
    const pollard_code code = separate(vertex, pool, working_set);
    vertex->given_up |= code != POLLARD_OK;
    return code == POLLARD_ERROR_MEMORY ? code : POLLARD_OK;
}
