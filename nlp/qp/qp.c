/* The QP's data, and the solve that alternates dual and primal steps. */
#include "nlp/qp/state.h"

#include "base/error.h"

/* How far a constraint may miss its bound: in its own units, after scaling, and relative to the bound. */
static const double ROW_TOLERANCE = 1e-8;
static const double SCALED_TOLERANCE = 1e-9;
static const double FINEST_TOLERANCE = 1e-12;
static const double RELATIVE_TOLERANCE = 1e-14;
static const double WIDEST_ROW_RANGE = 1e-6; /* entries below this share of the largest do not affect the scale */
static const double MOST_DRIFT = 1e-10;
enum { MOST_ROUNDS = 40, FIRST_REDUCED_SIZE = 40 };

bool qp_allocate_iterate(Qp *qp, QpIterate *iterate) {
    Arena *arena = &qp->arena;
    *iterate = (QpIterate){.value = ARENA_NEW(arena, double, qp->total),
                           .dual = ARENA_NEW(arena, double, qp->total),
                           .floor = ARENA_NEW(arena, double, qp->total),
                           .ceiling = ARENA_NEW(arena, double, qp->total),
                           .edge_weight = ARENA_NEW(arena, double, qp->total),
                           .role = ARENA_NEW(arena, uint8_t, qp->total),
                           .side = ARENA_NEW(arena, int8_t, qp->total),
                           .position = ARENA_NEW(arena, int, qp->total),
                           .member = ARENA_NEW(arena, int, qp->n),
                           .moving = ARENA_NEW(arena, int, qp->n + 1)};
    const int reduced_size = qp->n < FIRST_REDUCED_SIZE ? qp->n + 1 : FIRST_REDUCED_SIZE;
    return triangle_reserve(arena, &iterate->reduced, reduced_size) && !arena->failed;
}

static Indexed allocate_indexed(Arena *arena, int size) {
    return (Indexed){.index = ARENA_NEW(arena, int, size + 1), .value = ARENA_NEW(arena, double, size)};
}

static bool allocate(Qp *qp, const Sparse *rows, const Sparse *hessian) {
    Arena *arena = &qp->arena;
    qp->column_place = ARENA_NEW(arena, int, sparse_entries(rows));
    qp->row_scale = ARENA_NEW(arena, double, qp->m);
    qp->row_unscale = ARENA_NEW(arena, double, qp->m);
    qp->lower = ARENA_NEW(arena, double, qp->total);
    qp->upper = ARENA_NEW(arena, double, qp->total);
    qp->weight = ARENA_NEW(arena, double, qp->total);
    qp->tolerance = ARENA_NEW(arena, double, qp->total);
    qp->variable_tolerance = ARENA_NEW(arena, double, qp->n);
    qp->center = ARENA_NEW(arena, double, qp->n);
    qp->cost = ARENA_NEW(arena, double, qp->n);
    qp->suspects = ARENA_NEW(arena, int, qp->total + 1);
    qp->is_suspect = ARENA_NEW(arena, bool, qp->total);
    qp->visits = ARENA_NEW(arena, uint8_t, qp->total);
    qp->normal = allocate_indexed(arena, qp->n);
    qp->direction = allocate_indexed(arena, qp->total);
    qp->product = allocate_indexed(arena, qp->n);
    qp->reduced_rates = ARENA_NEW(arena, double, qp->n + 1);
    qp->reduced_step = ARENA_NEW(arena, double, qp->n + 1);
    qp->reduced_column = ARENA_NEW(arena, double, qp->n + 1);
    qp->candidates = ARENA_NEW(arena, int, qp->total + 1);
    qp->ratios = ARENA_NEW(arena, double, qp->total);
    qp->wanted = ARENA_NEW(arena, Wanted, qp->m);
    qp->row_at = ARENA_NEW(arena, int, qp->n);
    return !arena->failed && sparse_copy(arena, &qp->rows, rows) &&
           sparse_transpose(arena, &qp->columns, rows, qp->column_place) && qp_create_hessian(qp, hessian) &&
           qp_allocate_iterate(qp, &qp->at) && basis_create(&qp->basis, rows);
}

pollard_code qp_create(const Sparse *rows, const Sparse *hessian, Qp **qp) {
    Arena arena = {0};
    Qp *made = *qp = ARENA_NEW(&arena, Qp, 1);
    if (!made) return fail_memory();
    *made = (Qp){.arena = arena, .n = rows->columns, .m = rows->rows, .total = rows->columns + rows->rows};
    if (!allocate(made, rows, hessian)) {
        qp_free(made);
        *qp = NULL;
        return fail_memory();
    }
    for (int j = 0; j < made->n; j++) {
        /* The caller will move a variable onto its bound, and the rows must hardly notice. */
        const SparseRow column = sparse_row(&made->columns, j);
        made->variable_tolerance[j] =
            clamp(ROW_TOLERANCE / vector_max_norm(column.value, column.count), FINEST_TOLERANCE, SCALED_TOLERANCE);
        made->weight[j] = INFINITY;
        qp_set_variable_bounds(made, j, -INFINITY, INFINITY);
    }
    return POLLARD_OK;
}

void qp_free(Qp *qp) {
    if (!qp) return;
    basis_destroy(&qp->basis);
    arena_free(&qp->arena);
}

static void set_limits(Qp *qp, int k, double lower, double upper, double tolerance) {
    qp->lower[k] = lower;
    qp->upper[k] = upper;
    const double nearer = smaller(fabs(lower), fabs(upper));
    qp->tolerance[k] = tolerance + (nearer < INFINITY ? RELATIVE_TOLERANCE * nearer : 0);
    set_side(qp, k, qp->weight[k] < INFINITY ? qp->at.side[k] : 0);
}

void qp_set_variable_bounds(Qp *qp, int variable, double lower, double upper) {
    set_limits(qp, variable, lower, upper, qp->variable_tolerance[variable]);
}

void qp_set_bounds(Qp *qp, const double *lower, const double *upper) {
    for (int j = 0; j < qp->n; j++) {
        if (lower[j] != qp->lower[j] || upper[j] != qp->upper[j]) qp_set_variable_bounds(qp, j, lower[j], upper[j]);
    }
}

/* Brings the geometric mean of the largest and the smallest entry to 1. */
static double scale_of(const double *values, int count) {
    double largest = 0;
    double smallest = INFINITY;
    for (int k = 0; k < count; k++) {
        const double size = fabs(values[k]);
        largest = larger(largest, size);
        smallest = smaller(smallest, size > 0 ? size : INFINITY);
    }
    return largest > 1e-100 ? 1 / sqrt(largest * larger(smallest, WIDEST_ROW_RANGE * largest)) : 1;
}

static void set_coefficients(Qp *qp, int row, const double *values) {
    const int k = qp->n + row;
    const int first = qp->rows.start[row];
    const int count = qp->rows.start[row + 1] - first;
    const double scale = scale_of(values, count);
    bool changed = scale != qp->row_scale[row];
    for (int entry = 0; entry < count; entry++) {
        const double value = scale * values[entry];
        changed |= value != qp->rows.value[first + entry];
        qp->rows.value[first + entry] = qp->columns.value[qp->column_place[first + entry]] = value;
    }
    if (!changed) return;
    qp->row_scale[row] = scale;
    qp->row_unscale[row] = 1 / scale;
    qp->at.value[k] = sparse_dot(sparse_row(&qp->rows, row), qp->at.value);
    if (qp->at.role[k] != ROLE_OUT) qp->basis_stale = qp->reduced_stale = true;
}

void qp_set_row(Qp *qp, int row, const double *values, double lower, double upper, double weight) {
    if (values) set_coefficients(qp, row, values);
    const double scale = qp->row_scale[row];
    qp->weight[qp->n + row] = weight * qp->row_unscale[row];
    set_limits(qp, qp->n + row, scale * lower, scale * upper, smaller(SCALED_TOLERANCE, ROW_TOLERANCE * scale));
}

void qp_set_gradient(Qp *qp, const double *center, double factor, const double *gradient, double unit) {
    vector_copy(qp->center, center, qp->n);
    for (int j = 0; j < qp->n; j++) qp->cost[j] = factor * gradient[j];
    qp->unit = unit;
}

void qp_distrust(Qp *qp) {
    qp->basis_stale = qp->reduced_stale = true;
    qp->at.drift = INFINITY;
}

/* Brings the factors and the values in line with the data. */
static QpStatus prepare(Qp *qp) {
    QpStatus status = qp_renew_factors(qp);
    for (int repairs = 0; status == QP_RESTART && repairs < qp->n; repairs++) status = qp_renew_factors(qp);
    if (status != QP_CONTINUE) return status;
    if (qp->at.drift <= MOST_DRIFT) qp_seat_members(qp);
    /* Computing the activities anew and seating again is iterative refinement. */
    for (int pass = 0; pass < 3 && !(qp->at.drift <= MOST_DRIFT); pass++) {
        qp_compute_activities(qp);
        qp_seat_members(qp);
    }
    return QP_CONTINUE;
}

/* Dual steps make the point feasible, if need be for shifted costs; primal steps then take the shifts back. */
static QpStatus run_round(Qp *qp, bool *solved_before) {
    QpStatus status = prepare(qp);
    if (status != QP_CONTINUE) return status;
    if (qp->suspect_count > 0) {
        qp_compute_duals(qp);
        status = qp_run_dual(qp);
    } else if (*solved_before) {
        return QP_OPTIMAL;
    }
    if (status == QP_CONTINUE) status = qp_run_primal(qp);
    *solved_before = status == QP_OPTIMAL;
    const bool unsure = qp->suspect_count > 0 || qp->at.drift > MOST_DRIFT;
    return status == QP_OPTIMAL && unsure ? QP_RESTART : status;
}

QpStatus qp_solve(Qp *qp, QpControl control) {
    qp->control = control;
    qp->pivot_limit = qp->pivots + 1000 + 20L * qp->total;
    qp->forced_exchanges = 0;
    qp->basis.smallest_pivot = BASIS_SMALLEST_PIVOT;
    qp->trial.saved = false;
    bool solved_before = false;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        const QpStatus status = run_round(qp, &solved_before);
        if (status == QP_STOPPED && qp->pivots >= qp->pivot_limit) break;
        if (status != QP_RESTART) return status;
    }
    return qp->forced_exchanges > 0 ? QP_NONCONVEX : QP_FAILED;
}

const double *qp_point(const Qp *qp) {
    return qp->at.value;
}

void qp_read_hard_activities(const Qp *qp, double *activity) {
    const double *weight = qp->weight + qp->n;
    const double *value = qp->at.value + qp->n;
    for (int i = 0; i < qp->m; i++) activity[i] = weight[i] == INFINITY ? value[i] * qp->row_unscale[i] : activity[i];
}

void qp_multipliers(const Qp *qp, double *y) {
    vector_zero(y, qp->m);
    for (int position = 0; position < qp->n; position++) {
        const int k = qp->at.member[position];
        if (k < qp->n) continue;
        const Range range = dual_range(qp, k);
        y[k - qp->n] = clamp(qp->at.dual[k], range.low, range.high) * qp->row_scale[k - qp->n];
    }
    for (int i = 0; qp->at.off_side > 0 && i < qp->m; i++) {
        const int k = qp->n + i;
        if (qp->at.side[k] != 0) y[i] = -qp->at.side[k] * qp->weight[k] * qp->row_scale[i];
    }
}

void qp_ray(const Qp *qp, double *y) {
    vector_zero(y, qp->m);
    for (int entry = 0; entry < qp->normal.count; entry++) {
        const int position = qp->normal.index[entry];
        const int row = qp->at.member[position] - qp->n;
        if (row >= 0) y[row] = -qp->ray_sign * qp->normal.value[position] * qp->row_scale[row];
    }
    const int row = qp->ray_constraint - qp->n;
    if (row >= 0) y[row] += qp->ray_sign * qp->row_scale[row];
}

double qp_violation(const Qp *qp) {
    double sum = 0;
    for (int k = qp->n; qp->at.off_side > 0 && k < qp->total; k++) {
        if (qp->at.side[k] != 0) sum += qp->weight[k] * distance_outside(qp->at.value[k], qp->lower[k], qp->upper[k]);
    }
    return sum;
}

long qp_pivots(const Qp *qp) {
    return qp->pivots;
}

void qp_mark_members(const Qp *qp, bool *is_member) {
    for (int k = 0; k < qp->total; k++) is_member[k] = qp->at.role[k] != ROLE_OUT;
}
