/* What the harnesses for model files share. */
#ifndef TESTS_FUZZ_MODEL_HARNESS_H
#define TESTS_FUZZ_MODEL_HARNESS_H

#include "model/evaluator.h"
#include "model/nl/reader.h"
#include "model/propagator.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline Text decoded_copy(Arena *arena, const void *data, size_t size) {
    Text text = {ARENA_NEW(arena, char, size + 1), size};
    if (!text.bytes) abort();
    memcpy(text.bytes, data, size);
    if (!text_decode(arena, &text)) abort();
    return text;
}

static inline void evaluate(Arena *arena, const Model *model) {
    double *activity = ARENA_NEW(arena, double, model->rows);
    double *gradient = ARENA_NEW(arena, double, model->variables);
    double *jacobian = ARENA_NEW(arena, double, sparse_entries(&model->linear));
    double *hessian = ARENA_NEW(arena, double, sparse_entries(&model->hessian));
    double objective = 0;
    Evaluator *evaluator = NULL;
    if (arena->failed || evaluator_create(model, &evaluator) != POLLARD_OK) abort();
    if (evaluator_values(evaluator, model->start, &objective, activity) == EVALUATION_OK &&
        evaluator_gradients(evaluator, gradient, jacobian) != EVALUATION_UNDEFINED) {
        evaluator_hessian(evaluator, 1, activity, hessian);
    }
    evaluator_free(evaluator);
}

static inline void propagate(const Model *model) {
    Propagator *propagator = NULL;
    if (propagator_create(model, 1e-6, true, &propagator) != POLLARD_OK) abort();
    propagator_set_cutoff(propagator, 1);
    const bool open = propagator_run(propagator);
    for (int j = 0; open && j < model->variables; j++) {
        if (!(propagator_lower(propagator)[j] <= propagator_upper(propagator)[j])) abort();
    }
    propagator_free(propagator);
}

/* Reads a file that starts with `format` instead of its own first byte, and uses the model if there is one. */
static inline void read_and_use(char format, const uint8_t *data, size_t size) {
    Arena arena = {0};
    const NlInput input = {.path = "input", .model = decoded_copy(&arena, data, size)};
    const Options options = options_or_defaults(NULL);
    Model *model = NULL;
    if (input.model.size > 0) input.model.bytes[0] = format;
    if (nl_parse(&input, &options, NULL, &model) == POLLARD_OK) {
        evaluate(&arena, model);
        propagate(model);
    }
    pollard_model_free(model);
    arena_free(&arena);
}

#endif
