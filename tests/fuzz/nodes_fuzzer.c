/* Reads arbitrary bytes as a node file, and walks through whatever is accepted. */
#include "cli/node_walk.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

enum { VARIABLES = 50 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static pollard_model *make_model(void) {
    pollard_builder *builder = NULL;
    pollard_model *model = NULL;
    if (pollard_builder_create(&builder) != POLLARD_OK) abort();
    for (int j = 0; j < VARIABLES; j++) pollard_builder_add_variable(builder, NULL, 0, j % 2 ? 1 : INFINITY, true);
    if (pollard_builder_finish(builder, &model) != POLLARD_OK) abort();
    pollard_builder_free(builder);
    return model;
}

static void walk_through(const pollard_model *model, const NodeFile *file) {
    NodeWalk walk;
    if (!node_walk_create(&walk, model, file)) abort();
    for (long k = 0; k < file->count; k++) {
        const RecordedNode *node = &file->nodes[k];
        node_walk_advance(&walk);
        if (node->variable >= 0 && walk.lower[node->variable] != node->lower) abort();
    }
    node_walk_destroy(&walk);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static pollard_model *model;
    if (!model) model = make_model();
    FILE *stream = size > 0 ? fmemopen((void *)data, size, "r") : NULL;
    if (!stream) return 0;
    NodeFile file;
    if (node_file_read(stream, model, &file)) {
        walk_through(model, &file);
    } else if (!file.error[0]) {
        abort();
    }
    free(file.nodes);
    fclose(stream);
    return 0;
}
