/* Trials for strong branching: dual steps that are taken back. */
#include "nlp/qp/state.h"

static bool copy_iterate(Qp *qp, QpIterate *to, const QpIterate *from) {
    const size_t total = (size_t)qp->total;
    vector_copy(to->value, from->value, qp->total);
    vector_copy(to->dual, from->dual, qp->total);
    vector_copy(to->edge_weight, from->edge_weight, qp->total);
    memcpy(to->role, from->role, total * sizeof *to->role);
    memcpy(to->position, from->position, total * sizeof *to->position);
    memcpy(to->member, from->member, (size_t)qp->n * sizeof *to->member);
    memcpy(to->moving, from->moving, (size_t)from->reduced.size * sizeof *to->moving);
    to->drift = from->drift;
    return triangle_copy(&qp->arena, &to->reduced, &from->reduced);
}

static bool save(Qp *qp) {
    QpTrialState *state = &qp->trial;
    if (!state->allocated && !qp_allocate_iterate(qp, &state->iterate)) return false;
    state->allocated = true;
    memcpy(state->iterate.side, qp->at.side, (size_t)qp->total);
    state->batch_count = qp->basis.batch_count;
    state->saved = copy_iterate(qp, &state->iterate, &qp->at);
    return state->saved;
}

QpStatus qp_begin_trial(Qp *qp, QpTrial trial, Limits *limits, double *rise) {
    QpTrialState *state = &qp->trial;
    const int j = trial.variable;
    *rise = 0;
    if (!state->saved && !save(qp)) return QP_OUT_OF_MEMORY;
    state->running = true;
    state->variable = j;
    state->lower = qp->lower[j];
    state->upper = qp->upper[j];
    state->enough = trial.enough;
    qp->control.limits = limits;
    qp->control.stop_at_ray = true;
    qp->pivot_limit = qp->pivots + trial.pivot_limit;

    qp_set_variable_bounds(qp, j, trial.lower, trial.upper);
    double seating_rise = 0;
    if (is_outside(&qp->at, j)) {
        qp->is_suspect[j] = true;
        qp->suspects[qp->suspect_count++] = j;
    }
    if (is_outside(&qp->at, j) && (qp->at.role[j] == ROLE_AT_LOWER || qp->at.role[j] == ROLE_AT_UPPER)) {
        seating_rise = fabs(qp->at.dual[j]) * distance_outside(qp->at.value[j], trial.lower, trial.upper);
        qp->at.role[j] = ROLE_HELD;
        qp->at.dual[j] = 0;
    }
    const QpStatus status = qp_run_dual(qp);
    *rise = seating_rise + qp->rise;
    return status == QP_OPTIMAL || status == QP_INCONSISTENT || status == QP_OUT_OF_MEMORY ? status : QP_STOPPED;
}

void qp_end_trial(Qp *qp) {
    QpTrialState *state = &qp->trial;
    if (!state->running) return;
    state->running = false;
    (void)copy_iterate(qp, &qp->at, &state->iterate); /* R had this size before, so nothing is allocated */
    if (qp->at.off_side > 0 || memcmp(qp->at.side, state->iterate.side, (size_t)qp->total) != 0) {
        for (int k = qp->n; k < qp->total; k++) set_side(qp, k, state->iterate.side[k]);
    }
    qp_set_variable_bounds(qp, state->variable, state->lower, state->upper);
    basis_take_back(&qp->basis, state->batch_count);
    qp->basis_stale = qp->reduced_stale = false;
    while (qp->suspect_count > 0) qp->is_suspect[qp->suspects[--qp->suspect_count]] = false;
}
