/* Solves with a basis, and its product-form updates. */
#include "nlp/linalg/basis.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

static const double NOISE = 1e-14; /* smaller entries of a solution are rounding error */
enum {
    MOST_UPDATES = 100,
    FACTOR_COST = 20 /* of an entry of the factors, against one in a solve */
};

bool basis_reserve(Basis *basis, int batches, int transfers) {
    const size_t needed = (size_t)basis->transfer_count + (size_t)transfers;
    return ARENA_RESERVE(&basis->arena, basis->batches, basis->batch_capacity, basis->batch_count + batches) &&
           ARENA_RESERVE(&basis->arena, basis->transfers, basis->transfer_capacity, needed);
}

void basis_destroy(Basis *basis) {
    arena_free(&basis->arena);
}

/* Without its sign bit, a double orders like its bits, and integers compare and select without a branch. */
static uint64_t bits_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

void indexed_list(Indexed *vector, int first, int end, double noise) {
    double *value = vector->value;
    int *next = vector->index + vector->count;
    const uint64_t largest_noise = bits_of(noise) << 1U;
#pragma GCC unroll 4
    for (int j = first; j < end; j++) {
        uint64_t bits = bits_of(value[j]);
        const uint64_t kept = bits << 1U > largest_noise;
        bits &= -kept;
        memcpy(&value[j], &bits, sizeof bits);
        *next = j;
        next += kept;
    }
    vector->count = (int)(next - vector->index);
}

static void apply_scale(const Basis *basis, double *restrict value) {
    const double *restrict scale = basis->scale;
    for (int j = 0, size = basis->size; j < size; j++) value[j] *= scale[j];
}

void basis_solve(Basis *basis, Indexed *x, double unit) {
    double *value = x->value;
    for (const Batch *batch = basis->batches; batch < basis->batches + basis->batch_count; batch++) {
        const Transfer *next = basis->transfers + batch->first;
        const Transfer *end = basis->transfers + batch->end;
        if (batch->source == MIXED_SOURCES) {
#pragma GCC unroll 4
            for (; next < end; next++) value[next->target] -= next->factor * value[next->source];
        } else if (value[batch->source] != 0) {
            for (const double source = value[batch->source]; next < end; next++) {
                value[next->target] -= next->factor * source;
            }
        }
    }
    apply_scale(basis, value);
    x->count = 0;
    indexed_list(x, 0, basis->size, NOISE * unit);
    basis->update_work += (basis->transfer_count - basis->factor_transfers) / 2;
}

/* In four sums, so that the additions do not wait for each other. */
static double gather(const Transfer *next, const Transfer *end, const double *value) {
    double sums[4] = {0};
    for (; end - next >= 4; next += 4) {
        for (int k = 0; k < 4; k++) sums[k] += next[k].factor * value[next[k].target];
    }
    for (; next < end; next++) sums[0] += next->factor * value[next->target];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

void basis_solve_transposed(Basis *basis, Indexed *x) {
    double *value = x->value;
    apply_scale(basis, value);
    for (const Batch *batch = basis->batches + basis->batch_count; batch > basis->batches;) {
        batch--;
        const Transfer *first = basis->transfers + batch->first;
        const Transfer *end = basis->transfers + batch->end;
        if (batch->source == MIXED_SOURCES) {
#pragma GCC unroll 4
            for (; end > first; end--) value[end[-1].source] -= end[-1].factor * value[end[-1].target];
        } else {
            value[batch->source] -= gather(first, end, value);
        }
    }
    x->count = 0;
    indexed_list(x, 0, basis->size, NOISE);
    basis->update_work += basis->transfer_count - basis->factor_transfers;
}

bool basis_replace(Basis *basis, int position, const Indexed *solved) {
    if (!basis_reserve(basis, 1, solved->count)) return false;
    const double scale = basis->scale[position] / solved->value[position];
    int end = basis->transfer_count;
    for (int k = 0; k < solved->count; k++) {
        const int j = solved->index[k];
        basis->transfers[end] = (Transfer){j, position, scale * solved->value[j] / basis->scale[j]};
        end += j != position;
    }
    basis->batches[basis->batch_count++] = (Batch){position, basis->transfer_count, end, basis->scale[position]};
    basis->transfer_count = end;
    basis->scale[position] = scale;
    return true;
}

void basis_take_back(Basis *basis, int batch_count) {
    while (basis->batch_count > batch_count) {
        const Batch *update = &basis->batches[--basis->batch_count];
        basis->scale[update->source] = update->old_scale;
        basis->transfer_count = update->first;
    }
}

bool basis_is_worn(const Basis *basis) {
    const long factor_work = FACTOR_COST * (basis->factor_transfers + 2L * basis->size);
    return basis->batch_count - basis->factor_batches >= MOST_UPDATES || basis->update_work > factor_work;
}
