/* Whether a quadratic form is positive semidefinite, block by connected block: by diagonal dominance if that holds,
 * else by a Cholesky factorisation with the diagonal raised at the level of rounding. The factor is stored by its
 * envelope in reverse breadth-first order, so that a long banded form costs linear time. */
#include "model/curvature/shape.h"
#include "model/draft.h"

/* A form with more products than this, or a block with a larger envelope, stays unproved. */
enum { MOST_PRODUCTS = 20000000, LARGEST_ENVELOPE = 20000000 };
/* Each diagonal entry grows by this share for each entry of the block's longest row. */
static const double SHIFT = 8 * DBL_EPSILON;

/* Atom 0 is the constant 1; the others are the linear nodes that the form multiplies. */
typedef struct {
    Analysis *analysis;
    Arena arena;
    bool whole, too_large;
    int *node, atoms, node_capacity;
    DraftList products; /* both triangles, with repeats */
    Sparse matrix;
    double *diagonal, *scratch;
    int *order, *place; /* breadth first; each atom's place there, plus 1 */
    int *first, *end;   /* of each row of a block's factor: its first column, and where its diagonal is stored */
} Form;

bool is_quadratic_term(const Analysis *analysis, int node) {
    const Graph *graph = analysis->graph;
    const Node *top = &graph->node[node];
    if (top->operation != OP_PRODUCT && (top->operation != OP_POWER || top->number != 2)) return false;
    return is_linear(analysis, graph_argument(graph, node, 0)) &&
           is_linear(analysis, graph_argument(graph, node, top->count - 1));
}

static int atom_of(Form *form, int node) {
    int *atom = &form->analysis->atom[node];
    if (*atom == 0 && ARENA_EXTEND(&form->arena, form->node, form->node_capacity, form->atoms + 1)) {
        form->node[form->atoms] = node;
        *atom = form->atoms++;
    }
    return *atom;
}

static void add_product(Form *form, double weight, Terms a, Terms b) {
    DraftList *list = &form->products;
    const long products = 2L * (a.count + 1) * (b.count + 1);
    form->too_large = form->too_large || list->count + products > MOST_PRODUCTS ||
                      progress_stopped(&form->analysis->progress, products);
    if (form->too_large || !ARENA_EXTEND(&form->arena, list->entry, list->capacity, list->count + products)) return;
    for (int i = form->whole ? -1 : 0; i < a.count; i++) {
        const int row = i < 0 ? 0 : atom_of(form, a.node[i]);
        for (int j = form->whole ? -1 : 0; j < b.count; j++) {
            const int column = j < 0 ? 0 : atom_of(form, b.node[j]);
            const double value = weight * (i < 0 ? a.constant : a.weight[i]) * (j < 0 ? b.constant : b.weight[j]);
            if (value == 0) continue;
            list->entry[list->count++] = (DraftEntry){row, column, value};
            list->entry[list->count++] = (DraftEntry){column, row, value};
        }
    }
}

static void add_terms(Form *form, Terms sum, double sign) {
    const Graph *graph = form->analysis->graph;
    const Terms one = {.constant = 1};
    if (form->whole) add_product(form, sign * sum.constant, one, one);
    for (int k = 0; k < sum.count; k++) {
        const Node *top = &graph->node[sum.node[k]];
        if (is_quadratic_term(form->analysis, sum.node[k])) {
            const int *argument = graph->argument + top->first;
            add_product(form, sign * sum.weight[k], graph_terms(graph, argument),
                        graph_terms(graph, argument + top->count - 1));
        } else if (form->whole) {
            add_product(form, sign * sum.weight[k], graph_terms(graph, &sum.node[k]), one);
        }
    }
}

/* Adds up repeated entries, and moves the diagonal out. */
static void merge_entries(Form *form) {
    Sparse *matrix = &form->matrix;
    int kept = 0;
    for (int row = 0, from = 0; row < matrix->rows; row++) {
        const int end = matrix->start[row + 1];
        for (int k = from; k < end; k++) form->scratch[matrix->index[k]] += matrix->value[k];
        form->diagonal[row] = form->scratch[row];
        form->scratch[row] = 0;
        for (; from < end; from++) {
            const int column = matrix->index[from];
            if (form->scratch[column] == 0) continue;
            matrix->index[kept] = column;
            matrix->value[kept++] = form->scratch[column];
            form->scratch[column] = 0;
        }
        matrix->start[row + 1] = kept;
    }
}

/* Appends the atoms connected to `atom` to the order, which has `count` so far, and returns the new count. */
static int order_block(Form *form, int atom, int count, bool *dominant) {
    int next = count;
    form->order[count] = atom;
    form->place[atom] = ++count;
    *dominant = true;
    for (; next < count; next++) {
        const SparseRow row = sparse_row(&form->matrix, form->order[next]);
        double others = 0;
        for (int k = 0; k < row.count; k++) {
            others += fabs(row.value[k]);
            if (form->place[row.index[k]] > 0) continue;
            form->order[count] = row.index[k];
            form->place[row.index[k]] = ++count;
        }
        *dominant =
            *dominant && isfinite(others) && form->diagonal[form->order[next]] * (1 + SHIFT * row.count) >= others;
    }
    return count;
}

static bool factorise(Form *form, int size, int end, double shift, double *factor) {
    for (int i = 0; i < size; i++) {
        const int atom = form->order[end - 1 - i];
        const SparseRow entries = sparse_row(&form->matrix, atom);
        const int first = form->first[i];
        double *row = factor + form->end[i] - (i - first);
        for (int k = 0; k < entries.count; k++) {
            const int column = end - form->place[entries.index[k]];
            if (column < i) row[column - first] = entries.value[k];
        }
        for (int j = first; j < i; j++) {
            const int shared = j - (form->first[j] > first ? form->first[j] : first);
            const double *pivot = factor + form->end[j];
            row[j - first] = (row[j - first] - vector_dot(row + (j - first) - shared, pivot - shared, shared)) / *pivot;
        }
        const double pivot = form->diagonal[atom] * (1 + shift) - vector_dot(row, row, i - first);
        if (!(pivot > 0 && pivot < INFINITY) ||
            progress_stopped(&form->analysis->progress, (long)(i - first) * (i - first)))
            return false;
        row[i - first] = sqrt(pivot);
    }
    return true;
}

/* For the `size` atoms that precede place `end` in the order. */
static bool block_is_semidefinite(Form *form, int size, int end) {
    int envelope = 0;
    int longest = 0;
    for (int i = 0; i < size; i++) {
        const SparseRow row = sparse_row(&form->matrix, form->order[end - 1 - i]);
        form->first[i] = i;
        for (int k = 0; k < row.count; k++) {
            if (end - form->place[row.index[k]] < form->first[i]) form->first[i] = end - form->place[row.index[k]];
        }
        const int length = i - form->first[i] + 1;
        longest = length > longest ? length : longest;
        envelope += length;
        form->end[i] = envelope - 1;
        if (envelope > LARGEST_ENVELOPE) return false;
    }
    double *factor = ARENA_NEW(&form->arena, double, envelope);
    const bool semidefinite = factor && factorise(form, size, end, SHIFT * longest, factor);
    arena_release(&form->arena, factor);
    return semidefinite;
}

static bool form_is_semidefinite(Form *form) {
    Arena *arena = &form->arena;
    const int atoms = form->atoms;
    form->diagonal = ARENA_NEW(arena, double, atoms);
    form->scratch = ARENA_NEW(arena, double, atoms);
    form->order = ARENA_NEW(arena, int, atoms);
    form->place = ARENA_NEW(arena, int, atoms);
    form->first = ARENA_NEW(arena, int, atoms);
    form->end = ARENA_NEW(arena, int, atoms);
    if (arena->failed || !draft_gather(arena, &form->products, atoms, atoms, &form->matrix)) return false;
    merge_entries(form);
    for (int atom = 0; atom < atoms; atom++) {
        if (!(form->diagonal[atom] >= 0 && form->diagonal[atom] < INFINITY)) return false;
    }
    for (int atom = 0, count = 0; atom < atoms; atom++) {
        if (form->place[atom] > 0) continue;
        bool dominant = false;
        const int begin = count;
        count = order_block(form, atom, count, &dominant);
        if (!dominant && !block_is_semidefinite(form, count - begin, count)) return false;
    }
    return true;
}

bool quadratic_is_convex(Analysis *analysis, Terms sum, double sign, bool whole) {
    Form form = {.analysis = analysis, .whole = whole, .atoms = 1};
    add_terms(&form, sum, sign);
    for (int atom = 1; atom < form.atoms; atom++) analysis->atom[form.node[atom]] = 0;
    const bool convex = !form.too_large && form_is_semidefinite(&form);
    if (form.arena.failed) analysis->arena.failed = true;
    arena_free(&form.arena);
    return convex;
}
