/* The MOVING members, and the Cholesky factor R of their reduced Hessian. */
#include "nlp/qp/state.h"

/* Curvature is rounding error below this share of the terms that it is summed from, or if entries of the move that are
 * this small beside its largest would explain it. */
static const double CANCELLATION = 1e-11;
static const double NEGATIVE_CANCELLATION = 1e-8;
static const double MOVE_NOISE = 1e-9;
/* Less than this, in the units of the multipliers, is real but would make R needlessly ill-conditioned. */
static const double SLIGHT_CURVATURE = 1e-9;
static const double SMALLEST_RATE = 1e-11;
/* Rows are scaled, so one whose unit move is longer than this is nearly parallel to other members. */
static const double LONGEST_ROW_MOVE = 20;

typedef struct {
    double curvature; /* z'Wz */
    double terms;     /* its part that cannot cancel */
    double noise, square_length;
} Quadratic;

static Quadratic measure_move(const Qp *qp) {
    const Indexed *move = &qp->direction;
    Quadratic form = {0};
    for (int entry = 0; entry < move->count; entry++) {
        const int j = move->index[entry];
        const double square = move->value[j] * move->value[j];
        const double term = move->value[j] * qp->product.value[j];
        form.curvature += term;
        form.terms += larger(qp->hessian.diagonal[j] * square, fabs(term));
        form.square_length = larger(form.square_length, square);
    }
    const double square_error = MOVE_NOISE * MOVE_NOISE * form.square_length;
    for (int entry = 0; entry < move->count; entry++) {
        const int j = move->index[entry];
        form.noise += qp->hessian.diagonal[j] * smaller(square_error, 100 * move->value[j] * move->value[j]);
    }
    return form;
}

Border qp_border(Qp *qp, int k) {
    const QpIterate *at = &qp->at;
    const int size = at->reduced.size;
    Indexed *move = &qp->direction;
    indexed_clear(move);
    move->value[at->position[k]] = 1;
    basis_solve_transposed(&qp->basis, move);
    vector_zero(qp->reduced_column, size);
    if (!qp_multiply_direction(qp)) return (Border){CURVE_FLAT, 0, false};

    const Quadratic form = measure_move(qp);
    double taken = 0;
    if (size > 0) {
        qp_solve_product(qp);
        for (int s = 0; s < size; s++) qp->reduced_column[s] = qp->product.value[at->position[at->moving[s]]];
        triangle_solve_transposed(&at->reduced, qp->reduced_column);
        taken = vector_dot(qp->reduced_column, qp->reduced_column, size);
    }
    const double curvature = form.curvature - taken;
    const double terms = form.terms + taken;
    if (curvature < -NEGATIVE_CANCELLATION * terms - form.noise && !qp->hessian.convex) {
        return (Border){CURVE_NEGATIVE, curvature, taken > 0};
    }
    if (curvature <= CANCELLATION * terms + form.noise) return (Border){CURVE_FLAT, 0, taken > 0};
    const bool slight = curvature <= SLIGHT_CURVATURE * qp->unit * form.square_length;
    return (Border){slight ? CURVE_FLAT : CURVE_POSITIVE, curvature, taken > 0};
}

QpStatus qp_release(Qp *qp, int k, double curvature) {
    QpIterate *at = &qp->at;
    if (at->reduced.size >= qp->control.most_freedom) return QP_TOO_WIDE;
    if (!triangle_reserve(&qp->arena, &at->reduced, at->reduced.size + 1)) return QP_OUT_OF_MEMORY;
    at->role[k] = ROLE_MOVING;
    at->moving[at->reduced.size] = k;
    triangle_append(&at->reduced, qp->reduced_column, sqrt(larger(curvature, 0)));
    return QP_CONTINUE;
}

static void scatter_reduced_step(Qp *qp, double factor) {
    const QpIterate *at = &qp->at;
    indexed_clear(&qp->direction);
    for (int s = 0; s < at->reduced.size; s++) {
        qp->direction.value[at->position[at->moving[s]]] = factor * qp->reduced_step[s];
    }
}

void qp_follow_border(Qp *qp, int k, Border border) {
    if (!border.coupled) return;
    vector_copy(qp->reduced_step, qp->reduced_column, qp->at.reduced.size);
    triangle_solve(&qp->at.reduced, qp->reduced_step);
    scatter_reduced_step(qp, -1);
    qp->direction.value[qp->at.position[k]] = 1;
    basis_solve_transposed(&qp->basis, &qp->direction);
}

NewtonMove qp_newton_move(Qp *qp, const double *force) {
    const Triangle *reduced = &qp->at.reduced;
    vector_copy(qp->reduced_step, force, reduced->size);
    triangle_solve_transposed(reduced, qp->reduced_step);
    const double work = vector_dot(qp->reduced_step, qp->reduced_step, reduced->size);
    triangle_solve(reduced, qp->reduced_step);
    const double length = vector_max_norm(qp->reduced_step, reduced->size);
    scatter_reduced_step(qp, 1 / length);
    basis_solve_transposed(&qp->basis, &qp->direction);
    return (NewtonMove){length, work / length};
}

bool qp_gather_reduced_rates(Qp *qp, double needed) {
    const QpIterate *at = &qp->at;
    bool any = false;
    for (int s = 0; s < at->reduced.size; s++) {
        const double rate = qp->normal.value[at->position[at->moving[s]]];
        qp->reduced_rates[s] = fabs(rate) > SMALLEST_RATE ? rate : 0;
        any |= fabs(qp->reduced_rates[s]) > needed;
    }
    return any;
}

QpStatus qp_enter_for_moving(Qp *qp, int k, Role bound) {
    QpIterate *at = &qp->at;
    if (!qp_gather_reduced_rates(qp, 0)) return qp_recover(qp);
    int gone = 0;
    for (int s = 1; s < at->reduced.size; s++) {
        if (fabs(qp->reduced_rates[s]) >= fabs(qp->reduced_rates[gone])) gone = s;
    }
    const int leaving = at->moving[gone];
    qp->reduced_stale |= !triangle_eliminate(&at->reduced, gone, qp->reduced_rates);
    memmove(at->moving + gone, at->moving + gone + 1, (size_t)(at->reduced.size - gone) * sizeof *at->moving);
    return qp_exchange(qp, leaving, k, bound);
}

/* Lists the MOVING members, then the HELD variables that have curvature, and makes them all HELD. Returns how many were
 * MOVING. */
static int list_free_members(Qp *qp, int *count) {
    QpIterate *at = &qp->at;
    int listed = 0;
    for (int position = 0; position < qp->n; position++) {
        qp->candidates[listed] = at->member[position];
        listed += at->role[at->member[position]] == ROLE_MOVING;
    }
    const int moving = listed;
    for (int c = 0; c < qp->hessian.curved_count; c++) {
        const int j = qp->hessian.curved[c];
        if (at->role[j] == ROLE_HELD && qp->hessian.diagonal[j] > 0) qp->candidates[listed++] = j;
    }
    for (int c = 0; c < moving; c++) at->role[qp->candidates[c]] = ROLE_HELD;
    *count = listed;
    return moving;
}

/* The variable that the direction moves most, if that is too far for a row's unit move; or -1. */
static int find_runaway(const Qp *qp) {
    const Indexed *move = &qp->direction;
    int runaway = -1;
    double longest = LONGEST_ROW_MOVE;
    for (int entry = 0; entry < move->count; entry++) {
        const int j = move->index[entry];
        if (fabs(move->value[j]) > longest && qp->at.role[j] == ROLE_OUT) runaway = j, longest = fabs(move->value[j]);
    }
    return runaway;
}

QpStatus qp_rebuild_reduced(Qp *qp) {
    int count = 0;
    const int were_moving = list_free_members(qp, &count);
    qp->at.reduced.size = 0;
    QpStatus status = QP_CONTINUE;
    for (int c = 0; c < count && status == QP_CONTINUE; c++) {
        const int k = qp->candidates[c];
        const Border border = qp_border(qp, k);
        const int runaway = k >= qp->n ? find_runaway(qp) : -1;
        if (runaway >= 0) {
            /* Z'WZ would cancel. The variable in the row's place spans the same free moves with a better Z. */
            qp->at.role[k] = ROLE_OUT;
            qp->candidates[c] = runaway;
            qp->basis_stale = true;
            status = QP_RESTART;
            break;
        }
        if (border.curve == CURVE_POSITIVE) status = qp_release(qp, k, border.curvature);
        if (border.curve == CURVE_NEGATIVE && c < were_moving) status = QP_NONCONVEX;
        if (c % 32 == 31 && limits_reached(qp->control.limits)) status = QP_STOPPED;
    }
    qp->reduced_stale = status != QP_CONTINUE;
    for (int c = 0; qp->reduced_stale && c < were_moving; c++) qp->at.role[qp->candidates[c]] = ROLE_MOVING;
    return status;
}

/* Whether no multiplier keeps member k where it is. */
static bool is_loose(const Qp *qp, int k) {
    return qp->at.role[k] == ROLE_HELD ||
           (qp->lower[k] < qp->upper[k] && fabs(qp->at.dual[k]) <= 1e3 * qp->dual_tolerance);
}

bool qp_find_negative_curvature(Qp *qp, QpControl control, double *direction) {
    QpIterate *at = &qp->at;
    qp->control = control;
    qp->reduced_stale = false;
    if (qp_renew_factors(qp) == QP_OUT_OF_MEMORY) return false;
    qp_compute_duals(qp);
    int count = 0;
    list_free_members(qp, &count);
    at->reduced.size = 0;
    qp->reduced_stale = true;
    /* Members between their bounds come first, and may join the move of a later one. */
    for (int pass = 0; pass < 2; pass++) {
        for (int position = 0; position < qp->n && !limits_reached(qp->control.limits); position++) {
            const int k = at->member[position];
            if (at->role[k] == ROLE_MOVING || (at->role[k] == ROLE_HELD) != (pass == 0) || !is_loose(qp, k)) continue;
            const Border border = qp_border(qp, k);
            if (border.curve == CURVE_POSITIVE && pass == 0 && qp_release(qp, k, border.curvature) != QP_CONTINUE) {
                return false;
            }
            if (border.curve != CURVE_NEGATIVE) continue;
            qp_follow_border(qp, k, border);
            for (int j = 0; j < qp->n; j++)
                direction[j] = (at->role[k] == ROLE_AT_UPPER ? -1 : 1) * qp->direction.value[j];
            return true;
        }
    }
    return false;
}
