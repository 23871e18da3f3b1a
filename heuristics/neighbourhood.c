#include "heuristics/neighbourhood.h"

/* The odds of being free grow and shrink by these factors, so about two searches in three reach their end. */
static const double FIRST_FREE_SHARE = 0.3, GROWTH = 1.2, SHRINKAGE = 0.7;
static const double LEAST_FREE_SHARE = 0.005, MOST_FREE_SHARE = 0.9;
/* Breaks ties between integers that agree with the relaxation equally well. */
static const double TIE_NOISE = 0.05;
/* A row with more than this share of the variables links everything, which tells nothing. */
static const double DENSE_SHARE = 0.25;
enum { NEVER_DENSE = 12 };

void neighbourhoods_create(Neighbourhoods *neighbourhoods, Workspace *workspace) {
    const Model *model = workspace->model;
    Arena *arena = &workspace->arena;
    *neighbourhoods = (Neighbourhoods){.queue = ARENA_NEW(arena, int, model->variables),
                                       .place = ARENA_NEW(arena, int, model->variables),
                                       .row_is_seen = ARENA_NEW(arena, bool, model->rows)};
    sparse_transpose(arena, &neighbourhoods->columns, &model->linear, NULL);
    for (int kind = 0; kind < NEIGHBOURHOOD_KINDS; kind++) neighbourhoods->free_share[kind] = FIRST_FREE_SHARE;
}

/* Queues the variables that share a row with this one, and gives the queue's new length. */
static int queue_neighbours(Neighbourhoods *neighbourhoods, Workspace *workspace, int variable, int length) {
    const Model *model = workspace->model;
    const SparseRow rows = sparse_row(&neighbourhoods->columns, variable);
    const int first = rows.count > 0 ? random_below(&workspace->random, rows.count) : 0;
    for (int k = 0; k < rows.count; k++) {
        const int i = rows.index[(first + k) % rows.count];
        const SparseRow row = sparse_row(&model->linear, i);
        if (neighbourhoods->row_is_seen[i] || row.count > larger(NEVER_DENSE, DENSE_SHARE * model->variables)) continue;
        neighbourhoods->row_is_seen[i] = true;
        for (int entry = 0; entry < row.count; entry++) {
            const int j = row.index[entry];
            if (neighbourhoods->place[j] >= 0 || workspace_is_fixed(workspace, j)) continue;
            neighbourhoods->place[j] = length;
            neighbourhoods->queue[length++] = j;
        }
    }
    return length;
}

/* Numbers the variables in the order of a breadth-first walk from a random integer. */
static void walk_rows(Neighbourhoods *neighbourhoods, Workspace *workspace) {
    const Model *model = workspace->model;
    for (int j = 0; j < model->variables; j++) neighbourhoods->place[j] = -1;
    for (int i = 0; i < model->rows; i++) neighbourhoods->row_is_seen[i] = false;
    const int seed = workspace->integers[random_below(&workspace->random, workspace->integer_count)];
    neighbourhoods->place[seed] = 0;
    neighbourhoods->queue[0] = seed;
    for (int next = 0, length = 1; next < length; next++) {
        length = queue_neighbours(neighbourhoods, workspace, neighbourhoods->queue[next], length);
    }
}

/* The integers with the lowest keys are fixed. */
static double key_of(const Neighbourhoods *neighbourhoods, Workspace *workspace, NeighbourhoodKind kind, int variable,
                     double disagreement) {
    const double chance = random_between(&workspace->random, 0, 1);
    if (kind == FREE_ZEROS) return chance;
    if (kind != FREE_LINKED) return smaller(disagreement, 1) + TIE_NOISE * chance;
    const int place = neighbourhoods->place[variable];
    return place < 0 ? -workspace->model->variables - chance : -place;
}

bool neighbourhood_enter(Neighbourhoods *neighbourhoods, Workspace *workspace, NeighbourhoodKind kind,
                         const double *relaxed) {
    if (kind == FREE_LINKED) walk_rows(neighbourhoods, workspace);
    const double *centre = kind == FREE_FRACTIONAL ? relaxed : workspace->best.x;
    int count = 0;
    for (int k = 0; k < workspace->integer_count; k++) {
        const int j = workspace->integers[k];
        const double value = rint(centre[j]);
        if (workspace_is_fixed(workspace, j) || value < workspace->lower[j] || value > workspace->upper[j]) continue;
        if ((kind == FREE_ZEROS && value == 0) || (kind == FREE_FRACTIONAL && is_fractional(centre[j]))) continue;
        workspace->ranking[count++] = (Ranked){j, key_of(neighbourhoods, workspace, kind, j, fabs(relaxed[j] - value))};
    }
    workspace_sort_ranking(workspace, count);
    const int fixed = (int)((1 - neighbourhoods->free_share[kind]) * count);
    for (int k = 0; k < fixed; k++) {
        const int j = workspace->ranking[k].variable;
        if (!propagator_tighten(workspace->host.propagator, j, rint(centre[j]), rint(centre[j]))) return false;
    }
    return workspace_propagate(workspace);
}

void neighbourhood_adapt(Neighbourhoods *neighbourhoods, NeighbourhoodKind kind, bool exhausted) {
    double *share = &neighbourhoods->free_share[kind];
    const double odds = (exhausted ? GROWTH : SHRINKAGE) * *share / (1 - *share);
    *share = clamp(odds / (1 + odds), LEAST_FREE_SHARE, MOST_FREE_SHARE);
}
