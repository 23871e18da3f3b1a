/* The rows of the elastic engine. Each side of a row, c >= 0, becomes  c = surplus - elastic  with both parts positive.
 * The elastic costs the penalty nu, and so does the surplus of an equation. For given c the best parts have a closed
 * form, so a side adds a smooth function of c alone to the merit:  its cost - mu log surplus - mu log elastic. */
#ifndef NLP_ENGINES_ELASTIC_SIDES_H
#define NLP_ENGINES_ELASTIC_SIDES_H

#include "nlp/engines/interior.h"

typedef struct {
    double surplus, elastic;
} Parts;

typedef struct {
    int row;
    int twin; /* the other side of a range, or -1 */
    bool equation;
    double sign, bound; /* c = sign * (activity - bound) */
    double multiplier;  /* between 0, or -nu for an equation, and nu */

    double value; /* c */
    Parts parts;
    double stiffness; /* how fast the multiplier grows as c falls */
    double pull;      /* the multiplier that the parts imply, less the one held */

    double change, multiplier_step; /* along Newton's step */
} Side;

typedef struct {
    Interior *interior;
    int count;
    Side *sides; /* room for two per row */
    double penalty;
    double largest_violation;
} Sides;

/* Lists the sides of the live rows, with multipliers from interior->y. */
void sides_collect(Sides *sides);
/* Resets the parts to their best values for the point, mu and nu, and sums the multipliers into interior->y. */
void sides_reset(Sides *sides);

/* INFINITY if the l1 violation is above the largest. */
double sides_merit(const Sides *sides, const double *activity);
/* The largest error of  part * its multiplier = mu. */
double sides_complementarity_error(const Sides *sides);
/* The sum of those products over the parts that are penalised. */
double sides_penalised_products(const Sides *sides);

/* The rows' part of Newton's system. */
void sides_write_diagonal(const Sides *sides, double *diagonal);
void sides_write_right_side(const Sides *sides, const double *diagonal, double *right_side);
/* Reads interior->step. Returns what the pulls add to the merit's slope along it. */
double sides_read_step(Sides *sides);

/* The merit and the l1 violation of the rows' linearisation, `length` along the step. */
double sides_linear_merit(const Sides *sides, double length);
double sides_linear_violation(const Sides *sides, double length);
/* Whether the step takes some multiplier beyond this share of nu. */
bool sides_step_saturates(const Sides *sides, double share);

/* Shorten `length` until no part, if it moved linearly, or no multiplier uses up more than `fraction` of its room. */
double sides_primal_length(const Sides *sides, double length, double fraction);
double sides_dual_length(const Sides *sides, double length, double fraction);
void sides_move_multipliers(Sides *sides, double length, double fraction);

#endif
