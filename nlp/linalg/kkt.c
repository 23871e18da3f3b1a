#include "nlp/linalg/kkt.h"

#include "base/error.h"
#include "base/numeric.h"
#include "base/random.h"
#include "nlp/linalg/symmetric_factor.h"

#include <limits.h>
#include <suitesparse/amd.h>

/* Elimination in a fixed order is stable only while no pivot is tiny beside its neighbours. So the factors are those of
 * a matrix with such diagonal entries raised, and refinement against the true matrix takes the change out again. */
static const double PIVOT_FLOOR = 1e-9;
static const double LONE_PIVOT_FLOOR = 1e-30; /* for a node without neighbours */
static const double WANTED_RESIDUAL = 1e-9;
static const double LEAST_REFINEMENT_GAIN = 0.01; /* of the squared residual */
static const double FLOOR_GROWTH = 30;
enum { REFINEMENT_LIMIT = 8, FLOOR_RAISE_LIMIT = 3 };

/* The search for the shift follows Waechter and Biegler's. */
static const double FIRST_SHIFT = 1e-4;
static const double SMALLEST_SHIFT = 1e-20;
static const double LARGEST_SHIFT = 1e40;
static const double FIRST_SHIFT_GROWTH = 100;
static const double SHIFT_GROWTH = 8;
static const double SHIFT_DECAY = 1.0 / 3;
static const double DOMINANCE_MARGIN = 2;
static const double LEAST_SHIFT_SHARE = 1e-6; /* against rounding errors */

/* Of the tightened shift, whose most negative direction has at least half of it. */
static const double PLAIN_CURVATURE = 0.25;
enum { TIGHTENING_LIMIT = 20, INVERSE_ITERATION_LIMIT = 40 };

struct Kkt {
    Arena arena;
    const Hessian *hessian;
    const Sparse *jacobian;
    int variables, nodes;
    double *shift_share;    /* of each variable */
    double *last_direction; /* of the inverse iteration */
    int *order;             /* all nodes, in the order of elimination */

    /* From here on, vectors run over the live nodes in that order. */
    int size, live_rows;
    int *node_at, *position; /* inverse to each other; position is -1 for a node left out */
    Sparse matrix;           /* the lower triangle; each row ends with its diagonal */
    int *place;              /* of each entry of W, then of A, in the matrix, or -1 */
    SymmetricFactor factor;
    double shift, last_positive_shift;
    double *diagonal; /* without the shift */
    double *floor;    /* the least size of each pivot */
    double *weight;   /* of each squared residual */

    int rank;
    double *terms, *solved_terms, *denominators; /* W's low-rank terms v, K^-1 v, and sign + v' K^-1 v */

    double *solution, *residual;
    double *directions, *images; /* of the refinement */
};

static double *column_of(const Kkt *kkt, double *columns, int column) {
    return columns + (size_t)column * (size_t)kkt->size;
}

static double *diagonal_entry(const Kkt *kkt, int position) {
    return &kkt->matrix.value[kkt->matrix.start[position + 1] - 1];
}

static bool is_row(const Kkt *kkt, int position) {
    return kkt->node_at[position] >= kkt->variables;
}

/* AMD takes either triangle; the matrix's arrays hold it for the moment. */
static bool compute_order(Kkt *kkt) {
    const Sparse *curvature = &kkt->hessian->lower;
    const Sparse *jacobian = kkt->jacobian;
    Sparse *matrix = &kkt->matrix;
    const int first = sparse_entries(curvature);
    for (int j = 0; j < kkt->variables; j++) matrix->start[j] = j < curvature->rows ? curvature->start[j] : first;
    for (int i = 0; i <= jacobian->rows; i++) matrix->start[kkt->variables + i] = first + jacobian->start[i];
    for (int k = 0; k < first; k++) matrix->index[k] = curvature->index[k];
    for (int k = 0; k < sparse_entries(jacobian); k++) matrix->index[first + k] = jacobian->index[k];
    return amd_order(kkt->nodes, matrix->start, matrix->index, kkt->order, NULL, NULL) >= AMD_OK;
}

static bool allocate(Kkt *kkt) {
    Arena *arena = &kkt->arena;
    const size_t nodes = (size_t)kkt->nodes;
    const size_t entries = (size_t)sparse_entries(&kkt->hessian->lower) + (size_t)sparse_entries(kkt->jacobian);
    const size_t max_rank = (size_t)kkt->hessian->max_rank;
    if (entries + nodes > INT_MAX) return false;
    sparse_allocate(arena, &kkt->matrix, kkt->nodes, kkt->nodes, (int)(entries + nodes));
    kkt->order = ARENA_NEW(arena, int, nodes);
    kkt->node_at = ARENA_NEW(arena, int, nodes);
    kkt->position = ARENA_NEW(arena, int, nodes);
    kkt->place = ARENA_NEW(arena, int, entries);
    kkt->diagonal = ARENA_NEW(arena, double, nodes);
    kkt->shift_share = ARENA_NEW(arena, double, kkt->variables);
    kkt->last_direction = ARENA_NEW(arena, double, kkt->variables);
    kkt->floor = ARENA_NEW(arena, double, nodes);
    kkt->weight = ARENA_NEW(arena, double, nodes);
    kkt->terms = ARENA_NEW(arena, double, nodes *max_rank);
    kkt->solved_terms = ARENA_NEW(arena, double, nodes *max_rank);
    kkt->denominators = ARENA_NEW(arena, double, max_rank);
    kkt->solution = ARENA_NEW(arena, double, nodes);
    kkt->residual = ARENA_NEW(arena, double, nodes);
    kkt->directions = ARENA_NEW(arena, double, nodes *REFINEMENT_LIMIT);
    kkt->images = ARENA_NEW(arena, double, nodes *REFINEMENT_LIMIT);
    return !arena->failed;
}

pollard_code kkt_create(const Hessian *hessian, const Sparse *jacobian, Kkt **kkt) {
    Arena arena = {0};
    Kkt *created = *kkt = ARENA_NEW(&arena, Kkt, 1);
    if (!created) return fail_memory();
    *created = (Kkt){.arena = arena,
                     .hessian = hessian,
                     .jacobian = jacobian,
                     .variables = jacobian->columns,
                     .nodes = jacobian->columns + jacobian->rows};
    if (allocate(created) && compute_order(created)) return POLLARD_OK;
    kkt_free(created);
    *kkt = NULL;
    return fail_memory();
}

void kkt_free(Kkt *kkt) {
    if (!kkt) return;
    symmetric_factor_destroy(&kkt->factor);
    arena_free(&kkt->arena);
}

/* Visits a block's live entries off the diagonal, and advances the start of the row that each belongs to. With `place`
 * it also stores them there. */
static void distribute_block(Kkt *kkt, const Sparse *block, int first_node, int *next, int *place) {
    for (int row = 0; row < block->rows; row++) {
        const int own = kkt->position[first_node + row];
        for (int k = block->start[row]; k < block->start[row + 1]; k++) {
            const int other = kkt->position[block->index[k]];
            const int to = own < 0 || other < 0 || own == other ? -1 : next[own > other ? own : other]++;
            if (!place) continue;
            place[k] = to;
            if (to >= 0) kkt->matrix.index[to] = own < other ? own : other;
        }
    }
}

pollard_code kkt_select(Kkt *kkt, const bool *live) {
    const Sparse *curvature = &kkt->hessian->lower;
    Sparse *matrix = &kkt->matrix;
    kkt->size = kkt->live_rows = 0;
    kkt->shift = kkt->last_positive_shift = 0;
    for (int k = 0; k < kkt->nodes; k++) {
        const int node = kkt->order[k];
        kkt->position[node] = live[node] ? kkt->size : -1;
        if (!live[node]) continue;
        kkt->node_at[kkt->size++] = node;
        kkt->live_rows += node >= kkt->variables;
    }
    matrix->rows = matrix->columns = kkt->size;
    /* next[p] counts row p's entries, then runs from the row's start to its end, which is start[p + 1]. */
    int *next = matrix->start + 1;
    memset(matrix->start, 0, ((size_t)kkt->size + 1) * sizeof *next);
    distribute_block(kkt, curvature, 0, next, NULL);
    distribute_block(kkt, kkt->jacobian, kkt->variables, next, NULL);
    for (int p = 0, first = 0; p < kkt->size; p++) {
        const int count = next[p] + 1;
        next[p] = first;
        first += count;
    }
    distribute_block(kkt, curvature, 0, next, kkt->place);
    distribute_block(kkt, kkt->jacobian, kkt->variables, next, kkt->place + sparse_entries(curvature));
    for (int p = 0; p < kkt->size; p++) matrix->index[next[p]++] = p;
    return symmetric_factor_analyse(&kkt->factor, matrix) ? POLLARD_OK : fail_memory();
}

double kkt_operations(const Kkt *kkt) {
    return kkt->factor.operations;
}

static void load_values(Kkt *kkt, const KktValues *values) {
    const Sparse *curvature = &kkt->hessian->lower;
    for (int p = 0; p < kkt->size; p++) kkt->diagonal[p] = values->diagonal[kkt->node_at[p]];
    for (int j = 0; j < curvature->rows; j++) {
        if (kkt->position[j] < 0) continue;
        for (int k = curvature->start[j]; k < curvature->start[j + 1]; k++) {
            const double value = values->without_hessian ? 0 : curvature->value[k];
            if (curvature->index[k] == j) kkt->diagonal[kkt->position[j]] += value;
            if (kkt->place[k] >= 0) kkt->matrix.value[kkt->place[k]] = value;
        }
    }
    const int *place = kkt->place + sparse_entries(curvature);
    for (int k = 0; k < sparse_entries(kkt->jacobian); k++) {
        if (place[k] >= 0) kkt->matrix.value[place[k]] = kkt->jacobian->value[k];
    }
}

/* Eliminating a node adds a^2 / pivot to each neighbour's diagonal. The floor keeps that within 1 / PIVOT_FLOOR of
 * what is there, or of the unit. */
static void choose_floors(Kkt *kkt, double unit) {
    const Sparse *jacobian = kkt->jacobian;
    for (int p = 0; p < kkt->size; p++) {
        kkt->weight[p] = 1 / larger(fabs(kkt->diagonal[p]), is_row(kkt, p) ? 1 / unit : unit);
        kkt->floor[p] = LONE_PIVOT_FLOOR;
    }
    for (int i = 0; i < jacobian->rows; i++) {
        const int row = kkt->position[kkt->variables + i];
        if (row < 0) continue;
        double coupling = 0;
        for (int k = jacobian->start[i]; k < jacobian->start[i + 1]; k++) {
            const int column = kkt->position[jacobian->index[k]];
            if (column < 0) continue;
            const double square = jacobian->value[k] * jacobian->value[k];
            coupling = larger(coupling, square * kkt->weight[column]);
            kkt->floor[column] = larger(kkt->floor[column], PIVOT_FLOOR * square * kkt->weight[row]);
        }
        kkt->floor[row] = larger(LONE_PIVOT_FLOOR, PIVOT_FLOOR * coupling);
        if (coupling > 0) kkt->weight[row] = 1 / larger(kkt->diagonal[row], coupling);
    }
}

/* Each variable is shifted in proportion to what its row of W lacks to be diagonally dominant, with the variables
 * measured by their sizes. One shift for all would freeze the large variables and the mildly curved ones.
 * Returns the largest lack. */
static double share_out_shift(Kkt *kkt, const double *point) {
    const Sparse *curvature = &kkt->hessian->lower;
    double *share = kkt->shift_share;
    vector_zero(share, kkt->variables);
    for (int j = 0; j < curvature->rows; j++) {
        for (int k = curvature->start[j]; k < curvature->start[j + 1]; k++) {
            const int other = curvature->index[k];
            if (other == j && kkt->position[j] >= 0) share[j] -= curvature->value[k];
            if (kkt->place[k] < 0) continue;
            const double ratio = larger(1, fabs(point[other])) / larger(1, fabs(point[j]));
            share[j] += fabs(curvature->value[k]) * ratio;
            share[other] += fabs(curvature->value[k]) / ratio;
        }
    }
    double largest = 0;
    for (int j = 0; j < kkt->variables; j++) largest = larger(largest, share[j]);
    for (int j = 0; j < kkt->variables; j++) {
        share[j] = share[j] > LEAST_SHIFT_SHARE * largest ? share[j] / largest : LEAST_SHIFT_SHARE;
    }
    return largest;
}

static void write_diagonal(Kkt *kkt, bool floored) {
    for (int p = 0; p < kkt->size; p++) {
        const int node = kkt->node_at[p];
        double value = kkt->diagonal[p];
        if (node < kkt->variables) value += kkt->shift * kkt->shift_share[node];
        if (floored && fabs(value) < kkt->floor[p]) value = kkt->floor[p];
        *diagonal_entry(kkt, p) = node < kkt->variables ? value : -value;
    }
}

/* Sherman and Morrison's formula, once for each of the first `rank` low-rank terms. */
static void apply_inverse(const Kkt *kkt, int rank, double *vector) {
    symmetric_factor_solve(&kkt->factor, vector);
    for (int k = 0; k < rank; k++) {
        const double along = vector_dot(column_of(kkt, kkt->terms, k), vector, kkt->size);
        vector_add(vector, -along / kkt->denominators[k], column_of(kkt, kkt->solved_terms, k), kkt->size);
    }
}

/* Each partial sum of a BFGS matrix is positive definite, so its terms leave the inertia as it is. */
static void absorb_low_rank_terms(Kkt *kkt) {
    const Hessian *hessian = kkt->hessian;
    const int covered = hessian->lower.rows;
    for (int k = 0; k < kkt->rank; k++) {
        const double *source = hessian->vectors + (size_t)k * (size_t)covered;
        double *term = column_of(kkt, kkt->terms, k);
        double *solved = column_of(kkt, kkt->solved_terms, k);
        for (int p = 0; p < kkt->size; p++) term[p] = kkt->node_at[p] < covered ? source[kkt->node_at[p]] : 0;
        vector_copy(solved, term, kkt->size);
        apply_inverse(kkt, k, solved);
        kkt->denominators[k] = hessian->signs[k] + vector_dot(term, solved, kkt->size);
    }
}

/* `enough` makes W diagonally dominant, or is 0 if it is so already. */
static double next_shift(const Kkt *kkt, double unit, double enough) {
    const bool first_time = kkt->last_positive_shift == 0;
    const double guess =
        larger(SMALLEST_SHIFT, first_time ? FIRST_SHIFT * unit : SHIFT_DECAY * kkt->last_positive_shift);
    const double next = kkt->shift < guess ? guess : kkt->shift * (first_time ? FIRST_SHIFT_GROWTH : SHIFT_GROWTH);
    return kkt->shift < enough ? smaller(next, enough) : next;
}

bool kkt_factor(Kkt *kkt, const KktValues *values, Limits *limits) {
    load_values(kkt, values);
    choose_floors(kkt, values->unit);
    double enough = 0;
    kkt->shift = 0;
    for (int raises = 0;;) {
        write_diagonal(kkt, true);
        const int negative = symmetric_factor_compute(&kkt->factor, &kkt->matrix);
        if (negative == kkt->live_rows) break;
        if (kkt->shift == 0) enough = DOMINANCE_MARGIN * share_out_shift(kkt, values->point);
        /* Too few negative pivots, or too many although W is dominant, can only come from cancellation. */
        if ((negative < kkt->live_rows || kkt->shift >= enough) && raises++ < FLOOR_RAISE_LIMIT) {
            for (int p = 0; p < kkt->size; p++) kkt->floor[p] *= FLOOR_GROWTH;
            continue;
        }
        kkt->shift = next_shift(kkt, values->unit, enough);
        if (!(kkt->shift <= LARGEST_SHIFT) || limits_reached(limits)) return false;
    }
    if (kkt->shift > 0) kkt->last_positive_shift = kkt->shift;
    write_diagonal(kkt, false);
    kkt->rank = values->without_hessian ? 0 : kkt->hessian->rank;
    absorb_low_rank_terms(kkt);
    return true;
}

double kkt_shift(const Kkt *kkt) {
    return kkt->shift;
}

double kkt_variable_shift(const Kkt *kkt, int variable) {
    return kkt->shift * kkt->shift_share[variable];
}

static void multiply(const Kkt *kkt, const double *vector, double *product) {
    vector_zero(product, kkt->size);
    sparse_add_symmetric_product(&kkt->matrix, vector, product);
    for (int k = 0; k < kkt->rank; k++) {
        const double *term = column_of(kkt, kkt->terms, k);
        vector_add(product, kkt->hessian->signs[k] * vector_dot(term, vector, kkt->size), term, kkt->size);
    }
}

static double weighted_dot(const Kkt *kkt, const double *a, const double *b) {
    double sum = 0;
    for (int p = 0; p < kkt->size; p++) sum += kkt->weight[p] * a[p] * b[p];
    return sum;
}

/* Refinement by generalised conjugate residuals, which unlike the plain kind also converges when a floor has changed
 * a few pivots entirely. */
static void refine(Kkt *kkt, double wanted) {
    double norms[REFINEMENT_LIMIT];
    double remaining = weighted_dot(kkt, kkt->residual, kkt->residual);
    for (int round = 0; round < REFINEMENT_LIMIT && remaining > wanted; round++) {
        double *direction = column_of(kkt, kkt->directions, round);
        double *image = column_of(kkt, kkt->images, round);
        vector_copy(direction, kkt->residual, kkt->size);
        apply_inverse(kkt, kkt->rank, direction);
        multiply(kkt, direction, image);
        for (int k = 0; k < round; k++) {
            const double overlap = weighted_dot(kkt, image, column_of(kkt, kkt->images, k)) / norms[k];
            vector_add(image, -overlap, column_of(kkt, kkt->images, k), kkt->size);
            vector_add(direction, -overlap, column_of(kkt, kkt->directions, k), kkt->size);
        }
        norms[round] = weighted_dot(kkt, image, image);
        const double along = weighted_dot(kkt, image, kkt->residual);
        const double length = along / norms[round];
        /* A singular system leaves a residual that no direction reduces; chasing it would only add noise. */
        if (!(length * along > LEAST_REFINEMENT_GAIN * remaining) || !isfinite(length)) break;
        vector_add(kkt->solution, length, direction, kkt->size);
        vector_add(kkt->residual, -length, image, kkt->size);
        remaining = weighted_dot(kkt, kkt->residual, kkt->residual);
    }
}

void kkt_solve(Kkt *kkt, double *vector) {
    for (int p = 0; p < kkt->size; p++) kkt->solution[p] = kkt->residual[p] = vector[kkt->node_at[p]];
    const double initial = weighted_dot(kkt, kkt->residual, kkt->residual);
    apply_inverse(kkt, kkt->rank, kkt->solution);
    multiply(kkt, kkt->solution, kkt->images);
    vector_add(kkt->residual, -1, kkt->images, kkt->size);
    refine(kkt, WANTED_RESIDUAL * WANTED_RESIDUAL * initial);
    vector_zero(vector, kkt->nodes);
    for (int p = 0; p < kkt->size; p++) vector[kkt->node_at[p]] = kkt->solution[p];
}

/* Lowers the shift until it is within a factor of 2 of the least that gives the right inertia. */
static bool tighten_shift(Kkt *kkt, Limits *limits) {
    int negative = kkt->live_rows;
    for (int round = 0; negative == kkt->live_rows; round++) {
        if (round == TIGHTENING_LIMIT || limits_reached(limits)) return false;
        kkt->shift /= 2;
        write_diagonal(kkt, true);
        negative = symmetric_factor_compute(&kkt->factor, &kkt->matrix);
    }
    kkt->shift *= 2;
    write_diagonal(kkt, true);
    negative = symmetric_factor_compute(&kkt->factor, &kkt->matrix);
    write_diagonal(kkt, false);
    return negative == kkt->live_rows;
}

/* Inverse iteration with the shift S:  (H + S) u = S v  gives  u'Hu = u'S(v - u). */
bool kkt_find_negative_curvature(Kkt *kkt, double *vector, Limits *limits) {
    if (kkt->shift == 0 || kkt->rank > 0 || !tighten_shift(kkt, limits)) return false;
    double *last = kkt->last_direction;
    Random random = {1};
    for (int j = 0; j < kkt->variables; j++) last[j] = random_between(&random, -1, 1);
    for (int round = 0; round < INVERSE_ITERATION_LIMIT && !limits_reached(limits); round++) {
        for (int k = 0; k < kkt->nodes; k++) vector[k] = k < kkt->variables ? kkt_variable_shift(kkt, k) * last[k] : 0;
        kkt_solve(kkt, vector);
        const double size = vector_max_norm(vector, kkt->variables);
        if (!(size > 0) || !isfinite(size)) return false;
        double curvature = 0;
        double shifted = 0;
        for (int j = 0; j < kkt->variables; j++) {
            curvature += vector[j] * kkt_variable_shift(kkt, j) * (last[j] - vector[j]);
            shifted += vector[j] * kkt_variable_shift(kkt, j) * vector[j];
            last[j] = vector[j] / size;
        }
        if (curvature < -PLAIN_CURVATURE * shifted) return true;
    }
    return false;
}
