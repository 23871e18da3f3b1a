/* The one place where multipliers become a proof. It trusts nothing that an engine says: any y gives a true inequality,
 * and a poor y a useless one. */
#ifndef NLP_CERTIFICATES_CHECKER_H
#define NLP_CERTIFICATES_CHECKER_H

#include "nlp/certificates/inequality.h"
#include "nlp/problem.h"

/* An inequality with room for a term in every variable. */
typedef struct {
    Inequality inequality;
    int *index;
    double *value;
} Certificate;

bool certificate_allocate(Arena *arena, Certificate *certificate, int variables);
void certificate_copy(Certificate *to, const Inequality *from);

typedef struct {
    const Problem *problem;
    double slack;         /* an infeasibility proof must hold with every row relaxed by this much */
    double *sums, *sizes; /* scratch, one per variable */
} Checker;

/* Whether row i's linearisation is a relaxation on the side that a multiplier of this sign stands for. */
bool checker_admits(const Problem *problem, int row, double multiplier);

/* Adds up the linearisations, at the problem's differentiated point, of objective_weight * f and of the rows that are
 * convex on the side of their multiplier; other multipliers count as zero. Returns false if that proves nothing, as
 * with a nonconvex objective. */
bool checker_derive(const Checker *checker, double objective_weight, const double *y, Certificate *certificate);

#endif
