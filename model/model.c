#include "model/model.h"

void pollard_model_free(pollard_model *model) {
    if (!model) return;
    graph_free(&model->graph);
    arena_free(&model->arena);
}

int pollard_model_variables(const pollard_model *model) {
    return model->variables;
}

int pollard_model_rows(const pollard_model *model) {
    return model->rows;
}

bool pollard_model_maximises(const pollard_model *model) {
    return model->sense < 0;
}

const double *pollard_model_lower(const pollard_model *model) {
    return model->lower;
}

const double *pollard_model_upper(const pollard_model *model) {
    return model->upper;
}

const double *pollard_model_row_lower(const pollard_model *model) {
    return model->row_lower;
}

const double *pollard_model_row_upper(const pollard_model *model) {
    return model->row_upper;
}

bool pollard_model_is_integer(const pollard_model *model, int variable) {
    return variable >= 0 && variable < model->variables && model->integer[variable];
}

const char *pollard_model_variable_name(const pollard_model *model, int variable) {
    return variable >= 0 && variable < model->variables ? model->variable_name[variable] : NULL;
}

const char *pollard_model_row_name(const pollard_model *model, int row) {
    if (row == POLLARD_OBJECTIVE) return model->objective_name;
    return row >= 0 && row < model->rows ? model->row_name[row] : NULL;
}

int pollard_model_ordered_sets(const pollard_model *model) {
    return model->sos.rows;
}

int pollard_model_ordered_set(const pollard_model *model, int set, int *count, const int **variables) {
    const bool exists = set >= 0 && set < model->sos.rows;
    const SparseRow members = exists ? sparse_row(&model->sos, set) : (SparseRow){0};
    *count = members.count;
    *variables = members.index;
    return exists ? model->sos_type[set] : 0;
}

bool pollard_model_is_convex(const pollard_model *model) {
    return model->convex;
}
