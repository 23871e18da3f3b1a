/* The working set: its factors, the values and multipliers that it implies, and changes to it. */
#include "nlp/qp/state.h"

static const double DUAL_TOLERANCE = 1e-9; /* of the unit */
static const double DUAL_NOISE = 1e-13;    /* of the largest term of the gradient */
static const double ERROR_PER_MOVE = 2e-15;
static const double RATE_NOISE = 1e-15;
static const double STRICTEST_PIVOT = 2e-5;
enum { PIVOTS_PER_POLL = 8 };

static QpStatus factor_basis(Qp *qp) {
    QpIterate *at = &qp->at;
    const int n = qp->n;
    int count = 0;
    for (int j = 0; j < n; j++) qp->row_at[j] = at->role[j] == ROLE_OUT ? BASIS_OPEN : BASIS_UNIT;
    for (int i = 0; i < qp->m; i++) {
        qp->candidates[count] = i;
        count += at->role[n + i] != ROLE_OUT;
    }
    if (!basis_factor(&qp->basis, &qp->rows, qp->candidates, count, qp->row_at)) return QP_OUT_OF_MEMORY;
    qp->basis_stale = false;

    for (int c = 0; c < count; c++) at->position[n + qp->candidates[c]] = -1;
    bool repaired = false;
    for (int position = 0; position < n; position++) {
        const int k = qp->row_at[position] < 0 ? position : n + qp->row_at[position];
        at->member[position] = k;
        at->position[k] = position;
        if (at->role[k] == ROLE_OUT) at->role[k] = ROLE_HELD, repaired = true;
    }
    for (int c = 0; c < count; c++) {
        const int k = n + qp->candidates[c];
        if (at->position[k] < 0) at->role[k] = ROLE_OUT, repaired = true;
    }
    qp->reduced_stale |= repaired;
    return repaired ? QP_RESTART : QP_CONTINUE;
}

QpStatus qp_renew_factors(Qp *qp) {
    if (qp->basis_stale || basis_is_worn(&qp->basis)) {
        const QpStatus status = factor_basis(qp);
        if (status != QP_CONTINUE) return status;
    }
    return qp->reduced_stale ? qp_rebuild_reduced(qp) : QP_CONTINUE;
}

QpStatus qp_recover(Qp *qp) {
    qp_distrust(qp);
    qp->basis.smallest_pivot *= 100;
    return qp->basis.smallest_pivot > STRICTEST_PIVOT ? QP_FAILED : QP_RESTART;
}

bool qp_count_pivot(Qp *qp) {
    if (qp->pivots >= qp->pivot_limit) return false;
    return ++qp->pivots % PIVOTS_PER_POLL != 0 || !limits_reached(qp->control.limits);
}

void qp_compute_activities(Qp *qp) {
    double *value = qp->at.value;
    for (int i = 0; i < qp->m; i++) value[qp->n + i] = sparse_dot(sparse_row(&qp->rows, i), value);
    qp->at.drift = 0;
}

/* Where member k belongs. A member whose bound has gone stays where it is, and a HELD one is caught by a new bound. */
static double seat_of(Qp *qp, int k) {
    QpIterate *at = &qp->at;
    if (at->role[k] == ROLE_AT_LOWER || at->role[k] == ROLE_AT_UPPER) {
        const double bound = bound_value(qp, k, at->role[k]);
        if (fabs(bound) < INFINITY) return bound;
        at->role[k] = ROLE_HELD;
    }
    if (at->role[k] == ROLE_MOVING || !is_outside(at, k)) return at->value[k];
    at->role[k] = bound_ahead(qp, k, at->value[k] > at->ceiling[k] ? 1 : -1);
    set_side(qp, k, 0);
    return bound_value(qp, k, at->role[k]);
}

void qp_seat_members(Qp *qp) {
    QpIterate *at = &qp->at;
    Indexed *direction = &qp->direction;
    indexed_clear(direction);
    bool moves = false;
    for (int position = 0; position < qp->n; position++) {
        const int k = at->member[position];
        direction->value[position] = seat_of(qp, k) - at->value[k];
        moves |= direction->value[position] != 0;
    }
    for (; qp->wanted_count > 0; qp->wanted_count--) {
        const Wanted wanted = qp->wanted[qp->wanted_count - 1];
        if (at->role[wanted.k] == ROLE_OUT) continue;
        if (at->role[wanted.k] != ROLE_MOVING) at->role[wanted.k] = ROLE_HELD;
        direction->value[at->position[wanted.k]] = wanted.value - at->value[wanted.k];
        moves = true;
    }
    if (moves) {
        basis_solve_transposed(&qp->basis, direction);
        qp_add_row_rates(qp);
        qp_move(qp, 1);
        for (int position = 0; position < qp->n; position++) {
            const int k = at->member[position];
            const double seat = seat_of(qp, k);
            at->drift = larger(at->drift, fabs(seat - at->value[k]));
            at->value[k] = seat;
        }
    }
    int count = 0;
    for (int k = 0; k < qp->total; k++) {
        qp->suspects[count] = k;
        count += qp->is_suspect[k] = is_outside(at, k);
    }
    qp->suspect_count = count;
}

double qp_solve_product(Qp *qp) {
    const double largest = vector_max_norm(qp->product.value, qp->n);
    basis_solve(&qp->basis, &qp->product, smaller(largest, qp->unit));
    return largest;
}

void qp_compute_duals(Qp *qp) {
    QpIterate *at = &qp->at;
    double *gradient = qp->product.value;
    qp_multiply_step(qp);
    vector_add(gradient, 1, qp->cost, qp->n);
    for (int k = qp->n; at->off_side > 0 && k < qp->total; k++) {
        if (at->side[k] != 0) sparse_add(gradient, at->side[k] * qp->weight[k], sparse_row(&qp->rows, k - qp->n));
    }
    qp->dual_tolerance = DUAL_TOLERANCE * qp->unit + DUAL_NOISE * qp_solve_product(qp);
    for (int position = 0; position < qp->n; position++) at->dual[at->member[position]] = gradient[position];
}

void qp_solve_normal(Qp *qp, int k) {
    Indexed *normal = &qp->normal;
    indexed_clear(normal);
    if (qp->at.role[k] != ROLE_OUT) {
        normal->index[normal->count++] = qp->at.position[k];
        normal->value[qp->at.position[k]] = 1;
        return;
    }
    if (k < qp->n) {
        normal->value[k] = 1;
    } else {
        sparse_add(normal->value, 1, sparse_row(&qp->rows, k - qp->n));
    }
    basis_solve(&qp->basis, normal, 1);
}

void qp_add_row_rates(Qp *qp) {
    Indexed *direction = &qp->direction;
    for (int k = 0; k < direction->count; k++) {
        const int j = direction->index[k];
        sparse_add(direction->value + qp->n, direction->value[j], sparse_row(&qp->columns, j));
    }
    indexed_list(direction, qp->n, qp->total, RATE_NOISE);
}

void qp_move(Qp *qp, double step) {
    QpIterate *at = &qp->at;
    const Indexed *direction = &qp->direction;
    double largest = 0;
    int suspects = qp->suspect_count;
    for (int entry = 0; entry < direction->count; entry++) {
        const int k = direction->index[entry];
        const double change = step * direction->value[k];
        at->value[k] += change;
        largest = larger(largest, fabs(change));
        const bool outside = is_outside(at, k);
        qp->suspects[suspects] = k;
        suspects += outside & !qp->is_suspect[k];
        qp->is_suspect[k] |= outside;
    }
    qp->suspect_count = suspects;
    at->drift += ERROR_PER_MOVE * largest;
}

QpStatus qp_exchange(Qp *qp, int leaving, int k, Role bound) {
    QpIterate *at = &qp->at;
    if (leaving != k) {
        const int position = at->position[leaving];
        if (!basis_replace(&qp->basis, position, &qp->normal)) return QP_OUT_OF_MEMORY;
        at->role[leaving] = ROLE_OUT;
        at->member[position] = k;
        at->position[k] = position;
    }
    at->role[k] = bound;
    set_side(qp, k, 0);
    at->drift += fabs(at->value[k] - bound_value(qp, k, bound));
    at->value[k] = bound_value(qp, k, bound);
    return QP_CONTINUE;
}
