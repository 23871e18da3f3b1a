/* Where a solve starts: cold, near a known solution, or from a packed working set. */
#include "nlp/qp/state.h"

enum { STATE_BITS = 4, ROLE_BITS = 2, ROLE_MASK = 3 };

static void clear_working_set(Qp *qp) {
    QpIterate *at = &qp->at;
    memset(at->role, ROLE_OUT, (size_t)qp->total);
    for (int k = qp->n; at->off_side > 0 && k < qp->total; k++) {
        if (at->side[k] != 0) set_side(qp, k, 0);
    }
    for (int k = 0; k < qp->total; k++) at->edge_weight[k] = 1;
    qp->wanted_count = 0;
    qp_distrust(qp);
}

void qp_start_cold(Qp *qp, const double *x, const bool *has_curvature) {
    clear_working_set(qp);
    for (int j = 0; j < qp->n; j++) {
        const double value = qp->at.value[j] = clamp(x[j], qp->lower[j], qp->upper[j]);
        Role role = value == qp->lower[j] ? ROLE_AT_LOWER : value == qp->upper[j] ? ROLE_AT_UPPER : ROLE_HELD;
        if (!has_curvature[j] && qp->cost[j] != 0) role = qp->cost[j] > 0 ? ROLE_AT_LOWER : ROLE_AT_UPPER;
        if (role != ROLE_HELD && isinf(bound_value(qp, j, role))) role = ROLE_HELD;
        qp->at.role[j] = role;
    }
}

/* A constraint counts as active if its multiplier outweighs its distance from the bound. */
static Role role_near(const Qp *qp, int k, double multiplier) {
    const Role bound = multiplier >= 0 ? ROLE_AT_LOWER : ROLE_AT_UPPER;
    const double distance = fabs(qp->at.value[k] - bound_value(qp, k, bound));
    return qp->lower[k] == qp->upper[k] || distance * qp->unit < fabs(multiplier) ? bound : ROLE_OUT;
}

void qp_start_near(Qp *qp, const double *x, const double *y, const double *z) {
    clear_working_set(qp);
    vector_copy(qp->at.value, x, qp->n);
    qp_compute_activities(qp);
    /* The factorisation drops the rows that are too many, and holds the variables that are left over. */
    for (int j = 0; j < qp->n; j++) qp->at.role[j] = role_near(qp, j, z[j]);
    for (int i = 0; i < qp->m; i++) qp->at.role[qp->n + i] = role_near(qp, qp->n + i, y[i] / qp->row_scale[i]);
}

void qp_leave_other_bounds(Qp *qp, const double *lower, const double *upper) {
    uint8_t *role = qp->at.role;
    for (int j = 0; j < qp->n; j++) {
        if ((role[j] == ROLE_AT_LOWER && qp->lower[j] != lower[j]) ||
            (role[j] == ROLE_AT_UPPER && qp->upper[j] != upper[j])) {
            role[j] = ROLE_HELD;
        }
    }
}

static bool is_between_bounds(Role role) {
    return role == ROLE_MOVING || role == ROLE_HELD;
}

/* HELD is stored as MOVING, and turns out HELD again when R is rebuilt. A member whose bounds are equal is stored at
 * the one that its multiplier wants, in case they part. */
static unsigned packed_role(const Qp *qp, int k) {
    const Role role = qp->at.role[k];
    if (role == ROLE_HELD) return ROLE_MOVING;
    if (role == ROLE_OUT || role == ROLE_MOVING || qp->lower[k] < qp->upper[k]) return role;
    return qp->at.dual[k] >= 0 ? ROLE_AT_LOWER : ROLE_AT_UPPER;
}

QpPackedSize qp_packed_size(const Qp *qp) {
    QpPackedSize size = {0};
    for (int k = 0; k < qp->total; k++) size.values += is_between_bounds(qp->at.role[k]);
    for (int k = qp->n; k < qp->total; k++) size.rows += (qp->at.role[k] != ROLE_OUT) | (qp->at.side[k] != 0);
    return size;
}

void qp_pack(const Qp *qp, const int *row_id, QpPacked *packed) {
    const QpIterate *at = &qp->at;
    double *value = packed->values;
    uint32_t *row = packed->rows;
    memset(packed->variables, 0, qp_packed_variable_bytes(qp->n));
    for (int j = 0; j < qp->n; j++) {
        packed->variables[j / 4] |= (uint8_t)(packed_role(qp, j) << (ROLE_BITS * ((unsigned)j % 4)));
        if (is_between_bounds(at->role[j])) *value++ = at->value[j];
    }
    for (int i = 0; i < qp->m; i++) {
        const int k = qp->n + i;
        if (at->role[k] == ROLE_OUT && at->side[k] == 0) continue;
        *row++ = (uint32_t)row_id[i] << STATE_BITS | (uint32_t)(at->side[k] + 1) << ROLE_BITS | packed_role(qp, k);
        if (is_between_bounds(at->role[k])) *value++ = at->value[k] / qp->row_scale[i];
    }
}

/* The row with this id, or -1. Ids ascend, and none is below its row's number. */
static int find_row(const Qp *qp, const int *row_id, int id) {
    if (id < qp->m && row_id[id] == id) return id;
    int low = 0;
    for (int high = qp->m; low < high;) {
        const int middle = (low + high) / 2;
        if (row_id[middle] < id) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < qp->m && row_id[low] == id ? low : -1;
}

void qp_unpack(Qp *qp, const int *row_id, const QpPacked *packed) {
    QpIterate *at = &qp->at;
    const double *value = packed->values;
    clear_working_set(qp);
    for (int j = 0; j < qp->n; j++) {
        at->role[j] = (unsigned)packed->variables[j / 4] >> (ROLE_BITS * ((unsigned)j % 4)) & ROLE_MASK;
        if (at->role[j] == ROLE_MOVING) at->value[j] = *value++;
        if (!isfinite(at->value[j])) at->value[j] = 0;
    }
    qp_compute_activities(qp);
    for (int r = 0; r < packed->size.rows; r++) {
        const uint32_t state = packed->rows[r];
        const Role role = state & ROLE_MASK;
        const double activity = role == ROLE_MOVING ? *value++ : 0;
        const int row = find_row(qp, row_id, (int)(state >> STATE_BITS));
        if (row < 0) continue;
        const int k = qp->n + row;
        at->role[k] = role;
        const int side = (int)(state >> ROLE_BITS & ROLE_MASK) - 1;
        if (side != 0 && qp->weight[k] < INFINITY) set_side(qp, k, side);
        if (role == ROLE_MOVING) qp->wanted[qp->wanted_count++] = (Wanted){k, activity * qp->row_scale[row]};
    }
}
