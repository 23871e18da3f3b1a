/* glpk.h declares the generators only on request. */
#define GLP_UNDOC 1

#include "nlp/lp/lp_cuts.h"

#include "nlp/lp/glpk_guard.h"

typedef struct {
    LpCutFamily family;
    int most_gomory_cuts;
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

static void generate_clique(Lp *lp, const Generation *generation) {
    glp_cfg *conflicts = glp_cfg_init(lp->problem);
    if (!conflicts) return;
    const int count = glp_clq_cut(lp->problem, conflicts, lp->index, lp->value);
    glp_cfg_free(conflicts);
    if (count > 0) deliver(lp, generation, count, 1, lp->value[0]);
}

static void fill_pool(Lp *lp, const Generation *generation, glp_prob *pool) {
    if (generation->family == LP_CUTS_GOMORY) {
        if (glp_bf_exists(lp->problem) || glp_factorize(lp->problem) == 0) {
            glp_gmi_gen(lp->problem, pool, generation->most_gomory_cuts);
        }
    } else if (generation->family == LP_CUTS_MIR) {
        glp_mir *mir = glp_mir_init(lp->problem);
        glp_mir_gen(lp->problem, mir, pool);
        glp_mir_free(mir);
    } else {
        glp_cov *cover = glp_cov_init(lp->problem);
        if (!cover) return;
        glp_cov_gen1(lp->problem, cover, pool);
        glp_cov_free(cover);
    }
}

static void generate(Lp *lp, void *data) {
    const Generation *generation = data;
    if (generation->family == LP_CUTS_CLIQUE) {
        generate_clique(lp, generation);
        return;
    }
    glp_prob *pool = glp_create_prob();
    glp_add_cols(pool, lp->columns);
    fill_pool(lp, generation, pool);
    for (int i = 1; i <= glp_get_num_rows(pool); i++) {
        const int count = glp_get_mat_row(pool, i, lp->index, lp->value);
        if (glp_get_row_type(pool, i) == GLP_UP) deliver(lp, generation, count, 1, glp_get_row_ub(pool, i));
        if (glp_get_row_type(pool, i) == GLP_LO) deliver(lp, generation, count, -1, glp_get_row_lb(pool, i));
    }
    glp_delete_prob(pool);
}

pollard_code lp_generate_cuts(Lp *lp, LpCutFamily family, int most_gomory_cuts, LpCutSink sink, void *data) {
    Generation generation = {family, most_gomory_cuts, sink, data};
    if (lp->rows > 0 && lp->columns > 0) guard_run(lp, generate, &generation);
    return lp->fault;
}
