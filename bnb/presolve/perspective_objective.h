/* A perspective reformulation of the objective that keeps the model's size. If x is 0 unless the literal `on` holds,
 * then at every integer point, and for any p,
 *     q x^2  =  q (x - p on)^2 + 2 q p x - q p^2 on.
 * The right side is convex too, and touches the perspective q x^2 / on along the ray x = p on. With each p taken from
 * the optimum of the perspective relaxation, the two relaxations have the same bound. */
#ifndef BNB_PRESOLVE_PERSPECTIVE_OBJECTIVE_H
#define BNB_PRESOLVE_PERSPECTIVE_OBJECTIVE_H

#include "bnb/presolve/stage.h"

/* Makes the stage's reduced model if the source has linear rows and a separable convex quadratic objective with
 * switched variables. */
pollard_code shift_switched_squares(Stage *stage, const Options *options, Limits *limits);

#endif
