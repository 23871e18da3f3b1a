/* Factors a basis. Singletons are peeled off at both ends, which costs no arithmetic and usually leaves little or
 * nothing; the nucleus that remains gets a left-looking LU with threshold pivoting. Rows are expected to be scaled so
 * that their entries are near 1. */
#include "nlp/linalg/basis.h"

#include "base/numeric.h"

static const double SMALLEST_SINGLETON = 1e-7; /* a smaller one waits for the nucleus, where it has rivals */
static const double PIVOT_THRESHOLD = 0.1;     /* of the largest candidate */
static const double DROP = 1e-15;

/* An entry of a candidate at an open position, in the position's list. */
typedef struct {
    int candidate, next;
} Link;

struct BasisScratch {
    Link *links;
    int *first_link, *position_count; /* per position: the candidates that have it, and how many are waiting */
    int *candidate_count;             /* per candidate: its open positions, or SETTLED */
    int *stack;
    Eta *late; /* etas that apply after all others, in reverse order */
    double *work;
    int *pattern;
    bool *in_pattern;
};

enum { SETTLED = -1 };

typedef struct {
    Basis *basis;
    BasisScratch *scratch;
    const Sparse *rows;
    const int *candidates;
    int count;
    int *row_at;
    int late_count, waiting;
} Factoring;

bool basis_create(Basis *basis, const Sparse *rows) {
    *basis = (Basis){.size = rows->columns, .smallest_pivot = BASIS_SMALLEST_PIVOT};
    Arena *arena = &basis->arena;
    const int size = basis->size;
    basis->scratch = ARENA_NEW(arena, BasisScratch, 1);
    if (!basis->scratch) return false;
    basis->transposed = ARENA_NEW(arena, Eta, 2 * size + 1);
    basis->position_work = ARENA_NEW(arena, int, size);
    *basis->scratch = (BasisScratch){.links = ARENA_NEW(arena, Link, sparse_entries(rows)),
                                     .first_link = ARENA_NEW(arena, int, size),
                                     .position_count = ARENA_NEW(arena, int, size),
                                     .candidate_count = ARENA_NEW(arena, int, rows->rows),
                                     .stack = ARENA_NEW(arena, int, size + rows->rows + 1),
                                     .late = ARENA_NEW(arena, Eta, size),
                                     .work = ARENA_NEW(arena, double, size),
                                     .pattern = ARENA_NEW(arena, int, size),
                                     .in_pattern = ARENA_NEW(arena, bool, size)};
    return !arena->failed && basis_reserve(basis, 2 * size + 64, 6 * sparse_entries(rows) + 16 * size + 256);
}

static SparseRow candidate_row(const Factoring *f, int candidate) {
    return sparse_row(f->rows, f->candidates[candidate]);
}

/* Returns the number of entries of all candidates. */
static int link_entries(const Factoring *f) {
    BasisScratch *scratch = f->scratch;
    memset(scratch->first_link, -1, (size_t)f->basis->size * sizeof(int));
    memset(scratch->position_count, 0, (size_t)f->basis->size * sizeof(int));
    int links = 0;
    int entries = 0;
    for (int c = 0; c < f->count; c++) {
        const SparseRow row = candidate_row(f, c);
        const int links_before = links;
        for (int k = 0; k < row.count; k++) {
            const int j = row.index[k];
            if (f->row_at[j] != BASIS_OPEN || row.value[k] == 0) continue;
            scratch->links[links] = (Link){c, scratch->first_link[j]};
            scratch->first_link[j] = links++;
            scratch->position_count[j]++;
        }
        scratch->candidate_count[c] = links - links_before;
        entries += row.count;
    }
    return entries;
}

static void settle(Factoring *f, int candidate, int position) {
    f->scratch->candidate_count[candidate] = SETTLED;
    f->waiting--;
    if (position >= 0) f->row_at[position] = f->candidates[candidate];
}

/* The eta of a singleton is the row itself. */
static Eta eta_of_row(Basis *basis, SparseRow row, int pivot_entry) {
    int end = basis->entry_count;
    for (int k = 0; k < row.count; k++) {
        basis->entry_index[end] = row.index[k];
        basis->entry_value[end] = row.value[k];
        end += k != pivot_entry;
    }
    const Eta eta = {1 / row.value[pivot_entry], row.index[pivot_entry], basis->entry_count, end};
    basis->entry_count = end;
    return eta;
}

/* Rows with one open position. */
static void peel_single_rows(Factoring *f) {
    BasisScratch *scratch = f->scratch;
    int top = 0;
    for (int c = 0; c < f->count; c++) {
        scratch->stack[top] = c;
        top += scratch->candidate_count[c] == 1;
    }
    while (top > 0) {
        const int c = scratch->stack[--top];
        if (scratch->candidate_count[c] != 1) continue;
        const SparseRow row = candidate_row(f, c);
        int k = 0;
        while (f->row_at[row.index[k]] != BASIS_OPEN || row.value[k] == 0) k++;
        if (fabs(row.value[k]) < SMALLEST_SINGLETON) continue;
        scratch->late[f->late_count++] = eta_of_row(f->basis, row, k);
        settle(f, c, row.index[k]);
        for (int link = scratch->first_link[row.index[k]]; link >= 0; link = scratch->links[link].next) {
            const int other = scratch->links[link].candidate;
            if (other == c) continue;
            scratch->stack[top] = other;
            top += --scratch->candidate_count[other] == 1;
        }
    }
}

/* Open positions that one waiting row has. */
static void peel_single_positions(Factoring *f) {
    BasisScratch *scratch = f->scratch;
    Basis *basis = f->basis;
    int top = 0;
    for (int j = 0; j < basis->size; j++) {
        scratch->stack[top] = j;
        top += (scratch->position_count[j] == 1) & (f->row_at[j] == BASIS_OPEN);
    }
    while (top > 0) {
        const int j = scratch->stack[--top];
        if (scratch->position_count[j] != 1) continue;
        int link = scratch->first_link[j];
        while (scratch->candidate_count[scratch->links[link].candidate] == SETTLED) link = scratch->links[link].next;
        const int c = scratch->links[link].candidate;
        const SparseRow row = candidate_row(f, c);
        int pivot_entry = 0;
        while (row.index[pivot_entry] != j) pivot_entry++;
        if (fabs(row.value[pivot_entry]) < SMALLEST_SINGLETON) continue;
        basis->etas[basis->eta_count++] = eta_of_row(basis, row, pivot_entry);
        settle(f, c, j);
        for (int k = 0; k < row.count; k++) {
            const int other = row.index[k];
            if (f->row_at[other] != BASIS_OPEN || row.value[k] == 0) continue;
            scratch->stack[top] = other;
            top += --scratch->position_count[other] == 1;
        }
    }
}

/* Applies the nucleus's L so far to a row. Returns the length of the result's pattern. */
static int eliminate(const Factoring *f, SparseRow row, int first_eta) {
    BasisScratch *scratch = f->scratch;
    const Basis *basis = f->basis;
    int count = 0;
    for (int k = 0; k < row.count; k++) {
        const int j = row.index[k];
        scratch->work[j] = row.value[k];
        scratch->in_pattern[j] = true;
        scratch->pattern[count++] = j;
        if (f->row_at[j] == BASIS_OPEN && row.value[k] != 0) scratch->position_count[j]--;
    }
    for (int e = first_eta; e < basis->eta_count; e++) {
        const Eta *eta = &basis->etas[e];
        const double factor = scratch->work[eta->pivot];
        if (factor == 0) continue;
        for (int k = eta->first; k < eta->end; k++) {
            const int j = basis->entry_index[k];
            scratch->work[j] -= factor * basis->entry_value[k];
            if (!scratch->in_pattern[j]) scratch->pattern[count++] = j;
            scratch->in_pattern[j] = true;
        }
    }
    return count;
}

/* The open position that the fewest waiting rows have, among the large entries; -1 if the row is dependent. */
static int choose_pivot(const Factoring *f, int pattern_count) {
    const BasisScratch *scratch = f->scratch;
    double largest = 0;
    for (int k = 0; k < pattern_count; k++) {
        const int j = scratch->pattern[k];
        if (f->row_at[j] == BASIS_OPEN) largest = larger(largest, fabs(scratch->work[j]));
    }
    if (!(largest >= f->basis->smallest_pivot)) return -1;
    int best = -1;
    double best_cost = INFINITY;
    for (int k = 0; k < pattern_count; k++) {
        const int j = scratch->pattern[k];
        const double share = fabs(scratch->work[j]) / largest;
        if (f->row_at[j] != BASIS_OPEN || !(share >= PIVOT_THRESHOLD)) continue;
        const double cost = scratch->position_count[j] - 0.5 * share;
        if (cost < best_cost) best = j, best_cost = cost;
    }
    return best;
}

/* Stores the eliminated row's entries at the open positions (for L) or at the taken ones (for U). */
static Eta eta_of_work(const Factoring *f, int pattern_count, int pivot, bool for_lower) {
    Basis *basis = f->basis;
    const double *work = f->scratch->work;
    const double inverse = 1 / work[pivot];
    Eta eta = {for_lower ? 1 : inverse, pivot, basis->entry_count, basis->entry_count};
    for (int k = 0; k < pattern_count; k++) {
        const int j = f->scratch->pattern[k];
        if (j == pivot || (f->row_at[j] == BASIS_OPEN) != for_lower || fabs(work[j]) < DROP) continue;
        basis->entry_index[eta.end] = j;
        basis->entry_value[eta.end++] = for_lower ? work[j] * inverse : work[j];
    }
    basis->entry_count = eta.end;
    return eta;
}

/* Takes the row with the fewest open positions off the list of the waiting ones. */
static int take_sparsest(const Factoring *f) {
    int *waiting = f->scratch->stack;
    const int *counts = f->scratch->candidate_count;
    int best = 0;
    for (int k = 1; k < f->waiting && counts[waiting[best]] > 1; k++) {
        if (counts[waiting[k]] < counts[waiting[best]]) best = k;
    }
    const int candidate = waiting[best];
    waiting[best] = waiting[f->waiting - 1];
    return candidate;
}

static bool factor_nucleus(Factoring *f) {
    BasisScratch *scratch = f->scratch;
    Basis *basis = f->basis;
    const int first_eta = basis->eta_count;
    for (int c = 0, listed = 0; listed < f->waiting; c++) {
        if (scratch->candidate_count[c] != SETTLED) scratch->stack[listed++] = c;
    }
    while (f->waiting > 0) {
        if (!basis_reserve(basis, 0, basis->size)) return false;
        const int c = take_sparsest(f);
        const int pattern_count = eliminate(f, candidate_row(f, c), first_eta);
        const int pivot = choose_pivot(f, pattern_count);
        if (pivot >= 0) {
            const Eta lower = eta_of_work(f, pattern_count, pivot, true);
            if (lower.end > lower.first) basis->etas[basis->eta_count++] = lower;
            scratch->late[f->late_count++] = eta_of_work(f, pattern_count, pivot, false);
            for (int link = scratch->first_link[pivot]; link >= 0; link = scratch->links[link].next) {
                int *count = &scratch->candidate_count[scratch->links[link].candidate];
                if (*count > 0) --*count;
            }
        }
        settle(f, c, pivot);
        for (int k = 0; k < pattern_count; k++) {
            scratch->work[scratch->pattern[k]] = 0;
            scratch->in_pattern[scratch->pattern[k]] = false;
        }
    }
    return true;
}

bool basis_factor(Basis *basis, const Sparse *rows, const int *candidates, int count, int *row_at) {
    Factoring f = {basis, basis->scratch, rows, candidates, count, row_at, .waiting = count};
    basis->eta_count = basis->entry_count = 0;
    if (!basis_reserve(basis, 2 * basis->size, link_entries(&f))) return false;
    peel_single_rows(&f);
    if (f.waiting > 0) peel_single_positions(&f);
    if (!factor_nucleus(&f)) return false;
    basis->early_etas = basis->eta_count;
    while (f.late_count > 0) basis->etas[basis->eta_count++] = f.scratch->late[--f.late_count];
    for (int j = 0; j < basis->size; j++) row_at[j] = row_at[j] == BASIS_OPEN ? BASIS_UNIT : row_at[j];
    basis->factor_etas = basis->eta_count;
    basis->factor_entries = basis->entry_count;
    basis->update_work = basis->transposed_solves = 0;
    if (!basis_reserve(basis, 0, basis->factor_entries)) return false;
    basis->first_update_entry = basis->entry_count *= 2;
    return true;
}
