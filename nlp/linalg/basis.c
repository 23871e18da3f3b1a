/* Solves with a basis, and its product-form updates. */
#include "nlp/linalg/basis.h"

#include <math.h>

static const double NOISE = 1e-14; /* smaller entries of a solution are rounding error */
enum { MOST_UPDATES = 64 };

bool basis_reserve(Basis *basis, int etas, int entries) {
    const size_t needed = (size_t)basis->entry_count + (size_t)entries;
    return ARENA_RESERVE(&basis->arena, basis->etas, basis->eta_capacity, basis->eta_count + etas) &&
           ARENA_RESERVE(&basis->arena, basis->entry_index, basis->index_capacity, needed) &&
           ARENA_RESERVE(&basis->arena, basis->entry_value, basis->value_capacity, needed);
}

void basis_destroy(Basis *basis) {
    arena_free(&basis->arena);
}

static void list_nonzeros(Indexed *x, int size, double noise) {
    double *value = x->value;
    int *index = x->index;
    int count = 0;
    for (int j = 0; j < size; j++) {
        index[count] = j;
        count += value[j] != 0;
    }
    int kept = 0;
    for (int k = 0; k < count; k++) {
        const int j = index[k];
        if (fabs(value[j]) < noise) {
            value[j] = 0;
        } else {
            index[kept++] = j;
        }
    }
    x->count = kept;
}

void basis_solve(const Basis *basis, Indexed *x, double unit) {
    double *value = x->value;
    const int *index = basis->entry_index;
    const double *entry = basis->entry_value;
    for (const Eta *eta = basis->etas, *end = eta + basis->eta_count; eta < end; eta++) {
        if (value[eta->pivot] == 0) continue;
        const double factor = value[eta->pivot] *= eta->inverse;
        for (int k = eta->first; k < eta->end; k++) value[index[k]] -= factor * entry[k];
    }
    list_nonzeros(x, basis->size, NOISE * unit);
}

void basis_solve_transposed(const Basis *basis, Indexed *x) {
    double *value = x->value;
    const int *index = basis->entry_index;
    const double *entry = basis->entry_value;
    for (int e = basis->eta_count - 1; e >= 0; e--) {
        const Eta *eta = &basis->etas[e];
        double sum = value[eta->pivot];
        for (int k = eta->first; k < eta->end; k++) sum -= entry[k] * value[index[k]];
        value[eta->pivot] = sum * eta->inverse;
    }
    list_nonzeros(x, basis->size, NOISE);
}

bool basis_replace(Basis *basis, int position, const Indexed *solved) {
    if (!basis_reserve(basis, 1, solved->count)) return false;
    int end = basis->entry_count;
    for (int k = 0; k < solved->count; k++) {
        const int j = solved->index[k];
        basis->entry_index[end] = j;
        basis->entry_value[end] = solved->value[j];
        end += j != position;
    }
    basis->etas[basis->eta_count++] = (Eta){1 / solved->value[position], position, basis->entry_count, end};
    basis->entry_count = end;
    return true;
}

bool basis_is_worn(const Basis *basis) {
    return basis->eta_count - basis->factor_etas >= MOST_UPDATES ||
           basis->entry_count - basis->factor_entries > 2 * (basis->factor_entries + basis->size);
}
