/* Solves with a basis, and its product-form updates. */
#include "nlp/linalg/basis.h"

#include <math.h>
#include <string.h>

static const double NOISE = 1e-14; /* smaller entries of a solution are rounding error */
enum {
    MOST_UPDATES = 100,
    FACTOR_COST = 15, /* of an entry of the factors, against one in a solve */
    SOLVES_BEFORE_TRANSPOSING = 4
};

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

static void apply(const Basis *basis, const Eta *etas, int count, double *value) {
    const int *index = basis->entry_index;
    const double *entry = basis->entry_value;
    for (const Eta *eta = etas; eta < etas + count; eta++) {
        if (value[eta->pivot] == 0) continue;
        const double factor = value[eta->pivot] *= eta->inverse;
        for (int k = eta->first, end = eta->end; k < end; k++) value[index[k]] -= factor * entry[k];
    }
}

static void apply_transposed(const Basis *basis, const Eta *etas, int count, double *value) {
    const int *index = basis->entry_index;
    const double *entry = basis->entry_value;
    for (int e = count - 1; e >= 0; e--) {
        const Eta *eta = &etas[e];
        double sum = value[eta->pivot];
        for (int k = eta->first, end = eta->end; k < end; k++) sum -= entry[k] * value[index[k]];
        value[eta->pivot] = sum * eta->inverse;
    }
}

void basis_solve(Basis *basis, Indexed *x, double unit) {
    apply(basis, basis->etas, basis->eta_count, x->value);
    list_nonzeros(x, basis->size, NOISE * unit);
    basis->update_work += (basis->entry_count - basis->first_update_entry) / 2;
}

/* Appends the eta of `position` to the transposed factors, with room for the entries that were counted for it. */
static void open_transposed(Basis *basis, int position, double inverse, int *next_entry) {
    int *count = &basis->position_work[position];
    const Eta eta = {inverse, position, *next_entry, *next_entry + *count};
    basis->transposed[basis->transposed_count] = eta;
    basis->transposed_count += *count > 0 || inverse != 1;
    *next_entry = eta.end;
    *count = ~eta.first;
}

/* Turns the dot products of apply_transposed, for etas with distinct pivots, into etas that skip zeros. */
static void transpose_pass(Basis *basis, const Eta *etas, int count, int *next_entry) {
    int *work = basis->position_work;
    int *index = basis->entry_index;
    double *entry = basis->entry_value;
    memset(work, 0, (size_t)basis->size * sizeof *work);
    for (int e = 0; e < count; e++) {
        for (int k = etas[e].first; k < etas[e].end; k++) work[index[k]]++;
    }
    /* The positions that are no pivot come first; the pivots hide from that by their sign. */
    for (int e = 0; e < count; e++) work[etas[e].pivot] = -work[etas[e].pivot];
    for (int j = 0; j < basis->size; j++) {
        if (work[j] > 0) open_transposed(basis, j, 1, next_entry);
    }
    for (int e = count - 1; e >= 0; e--) {
        work[etas[e].pivot] = -work[etas[e].pivot];
        open_transposed(basis, etas[e].pivot, etas[e].inverse, next_entry);
    }
    for (int e = 0; e < count; e++) {
        for (int k = etas[e].first; k < etas[e].end; k++) {
            const int place = ~work[index[k]]--;
            index[place] = etas[e].pivot;
            entry[place] = entry[k];
        }
    }
}

void basis_solve_transposed(Basis *basis, Indexed *x) {
    if (++basis->transposed_solves == SOLVES_BEFORE_TRANSPOSING) {
        int next_entry = basis->factor_entries;
        basis->transposed_count = 0;
        transpose_pass(basis, basis->etas + basis->early_etas, basis->factor_etas - basis->early_etas, &next_entry);
        transpose_pass(basis, basis->etas, basis->early_etas, &next_entry);
    }
    if (basis->transposed_solves >= SOLVES_BEFORE_TRANSPOSING) {
        apply_transposed(basis, basis->etas + basis->factor_etas, basis->eta_count - basis->factor_etas, x->value);
        apply(basis, basis->transposed, basis->transposed_count, x->value);
    } else {
        apply_transposed(basis, basis->etas, basis->eta_count, x->value);
    }
    list_nonzeros(x, basis->size, NOISE);
    basis->update_work += basis->entry_count - basis->first_update_entry;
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
    const long factor_work = FACTOR_COST * ((long)basis->factor_entries + basis->factor_etas + basis->size);
    return basis->eta_count - basis->factor_etas >= MOST_UPDATES || basis->update_work > factor_work;
}
