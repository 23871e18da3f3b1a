/* The hull formulation of a disjunction gives each alternative its own copy of each variable, which is 0 unless that
 * alternative is chosen. Where its relaxation is no tighter than that of big-M rows, the copies only slow every node.
 */
#ifndef BNB_PRESOLVE_HULLS_H
#define BNB_PRESOLVE_HULLS_H

#include "bnb/presolve/stage.h"

/* Replaces the copies by their originals, and the alternatives' rows by big-M rows. Makes no model unless the source is
 * convex, many variables go, and the relaxation keeps its value. */
pollard_code fold_hulls(Stage *stage, const Options *options, Limits *limits);

#endif
