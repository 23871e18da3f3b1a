/* glpk.h declares the generator only on request. */
#define GLP_UNDOC 1

#include "nlp/lp/lp_cuts.h"

#include "nlp/lp/glpk_guard.h"

typedef struct {
    int most_cuts;
    LpCutSink sink;
    void *data;
} Generation;

static void mark_integer(Lp *lp, void *column) {
    glp_set_col_kind(lp->problem, *(int *)column + 1, GLP_IV);
}

void lp_set_integer(Lp *lp, int column) {
    guard_run(lp, mark_integer, &column);
}

/* Hands over  sign * (the row in the Lp's scratch) <= sign * bound. */
static void deliver(Lp *lp, const Generation *generation, int count, double sign, double bound) {
    for (int k = 1; k <= count; k++) {
        lp->index[k]--;
        lp->value[k] *= sign;
    }
    generation->sink(generation->data, (SparseRow){count, lp->index + 1, lp->value + 1}, sign * bound);
}

static void generate(Lp *lp, void *data) {
    const Generation *generation = data;
    if (!glp_bf_exists(lp->problem) && glp_factorize(lp->problem) != 0) return;
    glp_prob *pool = glp_create_prob();
    glp_add_cols(pool, lp->columns);
    glp_gmi_gen(lp->problem, pool, generation->most_cuts);
    for (int i = 1; i <= glp_get_num_rows(pool); i++) {
        const int count = glp_get_mat_row(pool, i, lp->index, lp->value);
        if (glp_get_row_type(pool, i) == GLP_UP) deliver(lp, generation, count, 1, glp_get_row_ub(pool, i));
        if (glp_get_row_type(pool, i) == GLP_LO) deliver(lp, generation, count, -1, glp_get_row_lb(pool, i));
    }
    glp_delete_prob(pool);
}

pollard_code lp_gomory_cuts(Lp *lp, int most_cuts, LpCutSink sink, void *data) {
    Generation generation = {most_cuts, sink, data};
    if (lp->rows > 0 && lp->columns > 0) guard_run(lp, generate, &generation);
    return lp->fault;
}
