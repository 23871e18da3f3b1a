/* Removes kinks. Where only a smaller value of max(a, b) can help, it becomes a new variable t with the smooth rows
 * a <= t and b <= t; likewise abs, and min where only a larger value helps. */
#ifndef BNB_PRESOLVE_KINKS_H
#define BNB_PRESOLVE_KINKS_H

#include "bnb/presolve/stage.h"

/* Makes the stage's reduced model, or leaves it NULL if there is no such kink. */
pollard_code lift_kinks(Stage *stage, const Options *options, Limits *limits);

#endif
