#include "nlp/lp/lp.h"

#include "base/error.h"
#include "base/numeric.h"
#include "nlp/lp/glpk_guard.h"

#include <stdlib.h>

/* GLPK has no callback in its simplex method, so a solve runs in slices of about this many matrix entries visited. */
static const double SLICE_WORK = 1e7;
static const double FEWEST_SLICE_PIVOTS = 20;
/* An attempt that takes more pivots than this per row and column is cycling. */
static const long PIVOTS_PER_DIMENSION = 10;
static const long SPARE_PIVOTS = 1000;

pollard_code lp_create(Lp **lp) {
    *lp = calloc(1, sizeof **lp);
    if (!*lp) return fail_memory();
    guard_open(*lp);
    const pollard_code code = (*lp)->fault;
    if (code != POLLARD_OK) {
        lp_free(*lp);
        *lp = NULL;
    }
    return code;
}

void lp_free(Lp *lp) {
    if (!lp) return;
    guard_close(lp);
    arena_free(&lp->arena);
    free(lp);
}

int lp_rows(const Lp *lp) {
    return lp->rows;
}

int lp_columns(const Lp *lp) {
    return lp->columns;
}

static void refuse(Lp *lp, const char *what) {
    lp->fault = FAIL(POLLARD_ERROR_ARGUMENT, "a linear program was given %s", what);
}

static void grow_problem(Lp *lp, void *data) {
    (void)data;
    const int rows = lp->rows - glp_get_num_rows(lp->problem);
    const int columns = lp->columns - glp_get_num_cols(lp->problem);
    if (rows > 0) glp_add_rows(lp->problem, rows);
    if (columns > 0) glp_add_cols(lp->problem, columns);
}

static void grow(Lp *lp, int rows, int columns) {
    lp->rows += rows;
    lp->columns += columns;
    const size_t room = (size_t)lp->rows + (size_t)lp->columns + 1;
    if (!ARENA_RESERVE(&lp->arena, lp->index, lp->index_capacity, room) ||
        !ARENA_RESERVE(&lp->arena, lp->value, lp->value_capacity, room)) {
        lp->fault = fail_memory();
    }
    guard_run(lp, grow_problem, NULL);
}

void lp_add_columns(Lp *lp, int count) {
    grow(lp, 0, count);
}

void lp_add_rows(Lp *lp, int count) {
    grow(lp, count, 0);
}

static void delete_listed_rows(Lp *lp, void *count) {
    glp_del_rows(lp->problem, *(int *)count, lp->index);
}

void lp_remove_rows(Lp *lp, const bool *doomed) {
    const bool usable = guard_is_usable(lp);
    int count = 0;
    for (int i = 0; i < lp->rows; i++) {
        count += doomed[i];
        if (doomed[i] && usable) lp->index[count] = i + 1;
    }
    lp->rows -= count;
    if (count > 0) guard_run(lp, delete_listed_rows, &count);
}

/* GLPK's type for these bounds, or 0 after a fault. */
static int bound_type(Lp *lp, double lower, double upper) {
    if (!guard_is_usable(lp)) return 0;
    if (!(lower <= upper) || lower == INFINITY || upper == -INFINITY) {
        refuse(lp, "bounds that no number meets");
        return 0;
    }
    if (lower == -INFINITY) return upper == INFINITY ? GLP_FR : GLP_UP;
    if (upper == INFINITY) return GLP_LO;
    return lower == upper ? GLP_FX : GLP_DB;
}

static bool is_in_range(Lp *lp, int index, int count) {
    if (index < 0 || index >= count) refuse(lp, "an index out of range");
    return lp->fault == POLLARD_OK;
}

/* With their arguments checked, the next three GLPK calls cannot fail, and are too frequent to guard. */
void lp_set_column_bounds(Lp *lp, int column, double lower, double upper) {
    const int type = bound_type(lp, lower, upper);
    if (type != 0 && is_in_range(lp, column, lp->columns))
        glp_set_col_bnds(lp->problem, column + 1, type, lower, upper);
}

void lp_set_row_bounds(Lp *lp, int row, double lower, double upper) {
    const int type = bound_type(lp, lower, upper);
    if (type != 0 && is_in_range(lp, row, lp->rows)) glp_set_row_bnds(lp->problem, row + 1, type, lower, upper);
}

void lp_set_cost(Lp *lp, int column, double cost) {
    if (!guard_is_usable(lp)) return;
    if (!isfinite(cost)) refuse(lp, "a cost that is not finite");
    if (is_in_range(lp, column, lp->columns)) glp_set_obj_coef(lp->problem, column + 1, cost);
}

typedef struct {
    int row, count;
} ListedRow;

static void load_listed_row(Lp *lp, void *data) {
    const ListedRow *listed = data;
    glp_set_mat_row(lp->problem, listed->row + 1, listed->count, lp->index, lp->value);
}

void lp_set_row(Lp *lp, int row, SparseRow entries) {
    if (!guard_is_usable(lp) || !is_in_range(lp, entries.count, lp->columns + 1)) return;
    ListedRow listed = {row, 0};
    for (int k = 0; k < entries.count; k++) {
        if (!isfinite(entries.value[k])) refuse(lp, "a coefficient that is not finite");
        if (entries.value[k] == 0) continue;
        lp->index[++listed.count] = entries.index[k] + 1;
        lp->value[listed.count] = entries.value[k];
    }
    guard_run(lp, load_listed_row, &listed);
}

/* GLPK replaces a nonbasic status by one that the bounds allow. */
static int basis_status(bool nonbasic, double value, double lower, double upper) {
    return !nonbasic ? GLP_BS : value - lower <= upper - value ? GLP_NL : GLP_NU;
}

void lp_set_basis(Lp *lp, const bool *nonbasic, const double *x, const double *activity) {
    if (!guard_is_usable(lp)) return;
    glp_prob *problem = lp->problem;
    for (int j = 1; j <= lp->columns; j++) {
        glp_set_col_stat(
            problem, j,
            basis_status(nonbasic[j - 1], x[j - 1], glp_get_col_lb(problem, j), glp_get_col_ub(problem, j)));
    }
    for (int i = 1; i <= lp->rows; i++) {
        glp_set_row_stat(problem, i,
                         basis_status(nonbasic[lp->columns + i - 1], activity[i - 1], glp_get_row_lb(problem, i),
                                      glp_get_row_ub(problem, i)));
    }
}

typedef struct {
    glp_smcp settings;
    bool from_scratch;
    int outcome;
} Slice;

/* New row entries can empty a basic column. GLPK then fails an assertion, instead of calling the basis singular. */
static bool has_empty_basic_column(const Lp *lp) {
    if (glp_bf_exists(lp->problem)) return false;
    for (int j = 1; j <= lp->columns; j++) {
        if (glp_get_col_stat(lp->problem, j) == GLP_BS && glp_get_mat_col(lp->problem, j, NULL, NULL) == 0) return true;
    }
    return false;
}

static void run_slice(Lp *lp, void *data) {
    Slice *slice = data;
    if (slice->from_scratch || has_empty_basic_column(lp)) glp_std_basis(lp->problem);
    glp_set_it_cnt(lp->problem, 0);
    slice->outcome = glp_simplex(lp->problem, &slice->settings);
    slice->from_scratch = false;
}

static LpStatus final_status(const Lp *lp) {
    switch (glp_get_status(lp->problem)) {
    case GLP_OPT: return isfinite(glp_get_obj_val(lp->problem)) ? LP_OPTIMAL : LP_UNSOLVED;
    case GLP_NOFEAS: return LP_INFEASIBLE;
    case GLP_UNBND: return LP_UNBOUNDED;
    default: return LP_UNSOLVED;
    }
}

static LpStatus attempt(Lp *lp, int method, bool from_scratch, Limits *limits) {
    if (!guard_is_usable(lp)) return LP_UNSOLVED;
    const long dimension = (long)lp->rows + lp->columns;
    const long pivot_limit = PIVOTS_PER_DIMENSION * dimension + SPARE_PIVOTS;
    const double pivot_work = 1 + glp_get_num_nz(lp->problem) + 4 * (double)dimension;
    Slice slice = {.from_scratch = from_scratch};
    glp_init_smcp(&slice.settings);
    slice.settings.msg_lev = GLP_MSG_OFF;
    slice.settings.meth = method;
    slice.settings.it_lim = (int)clamp(SLICE_WORK / pivot_work, FEWEST_SLICE_PIVOTS, (double)pivot_limit);
    for (long pivots = 0; pivots < pivot_limit && !limits_reached(limits); pivots += slice.settings.it_lim) {
        guard_run(lp, run_slice, &slice);
        if (lp->fault != POLLARD_OK) break;
        if (slice.outcome == GLP_EITLIM) continue;
        if (slice.outcome != 0) break;
        const LpStatus status = final_status(lp);
        if (status != LP_UNSOLVED || slice.settings.meth == GLP_PRIMAL) return status;
        /* The dual method stops when there is no dual feasible point; the primal one says why. */
        slice.settings.meth = GLP_PRIMAL;
    }
    return LP_UNSOLVED;
}

pollard_code lp_solve(Lp *lp, Limits *limits, LpStatus *status) {
    *status = attempt(lp, GLP_DUALP, false, limits);
    if (*status == LP_UNSOLVED) *status = attempt(lp, GLP_DUALP, true, limits);
    if (*status == LP_UNSOLVED) *status = attempt(lp, GLP_PRIMAL, true, limits);
    return lp->fault;
}

double lp_objective(const Lp *lp) {
    return glp_get_obj_val(lp->problem);
}

double lp_column_value(const Lp *lp, int column) {
    return glp_get_col_prim(lp->problem, column + 1);
}

double lp_row_dual(const Lp *lp, int row) {
    return glp_get_row_dual(lp->problem, row + 1);
}
