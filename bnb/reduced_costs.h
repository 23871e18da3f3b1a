/* Reduced-cost fixing: a linear underestimate of the objective limits how far each integer can move from the bound at
 * which that function is least before it reaches the cutoff. */
#ifndef BNB_REDUCED_COSTS_H
#define BNB_REDUCED_COSTS_H

#include "bnb/worker.h"

/* Tightens the node in hand by the inequality behind its bound, and propagates. Returns false if the box is empty. */
bool reduced_costs_tighten_node(Worker *worker, const Inequality *inequality);

/* Keeps the root's inequality, which reduced_costs_tighten_root applies again to each new cutoff. */
void reduced_costs_keep_root(Worker *worker, const Inequality *inequality);
void reduced_costs_tighten_root(Worker *worker);

#endif
