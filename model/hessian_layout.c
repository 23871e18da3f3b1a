/* Finds the Hessian's pattern, the slot of every product that adds to it, and each function's constant part. */
#include "model/program.h"

#include <string.h>

/* With more products than this the model gets no exact Hessian, and solvers approximate it. */
enum { MOST_PRODUCTS = 50000000 };
/* Blocks from this many variables on look for an equal one among the remembered, and share its slots. */
enum { SMALLEST_SHARED_BLOCK = 4, REMEMBERED_BLOCKS = 64 };

typedef struct {
    int row, column;
} Pair;

typedef struct {
    int count, first_pair;
} Block;

typedef struct {
    Arena *scratch;
    Progress *progress;
    Model *model;
    Program *program;
    LIST(Pair) pair;
    LIST(int) variables;
    Block remembered[REMEMBERED_BLOCKS];
    bool too_large;
    int first_form_pair;
    int *square_pair; /* where each ridge's pairs start */
    double *sum;      /* by slot, for a function's constant part */
    int *owner;       /* the function that last wrote there, plus 1 */
} Layout;

static bool has_room(Layout *layout, long products) {
    layout->too_large = layout->too_large || layout->pair.count + products > MOST_PRODUCTS;
    return !layout->too_large && !progress_stopped(layout->progress, products) &&
           ARENA_EXTEND(layout->scratch, layout->pair.at, layout->pair.capacity, layout->pair.count + products);
}

/* Needs room. */
static void add_pair(Layout *layout, int a, int b) {
    layout->pair.at[layout->pair.count++] = a > b ? (Pair){a, b} : (Pair){b, a};
}

static bool block_matches(const Layout *layout, Block block) {
    if (block.count != layout->variables.count) return false;
    for (int k = 0, diagonal = block.first_pair; k < block.count; k++, diagonal += k + 1) {
        if (layout->pair.at[diagonal].row != layout->variables.at[k]) return false;
    }
    return true;
}

/* Adds the lower triangle over layout->variables, row by row, and returns where its pairs start. */
static int add_triangle(Layout *layout) {
    const int count = layout->variables.count;
    const int *variable = layout->variables.at;
    Block unshared = {0};
    Block *block = &unshared;
    if (count >= SMALLEST_SHARED_BLOCK) {
        unsigned hash = 0;
        for (int k = 0; k < count; k++) hash = hash * 31U + (unsigned)variable[k];
        block = &layout->remembered[hash % REMEMBERED_BLOCKS];
        if (block_matches(layout, *block)) return block->first_pair;
    }
    if (!has_room(layout, (long)count * (count + 1) / 2)) return -1;
    *block = (Block){count, layout->pair.count};
    for (int i = 0; i < count; i++) {
        for (int j = 0; j <= i; j++) add_pair(layout, variable[i], variable[j]);
    }
    return block->first_pair;
}

static void add_ridge(Layout *layout, int number) {
    Ridge *ridge = &layout->program->ridge.at[number];
    if (ridge->operation == OP_ABS || ridge->operation == OP_FLOOR) return;
    layout->variables.count = 0;
    for (int k = ridge->first; k < ridge->first + ridge->count; k++) {
        LIST_APPEND(layout->scratch, layout->variables, layout->program->ridge_entry.at[k].variable);
    }
    *(ridge_is_square(ridge) ? &layout->square_pair[number] : &ridge->hessian) = add_triangle(layout);
}

static void add_outer(Layout *layout, Outer *outer) {
    const Coefficient *gradient = layout->program->gradient.at;
    if (outer->right < 0) {
        layout->variables.count = 0;
        for (int k = 0; k < outer->left_count; k++) {
            LIST_APPEND(layout->scratch, layout->variables, gradient[outer->left + k].index);
        }
        outer->hessian = add_triangle(layout);
    } else if (has_room(layout, (long)outer->left_count * outer->right_count)) {
        outer->hessian = layout->pair.count;
        for (int i = outer->left; i < outer->left + outer->left_count; i++) {
            for (int j = outer->right; j < outer->right + outer->right_count; j++) {
                add_pair(layout, gradient[i].index, gradient[j].index);
            }
        }
    }
}

/* The diagonal comes first, in the order of the nonlinear variables. */
static bool add_diagonal(Layout *layout) {
    const Model *model = layout->model;
    layout->pair.count = 0;
    const size_t needed = (size_t)model->nonlinear_variable_count + 1;
    if (!arena_extend(layout->scratch, &layout->pair.at, &layout->pair.capacity, needed, sizeof(Pair))) return false;
    for (int k = 0; k < model->nonlinear_variable_count; k++) {
        add_pair(layout, model->nonlinear_variables[k], model->nonlinear_variables[k]);
    }
    return true;
}

static void add_products(Layout *layout) {
    Program *program = layout->program;
    const Callbacks *callbacks = &layout->model->callbacks;
    if (!has_room(layout, (long)program->form.count + program->form_entry.count + callbacks->hessian_count)) return;
    layout->first_form_pair = layout->pair.count;
    for (int r = 0, k = 0; r < program->form.count; r++) {
        const FormRow *row = &program->form.at[r];
        if (row->diagonal != 0) add_pair(layout, row->variable, row->variable);
        for (; k < row->end; k++) {
            const int other = program->form_entry.at[k].index;
            if (other < row->variable) add_pair(layout, row->variable, other);
        }
    }
    program->callback_hessian = layout->pair.count;
    for (int k = 0; k < callbacks->hessian_count; k++) {
        add_pair(layout, callbacks->hessian_first[k], callbacks->hessian_second[k]);
    }
    for (int k = 0; k < program->ridge.count && !layout->too_large; k++) add_ridge(layout, k);
    for (int k = 0; k < program->outer.count && !layout->too_large; k++) add_outer(layout, &program->outer.at[k]);
}

/* One pass of a radix sort of the pairs' numbers; NULL for `from` is the natural order. */
static pollard_code sort_pairs(Layout *layout, bool by_row, const int *from, int *to, int *next) {
    const Pair *pair = layout->pair.at;
    memset(next, 0, ((size_t)layout->model->variables + 1) * sizeof *next);
    for (int k = 0; k < layout->pair.count; k++) next[(by_row ? pair[k].row : pair[k].column) + 1]++;
    for (int j = 0; j < layout->model->variables; j++) next[j + 1] += next[j];
    for (int k = 0; k < layout->pair.count; k++) {
        const int number = from ? from[k] : k;
        to[next[by_row ? pair[number].row : pair[number].column]++] = number;
        TRY(progress_check(layout->progress, 1));
    }
    return POLLARD_OK;
}

static pollard_code assign_slots(Layout *layout) {
    Model *model = layout->model;
    const int pairs = layout->pair.count;
    int *slot = ARENA_NEW(&model->arena, int, pairs);
    int *order = ARENA_NEW(layout->scratch, int, pairs);
    int *next = ARENA_NEW(layout->scratch, int, model->variables + 1);
    Sparse *hessian = &model->hessian;
    if (!slot || !order || !next ||
        !sparse_allocate(&model->arena, hessian, model->variables, model->variables, pairs)) {
        return fail_memory();
    }
    TRY(sort_pairs(layout, false, NULL, slot, next));
    TRY(sort_pairs(layout, true, slot, order, next));
    int entries = 0;
    Pair last = {-1, -1};
    for (int k = 0; k < pairs; k++) {
        const Pair pair = layout->pair.at[order[k]];
        if (pair.row != last.row || pair.column != last.column) {
            hessian->index[entries++] = pair.column;
            hessian->start[pair.row + 1]++;
            last = pair;
        }
        slot[order[k]] = entries - 1;
        TRY(progress_check(layout->progress, 1));
    }
    for (int j = 0; j < model->variables; j++) hessian->start[j + 1] += hessian->start[j];
    layout->program->hessian_slot = slot;
    const bool shrunk =
        ARENA_RESIZE(&model->arena, hessian->index, entries) && ARENA_RESIZE(&model->arena, hessian->value, entries);
    return shrunk ? POLLARD_OK : fail_memory();
}

static void add_constant(Layout *layout, int function, int pair, double value) {
    const int slot = layout->program->hessian_slot[pair];
    if (layout->owner[slot] != function + 1) {
        layout->owner[slot] = function + 1;
        layout->sum[slot] = 0;
        LIST_APPEND(&layout->model->arena, layout->program->constant, (Coefficient){slot, 0});
    }
    layout->sum[slot] += value;
}

/* The forms' pairs were added in this same order; *pair moves through them. */
static void add_form_constants(Layout *layout, int function, int *pair) {
    const Program *program = layout->program;
    for (int r = program->function[function].form; r < program->function[function + 1].form; r++) {
        const FormRow *row = &program->form.at[r];
        if (row->diagonal != 0) add_constant(layout, function, (*pair)++, row->diagonal);
        for (int k = r > 0 ? row[-1].end : 0; k < row->end; k++) {
            const Coefficient entry = program->form_entry.at[k];
            if (entry.index < row->variable) add_constant(layout, function, (*pair)++, entry.value);
        }
    }
}

static pollard_code add_square_constants(Layout *layout, int function) {
    const Program *program = layout->program;
    for (int r = program->function[function].ridge; r < program->function[function + 1].ridge; r++) {
        const Ridge *ridge = &program->ridge.at[r];
        if (!ridge_is_square(ridge)) continue;
        for (int i = 0, pair = layout->square_pair[r]; i < ridge->count; i++) {
            const RidgeEntry *entry = program->ridge_entry.at + ridge->first;
            const double factor = 2 * ridge->weight * entry[i].coefficient;
            for (int j = 0; j <= i; j++) add_constant(layout, function, pair++, factor * entry[j].coefficient);
            TRY(progress_check(layout->progress, i + 1));
        }
    }
    return POLLARD_OK;
}

static pollard_code gather_constants(Layout *layout) {
    Program *program = layout->program;
    layout->sum = ARENA_NEW(layout->scratch, double, sparse_entries(&layout->model->hessian));
    layout->owner = ARENA_NEW(layout->scratch, int, sparse_entries(&layout->model->hessian));
    if (layout->scratch->failed) return fail_memory();
    for (int f = 0, pair = layout->first_form_pair; f < program->functions; f++) {
        add_form_constants(layout, f, &pair);
        TRY(add_square_constants(layout, f));
        for (int k = program->function[f].constant; k < program->constant.count; k++) {
            program->constant.at[k].value = layout->sum[program->constant.at[k].index];
        }
        program->function[f + 1].constant = program->constant.count;
        if (program->constant.count > MOST_PRODUCTS) {
            layout->model->has_hessian = false;
            break;
        }
    }
    return layout->model->arena.failed ? fail_memory() : POLLARD_OK;
}

pollard_code program_lay_out_hessian(Model *model, Arena *scratch, Progress *progress) {
    Layout layout = {.scratch = scratch, .progress = progress, .model = model, .program = model->program};
    layout.square_pair = ARENA_NEW(scratch, int, model->program->ridge.count);
    if (!layout.square_pair || !add_diagonal(&layout)) return fail_memory();
    model->has_hessian = !model->has_callbacks || model->callbacks.hessian;
    if (model->has_hessian) add_products(&layout);
    TRY(progress_check(progress, 0));
    if (layout.too_large) {
        model->has_hessian = false;
        add_diagonal(&layout);
    }
    if (scratch->failed) return fail_memory();
    TRY(assign_slots(&layout));
    return model->has_hessian ? gather_constants(&layout) : POLLARD_OK;
}
