#include "cluster/meeting.h"

/* Fowler, Noll and Vo's hash, FNV-1a. */
static const uint64_t HASH_START = 0xcbf29ce484222325, HASH_PRIME = 0x100000001b3;

static void mix(uint64_t *hash, const void *data, size_t size) {
    const unsigned char *bytes = data;
    for (size_t k = 0; k < size; k++) *hash = (*hash ^ bytes[k]) * HASH_PRIME;
}

static void mix_vector(uint64_t *hash, const double *vector, int count) {
    mix(hash, &count, sizeof count);
    mix(hash, vector, (size_t)count * sizeof *vector);
}

static void mix_model(uint64_t *hash, const Model *model) {
    mix_vector(hash, model->lower, model->variables);
    mix_vector(hash, model->upper, model->variables);
    mix_vector(hash, model->cost, model->variables);
    mix_vector(hash, &model->cost_constant, 1);
    mix_vector(hash, model->row_lower, model->rows);
    mix_vector(hash, model->row_upper, model->rows);
    for (int i = 0; i < model->rows; i++) {
        const SparseRow row = sparse_row(&model->linear, i);
        mix(hash, row.index, (size_t)row.count * sizeof *row.index);
        mix_vector(hash, row.value, row.count);
    }
}

/* The nonlinear functions show in the work done, the bound and the last point. */
uint64_t opening_fingerprint(const Worker *leader) {
    uint64_t hash = HASH_START;
    mix(&hash, POLLARD_VERSION, sizeof POLLARD_VERSION);
    mix_model(&hash, leader->incumbent->user_model);
    mix_model(&hash, leader->tree->model);
    const double standing[] = {(double)leader->counts.node_pivots, worker_bound(leader), leader->incumbent->value};
    mix_vector(&hash, standing, sizeof standing / sizeof *standing);
    mix_vector(&hash, leader->x, leader->tree->model->variables);
    return hash;
}
