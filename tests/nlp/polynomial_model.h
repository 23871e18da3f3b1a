/* Small continuous models whose functions are sums of products. */
#ifndef TESTS_NLP_POLYNOMIAL_MODEL_H
#define TESTS_NLP_POLYNOMIAL_MODEL_H

#include <pollard/model.h>

typedef struct {
    int variable;
    double root;
} Factor;

pollard_builder *begin_model(int variables, double lower, double upper);
/* Frees the builder. */
pollard_model *finish_model(pollard_builder *builder);

/* Adds coefficient times the product of up to four (variable - root). */
void add_product(pollard_builder *builder, int row, double coefficient, int count, const Factor *factors);
void add_square(pollard_builder *builder, int row, int variable, double centre);

#endif
