/* The separators. Each offers the pool cuts for the point of its relaxation, and takes its scratch memory from the
 * pool's arena. */
#ifndef BNB_CUTS_SEPARATORS_H
#define BNB_CUTS_SEPARATORS_H

#include "bnb/cuts/pool.h"
#include "bnb/presolve/implications.h"

/* Implied bounds:  x <= u - sum of (u - u_k) * literal_k,  for literals of which at most one holds and that imply
 * x <= u_k. For a binary x these are clique cuts. */
void separate_implied_bounds(CutPool *pool, const Implications *implications);

/* Perspective cuts: tangents of convex rows, tightened for the case that a binary switches their variables off. */
void separate_perspectives(CutPool *pool, const Implications *implications, Evaluator *evaluator);

/* Mixed-integer rounding of sums of a few rows. */
void separate_roundings(CutPool *pool, const Implications *implications);

#endif
