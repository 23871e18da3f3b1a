/* The interior engines' backtracking search along interior->step, with second-order corrections. */
#ifndef NLP_ENGINES_INTERIOR_SEARCH_H
#define NLP_ENGINES_INTERIOR_SEARCH_H

#include "nlp/engines/interior.h"

/* INFINITY for a point that is not allowed. */
typedef double Merit(const Interior *interior, const Point *point);

typedef struct {
    Merit *merit;
    double reference; /* the merit to improve on */
    double slope;     /* its derivative along the step */
    double length;    /* the first to try */
    double noise;     /* differences of the merit below this are rounding errors */
    bool undamped;    /* leave interior->damping alone */
} InteriorSearch;

/* A search from the point, as far as the bounds allow. The merit may change as fast as `kink_slope` times the value of
 * an active row, whatever its multiplier. */
InteriorSearch interior_begin_search(const Interior *interior, Merit *merit, double slope, double kink_slope);

/* Moves to a point of sufficiently lower merit, and sets interior->step_length and interior->centred; the old point is
 * then in interior->trial. The corrections use the factors that gave the step. Returns false if there is none. */
bool interior_search(Interior *interior, const InteriorSearch *search);

/* Sets trial.x to x + length * step, kept inside the bounds. */
void interior_place_trial(Interior *interior, double length);

/* Whether length * step leaves x as it is, but for its last digits. */
bool interior_step_is_negligible(const Interior *interior, double length);

#endif
