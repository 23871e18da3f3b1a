/* Factors a basis. Singletons are peeled off at both ends, which costs no arithmetic and usually leaves little or
 * nothing; the nucleus that remains gets a left-looking LU with threshold pivoting. Rows are expected to be scaled so
 * that their entries are near 1. */
#include "nlp/linalg/basis.h"

#include "base/numeric.h"

#include <stdint.h>

static const double SMALLEST_SINGLETON = 1e-7; /* a smaller one waits for the nucleus, where it has rivals */
static const double PIVOT_THRESHOLD = 0.1;     /* of the largest candidate */
static const double DROP = 1e-15;
enum { LONG_ROW = 8 }; /* gets a batch of its own */

/* An entry of a candidate at an open position, in the position's list. */
typedef struct {
    int candidate, next;
} Link;

typedef struct {
    int candidate, pivot_entry;
} Singleton;

struct BasisScratch {
    Link *links;
    int *first_link, *position_count; /* per position: the candidates that have it, and how many are waiting */
    int *candidate_count;             /* per candidate: its open positions, or SETTLED */
    int *queue;
    Singleton *single_rows; /* they apply after all others, in reverse order */
    /* The columns of the nucleus's factors. L's transfers are the basis's; U's wait here, to apply in reverse order. */
    Batch *lower, *upper;
    int *lower_of; /* per position: its column of L, counted from 1, or 0 */
    uint64_t *due; /* a bit for each such number that the row in hand has reached */
    Transfer *upper_transfers;
    int upper_capacity;
    double *work;
    int *pattern;
    bool *in_pattern;
};

enum { SETTLED = -1, WORD_BITS = 64 };

typedef struct {
    Basis *basis;
    BasisScratch *scratch;
    const Sparse *rows;
    const int *candidates;
    int count;
    int *row_at;
    int waiting, single_rows, lower_count, upper_count, upper_transfers;
    int queued, fewest; /* in the nucleus; no waiting row has fewer open positions */
} Factoring;

bool basis_create(Basis *basis, const Sparse *rows) {
    *basis = (Basis){.size = rows->columns, .smallest_pivot = BASIS_SMALLEST_PIVOT};
    Arena *arena = &basis->arena;
    const int size = basis->size;
    basis->scratch = ARENA_NEW(arena, BasisScratch, 1);
    if (!basis->scratch) return false;
    basis->scale = ARENA_NEW(arena, double, size);
    *basis->scratch = (BasisScratch){.links = ARENA_NEW(arena, Link, sparse_entries(rows)),
                                     .first_link = ARENA_NEW(arena, int, size),
                                     .position_count = ARENA_NEW(arena, int, size),
                                     .candidate_count = ARENA_NEW(arena, int, rows->rows),
                                     .queue = ARENA_NEW(arena, int, size + rows->rows + 1),
                                     .single_rows = ARENA_NEW(arena, Singleton, size),
                                     .lower = ARENA_NEW(arena, Batch, size),
                                     .upper = ARENA_NEW(arena, Batch, size),
                                     .lower_of = ARENA_NEW(arena, int, size),
                                     .due = ARENA_NEW(arena, uint64_t, size / WORD_BITS + 1),
                                     .work = ARENA_NEW(arena, double, size),
                                     .pattern = ARENA_NEW(arena, int, size),
                                     .in_pattern = ARENA_NEW(arena, bool, size)};
    const int usual = 2 * sparse_entries(rows) + 8 * size + 128;
    return !arena->failed && basis_reserve(basis, 2 * size + 128, 2 * usual) &&
           ARENA_RESERVE(arena, basis->scratch->upper_transfers, basis->scratch->upper_capacity, usual);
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

/* Puts the transfers that were written beyond the basis's count, up to `end`, into a batch. */
static void close_batch(Basis *basis, int source, int end) {
    const int first = basis->transfer_count;
    const bool is_short = end - first < LONG_ROW;
    if (is_short && basis->batch_count > 0 && basis->batches[basis->batch_count - 1].source == MIXED_SOURCES) {
        basis->batches[basis->batch_count - 1].end = end;
    } else {
        basis->batches[basis->batch_count++] = (Batch){is_short ? MIXED_SOURCES : source, first, end, 0};
    }
    basis->transfer_count = end;
}

/* The transfers of a singleton are the row itself. */
static void append_singleton(Basis *basis, SparseRow row, int pivot_entry) {
    const int pivot = row.index[pivot_entry];
    const double inverse = basis->scale[pivot] = 1 / row.value[pivot_entry];
    int end = basis->transfer_count;
    for (int k = 0; k < row.count; k++) {
        basis->transfers[end] = (Transfer){row.index[k], pivot, inverse * row.value[k]};
        end += k != pivot_entry;
    }
    close_batch(basis, pivot, end);
}

/* Rows with one open position. */
static void peel_single_rows(Factoring *f) {
    BasisScratch *scratch = f->scratch;
    int end = 0;
    for (int c = 0; c < f->count; c++) {
        scratch->queue[end] = c;
        end += scratch->candidate_count[c] == 1;
    }
    for (int next = 0; next < end; next++) {
        const int c = scratch->queue[next];
        if (scratch->candidate_count[c] != 1) continue;
        const SparseRow row = candidate_row(f, c);
        int k = 0;
        while (f->row_at[row.index[k]] != BASIS_OPEN || row.value[k] == 0) k++;
        if (fabs(row.value[k]) < SMALLEST_SINGLETON) continue;
        scratch->single_rows[f->single_rows++] = (Singleton){c, k};
        settle(f, c, row.index[k]);
        for (int link = scratch->first_link[row.index[k]]; link >= 0; link = scratch->links[link].next) {
            const int other = scratch->links[link].candidate;
            if (other == c) continue;
            scratch->queue[end] = other;
            end += --scratch->candidate_count[other] == 1;
        }
    }
}

/* Open positions that one waiting row has. */
static void peel_single_positions(Factoring *f) {
    BasisScratch *scratch = f->scratch;
    Basis *basis = f->basis;
    int end = 0;
    for (int j = 0; j < basis->size; j++) {
        scratch->queue[end] = j;
        end += (scratch->position_count[j] == 1) & (f->row_at[j] == BASIS_OPEN);
    }
    for (int next = 0; next < end; next++) {
        const int j = scratch->queue[next];
        if (scratch->position_count[j] != 1) continue;
        int link = scratch->first_link[j];
        while (scratch->candidate_count[scratch->links[link].candidate] == SETTLED) link = scratch->links[link].next;
        const int c = scratch->links[link].candidate;
        const SparseRow row = candidate_row(f, c);
        int pivot_entry = 0;
        while (row.index[pivot_entry] != j) pivot_entry++;
        if (fabs(row.value[pivot_entry]) < SMALLEST_SINGLETON) continue;
        append_singleton(basis, row, pivot_entry);
        settle(f, c, j);
        for (int k = 0; k < row.count; k++) {
            const int other = row.index[k];
            if (f->row_at[other] != BASIS_OPEN || row.value[k] == 0) continue;
            scratch->queue[end] = other;
            end += --scratch->position_count[other] == 1;
        }
    }
}

static void reach(BasisScratch *scratch, int position, int *count) {
    if (scratch->in_pattern[position]) return;
    scratch->in_pattern[position] = true;
    scratch->pattern[(*count)++] = position;
    const unsigned number = (unsigned)scratch->lower_of[position];
    scratch->due[number / WORD_BITS] |= (uint64_t)(number > 0) << number % WORD_BITS;
}

/* Applies the nucleus's L so far to a row. A column reaches only later ones. Returns the length of the pattern. */
static int eliminate(const Factoring *f, SparseRow row) {
    BasisScratch *scratch = f->scratch;
    const Transfer *transfers = f->basis->transfers;
    int count = 0;
    for (int k = 0; k < row.count; k++) {
        const int j = row.index[k];
        scratch->work[j] = row.value[k];
        reach(scratch, j, &count);
        if (f->row_at[j] == BASIS_OPEN && row.value[k] != 0) scratch->position_count[j]--;
    }
    for (int word = 0; word <= f->lower_count / WORD_BITS; word++) {
        for (uint64_t *due = &scratch->due[word]; *due != 0;) {
            const Batch column = scratch->lower[word * WORD_BITS + __builtin_ctzll(*due) - 1];
            *due &= *due - 1;
            const double source = scratch->work[column.source];
            for (int k = column.first; source != 0 && k < column.end; k++) {
                scratch->work[transfers[k].target] -= source * transfers[k].factor;
                reach(scratch, transfers[k].target, &count);
            }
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

/* The eliminated row's entries at the open positions go to L, and those at the taken ones to U. */
static void store_columns(Factoring *f, int pattern_count, int pivot) {
    Basis *basis = f->basis;
    BasisScratch *scratch = f->scratch;
    const double inverse = basis->scale[pivot] = 1 / scratch->work[pivot];
    Batch lower = {pivot, basis->transfer_count, basis->transfer_count, 0};
    Batch upper = {pivot, f->upper_transfers, f->upper_transfers, 0};
    for (int k = 0; k < pattern_count; k++) {
        const int j = scratch->pattern[k];
        const bool kept = (j != pivot) & (fabs(scratch->work[j]) >= DROP);
        const bool open = f->row_at[j] == BASIS_OPEN;
        const Transfer transfer = {j, pivot, inverse * scratch->work[j]};
        basis->transfers[lower.end] = scratch->upper_transfers[upper.end] = transfer;
        lower.end += kept & open;
        upper.end += kept & !open;
    }
    if (lower.end > lower.first) {
        scratch->lower[f->lower_count++] = lower;
        scratch->lower_of[pivot] = f->lower_count;
        close_batch(basis, pivot, lower.end);
    }
    scratch->upper[f->upper_count++] = upper;
    f->upper_transfers = upper.end;
}

/* The waiting row with the fewest open positions. The queue drops the settled rows that the scan meets. */
static int find_sparsest(Factoring *f) {
    int *queue = f->scratch->queue;
    const int *counts = f->scratch->candidate_count;
    int best = -1;
    for (int k = 0; k < f->queued && (best < 0 || counts[best] > f->fewest);) {
        if (counts[queue[k]] == SETTLED) {
            queue[k] = queue[--f->queued];
            continue;
        }
        if (best < 0 || counts[queue[k]] < counts[best]) best = queue[k];
        k++;
    }
    return best;
}

/* Takes a position from the waiting rows. Returns a row that this made as sparse as any, or -1. */
static int close_position(Factoring *f, int position) {
    BasisScratch *scratch = f->scratch;
    int sparsest = -1;
    for (int link = scratch->first_link[position]; link >= 0; link = scratch->links[link].next) {
        const int c = scratch->links[link].candidate;
        if (scratch->candidate_count[c] <= 0 || --scratch->candidate_count[c] > f->fewest) continue;
        sparsest = c;
        f->fewest = scratch->candidate_count[c];
    }
    return sparsest;
}

static bool factor_nucleus(Factoring *f) {
    BasisScratch *scratch = f->scratch;
    Basis *basis = f->basis;
    for (int c = 0; f->queued < f->waiting; c++) {
        if (scratch->candidate_count[c] != SETTLED) scratch->queue[f->queued++] = c;
    }
    if (f->waiting > 0) memset(scratch->lower_of, 0, (size_t)basis->size * sizeof(int));
    for (int next = -1; f->waiting > 0;) {
        const size_t upper_needed = (size_t)f->upper_transfers + (size_t)basis->size;
        if (!basis_reserve(basis, 0, basis->size) ||
            !ARENA_RESERVE(&basis->arena, scratch->upper_transfers, scratch->upper_capacity, upper_needed)) {
            return false;
        }
        const int c = next >= 0 ? next : find_sparsest(f);
        f->fewest = scratch->candidate_count[c];
        const int pattern_count = eliminate(f, candidate_row(f, c));
        const int pivot = choose_pivot(f, pattern_count);
        if (pivot >= 0) store_columns(f, pattern_count, pivot);
        settle(f, c, pivot);
        next = pivot >= 0 ? close_position(f, pivot) : -1;
        for (int k = 0; k < pattern_count; k++) {
            scratch->work[scratch->pattern[k]] = 0;
            scratch->in_pattern[scratch->pattern[k]] = false;
        }
    }
    return true;
}

static void append_upper_factor(const Factoring *f) {
    Basis *basis = f->basis;
    const BasisScratch *scratch = f->scratch;
    for (int k = f->upper_count - 1; k >= 0; k--) {
        const Batch column = scratch->upper[k];
        const int count = column.end - column.first;
        memcpy(basis->transfers + basis->transfer_count, scratch->upper_transfers + column.first,
               (size_t)count * sizeof(Transfer));
        close_batch(basis, column.source, basis->transfer_count + count);
    }
    for (int k = f->single_rows - 1; k >= 0; k--) {
        append_singleton(basis, candidate_row(f, scratch->single_rows[k].candidate),
                         scratch->single_rows[k].pivot_entry);
    }
}

bool basis_factor(Basis *basis, const Sparse *rows, const int *candidates, int count, int *row_at) {
    Factoring f = {basis, basis->scratch, rows, candidates, count, row_at, .waiting = count};
    basis->batch_count = basis->transfer_count = 0;
    for (int j = 0; j < basis->size; j++) basis->scale[j] = 1;
    const int entries = link_entries(&f);
    if (!basis_reserve(basis, 2 * basis->size, entries)) return false;
    peel_single_rows(&f);
    if (f.waiting > 0) peel_single_positions(&f);
    if (!factor_nucleus(&f) || !basis_reserve(basis, 0, f.upper_transfers + entries)) return false;
    append_upper_factor(&f);
    for (int j = 0; j < basis->size; j++) row_at[j] = row_at[j] == BASIS_OPEN ? BASIS_UNIT : row_at[j];
    basis->factor_batches = basis->batch_count;
    basis->factor_transfers = basis->transfer_count;
    basis->update_work = 0;
    return true;
}
