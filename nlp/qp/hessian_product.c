/* The QP's copy of W, and products with it. */
#include "nlp/qp/state.h"

bool qp_create_hessian(Qp *qp, const Sparse *lower) {
    Arena *arena = &qp->arena;
    QpHessian *hessian = &qp->hessian;
    const int entries = sparse_entries(lower);
    hessian->place = ARENA_NEW(arena, int, entries);
    hessian->mirror = ARENA_NEW(arena, int, entries);
    hessian->diagonal_place = ARENA_NEW(arena, int, qp->n);
    hessian->diagonal = ARENA_NEW(arena, double, qp->n);
    hessian->next_values = ARENA_NEW(arena, double, 2 * (size_t)entries);
    hessian->curved = ARENA_NEW(arena, int, qp->n);
    int *next = ARENA_NEW(arena, int, qp->n);
    if (arena->failed || !sparse_allocate(arena, &hessian->matrix, qp->n, qp->n, 2 * entries)) return false;
    Sparse *matrix = &hessian->matrix;
    for (int i = 0; i < qp->n; i++) {
        for (int k = lower->start[i]; k < lower->start[i + 1]; k++) {
            matrix->start[i + 1]++;
            if (lower->index[k] != i) matrix->start[lower->index[k] + 1]++;
        }
    }
    for (int i = 0; i < qp->n; i++) {
        if (matrix->start[i + 1] > 0) hessian->curved[hessian->curved_count++] = i;
        next[i] = matrix->start[i];
        matrix->start[i + 1] += matrix->start[i];
        hessian->diagonal_place[i] = -1;
    }
    for (int i = 0; i < qp->n; i++) {
        for (int k = lower->start[i]; k < lower->start[i + 1]; k++) {
            const int j = lower->index[k];
            hessian->place[k] = next[i]++;
            hessian->mirror[k] = j == i ? hessian->place[k] : next[j]++;
            matrix->index[hessian->place[k]] = j;
            matrix->index[hessian->mirror[k]] = i;
            if (j == i) hessian->diagonal_place[i] = hessian->place[k];
        }
    }
    arena_release(arena, next);
    return true;
}

static void add_dominance(const QpHessian *hessian, double *values, double share) {
    for (int c = 0; c < hessian->curved_count; c++) {
        const int j = hessian->curved[c];
        const int place = hessian->diagonal_place[j];
        if (place < 0) continue;
        double others = 0;
        for (int k = hessian->matrix.start[j]; k < hessian->matrix.start[j + 1]; k++) {
            if (k != place) others += fabs(values[k]);
        }
        values[place] += share * larger(0, others - values[place]);
    }
}

void qp_set_hessian(Qp *qp, const Hessian *source, bool convex, double convexity) {
    QpHessian *hessian = &qp->hessian;
    hessian->convex = convex || convexity >= 1;
    double *values = hessian->next_values;
    for (int k = 0, entries = sparse_entries(&source->lower); k < entries; k++) {
        values[hessian->place[k]] = values[hessian->mirror[k]] = source->lower.value[k];
    }
    if (convexity > 0) add_dominance(hessian, values, convexity);
    const size_t bytes = (size_t)sparse_entries(&hessian->matrix) * sizeof *values;
    if (source->rank == 0 && hessian->rank == 0 && memcmp(values, hessian->matrix.value, bytes) == 0) return;
    hessian->next_values = hessian->matrix.value;
    hessian->matrix.value = values;
    hessian->rank = source->rank;
    hessian->vectors = source->vectors;
    hessian->signs = source->signs;
    hessian->largest = vector_max_norm(values, sparse_entries(&hessian->matrix));
    for (int c = 0; c < hessian->curved_count; c++) {
        const int j = hessian->curved[c];
        hessian->diagonal[j] = hessian->diagonal_place[j] < 0 ? 0 : fabs(values[hessian->diagonal_place[j]]);
    }
    qp->reduced_stale = true;
}

bool qp_multiply_direction(Qp *qp) {
    const QpHessian *hessian = &qp->hessian;
    const Indexed *x = &qp->direction;
    double *product = qp->product.value;
    if (hessian->largest == 0 && hessian->rank == 0) return false;
    bool started = false;
    for (int k = 0; k < x->count && x->index[k] < qp->n; k++) {
        const SparseRow row = sparse_row(&hessian->matrix, x->index[k]);
        if (row.count == 0 || (row.count == 1 && row.value[0] == 0 && hessian->rank == 0)) continue;
        if (!started) vector_zero(product, qp->n);
        started = true;
        sparse_add(product, x->value[x->index[k]], row);
    }
    for (int k = 0; started && k < hessian->rank; k++) {
        const double *vector = hessian->vectors + (size_t)k * (size_t)qp->n;
        vector_add(product, hessian->signs[k] * vector_dot(vector, x->value, qp->n), vector, qp->n);
    }
    return started;
}

void qp_multiply_step(Qp *qp) {
    Indexed *step = &qp->direction;
    indexed_clear(step);
    for (int c = 0; c < qp->hessian.curved_count; c++) {
        const int j = qp->hessian.curved[c];
        step->value[j] = qp->at.value[j] - qp->center[j];
        step->index[step->count] = j;
        step->count += step->value[j] != 0;
    }
    if (!qp_multiply_direction(qp)) vector_zero(qp->product.value, qp->n);
}

double qp_curvature(Qp *qp) {
    qp_multiply_step(qp);
    return vector_dot(qp->direction.value, qp->product.value, qp->n);
}
