/* The text form of AMPL's .sol file, as Gay describes it in "Hooking Your Solver to AMPL". */
#include "base/error.h"
#include "base/number.h"
#include "model/model.h"

#include <math.h>
#include <pollard/files.h>
#include <string.h>

enum { REAL_SUFFIX = 4 };

typedef struct {
    const Model *model;
    const char *message;
    int result;
    const double *point, *row_multipliers;
    int suffix_count;
    const pollard_suffix *suffixes;
} Solution;

/* Seventeen digits give every double back exactly. Most values of a MINLP's point are small integers, which print many
 * times faster as such. */
static void print_value(FILE *stream, double value) {
    if (fabs(value) < 1e9 && value == (int)value) {
        fprintf(stream, "%d\n", (int)value);
        return;
    }
    char text[32];
    number_format(text, sizeof text, "%.17g\n", value);
    fputs(text, stream);
}

/* An empty line ends the message, so one inside it becomes a blank. */
static void print_message(FILE *stream, const char *message) {
    do {
        const int length = (int)strcspn(message, "\n");
        fprintf(stream, "%-1.*s\n", length, message);
        message += length + (message[length] == '\n');
    } while (*message);
    fputs("\n", stream);
}

static void print_header(FILE *stream, const Solution *solution) {
    static const NlOrigin usual = {.option_count = 3, .options = {1, 1, 0}};
    const Model *model = solution->model;
    const NlOrigin *origin = model->nl.option_count > 0 ? &model->nl : &usual;
    const bool has_tolerance = nl_has_bound_tolerance(origin);
    fprintf(stream, "Options\n%d\n", origin->option_count + (has_tolerance ? 2 : 0));
    for (int k = 0; k < origin->option_count; k++) fprintf(stream, "%ld\n", origin->options[k]);
    fprintf(stream, "%d\n%d\n", model->rows, solution->row_multipliers ? model->rows : 0);
    fprintf(stream, "%d\n%d\n", model->variables, solution->point ? model->variables : 0);
    if (has_tolerance) print_value(stream, origin->bound_tolerance);
}

static int suffix_length(const Model *model, pollard_suffix_kind kind) {
    switch (kind) {
    case POLLARD_SUFFIX_VARIABLES: return model->variables;
    case POLLARD_SUFFIX_ROWS: return model->rows;
    case POLLARD_SUFFIX_OBJECTIVE: return model->nl.option_count == 0 || model->nl.objectives > 0;
    case POLLARD_SUFFIX_PROBLEM: return 1;
    }
    return 0;
}

/* A lone 0, such as a closed gap, is worth saying. */
static bool is_written(double value, int length) {
    return isfinite(value) && (value != 0 || length == 1);
}

static void print_suffix(FILE *stream, const Model *model, const pollard_suffix *suffix) {
    const int length = suffix_length(model, suffix->kind);
    int count = 0;
    for (int k = 0; k < length; k++) count += is_written(suffix->values[k], length);
    if (count == 0) return;
    fprintf(stream, "suffix %d %d %zu 0 0\n%s\n", (int)suffix->kind + REAL_SUFFIX, count, strlen(suffix->name) + 1,
            suffix->name);
    for (int k = 0; k < length; k++) {
        if (!is_written(suffix->values[k], length)) continue;
        fprintf(stream, "%d ", k);
        print_value(stream, suffix->values[k]);
    }
}

static pollard_code print_solution(void *data, FILE *stream) {
    const Solution *solution = data;
    const Model *model = solution->model;
    print_message(stream, solution->message);
    print_header(stream, solution);
    for (int i = 0; solution->row_multipliers && i < model->rows; i++) {
        print_value(stream, solution->row_multipliers[i]);
    }
    for (int j = 0; solution->point && j < model->variables; j++) print_value(stream, solution->point[j]);
    fprintf(stream, "objno 0 %d\n", solution->result);
    for (int k = 0; k < solution->suffix_count; k++) print_suffix(stream, model, &solution->suffixes[k]);
    return POLLARD_OK;
}

pollard_code pollard_write_sol(const char *path, const pollard_model *model, const char *message, int result,
                               const double *point, const double *row_multipliers, int suffix_count,
                               const pollard_suffix *suffixes) {
    static const Model empty;
    for (int k = 0; k < suffix_count; k++) {
        const char *name = suffixes[k].name;
        if (!name || !*name || strpbrk(name, " \t\r\n") || !suffixes[k].values) {
            return FAIL(POLLARD_ERROR_ARGUMENT, "suffix %d needs values, and a name of one word", k);
        }
    }
    Solution solution = {.model = model ? model : &empty,
                         .message = message ? message : "",
                         .result = result,
                         .point = point,
                         .row_multipliers = row_multipliers,
                         .suffix_count = suffix_count,
                         .suffixes = suffixes};
    return pollard_write_file(path, print_solution, &solution);
}
