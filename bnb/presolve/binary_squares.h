/* For a binary, d (z - z^2) is 0 at every integer point and positive in between. So adding it to a convex quadratic
 * tightens the relaxation, for as long as the quadratic stays convex. */
#ifndef BNB_PRESOLVE_BINARY_SQUARES_H
#define BNB_PRESOLVE_BINARY_SQUARES_H

#include "bnb/presolve/stage.h"

/* Makes the stage's reduced model if the source is convex and some of its functions can be tightened. */
pollard_code flatten_binary_squares(Stage *stage, const Options *options, Limits *limits);

#endif
