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

bool pollard_model_is_convex(const pollard_model *model) {
    return model->convex;
}
