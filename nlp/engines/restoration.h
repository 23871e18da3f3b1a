/* Reduces the violation ||h|| of an Interior with slacks, by steps that ignore the objective. */
#ifndef NLP_ENGINES_RESTORATION_H
#define NLP_ENGINES_RESTORATION_H

#include "nlp/engines/slack_form.h"

/* Iterates until ||h|| <= target, or the point is feasible and ||h|| no longer falls. Returns false if the run is over:
 * at a stationary point of the violation, after a proof, at a limit, or for want of progress. If it had to go far, it
 * restarts the multipliers. `y` is scratch memory, one number per row. */
bool restoration_run(Interior *interior, double target, double *y);

#endif
