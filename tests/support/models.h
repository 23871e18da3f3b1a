/* Builds and reads models, and fails the test on an error. */
#ifndef TESTS_SUPPORT_MODELS_H
#define TESTS_SUPPORT_MODELS_H

#include <pollard/model.h>

/* The variable minus the root. */
typedef struct {
    int variable;
    double root;
} Factor;

pollard_builder *new_builder(void);
pollard_builder *continuous_builder(int variables, double lower, double upper);
/* Frees the builder. */
pollard_model *finish_model(pollard_builder *builder);

pollard_expression apply_to_pair(pollard_builder *builder, pollard_operator operation, pollard_expression first,
                                 pollard_expression second);
void add_term(pollard_builder *builder, int row, int variable, double coefficient);
/* Adds weight * (variable - centre)^2. */
void add_square(pollard_builder *builder, int row, int variable, double centre, double weight);
/* Adds the coefficient times up to four factors. */
void add_product(pollard_builder *builder, int row, double coefficient, int count, const Factor *factors);

pollard_model *read_model(const char *path);
/* Reads tests/data/FOLDER/NAME.nl. */
pollard_model *read_test_model(const char *folder, const char *name);

#endif
