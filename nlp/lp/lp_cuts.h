/* GLPK's generator of Gomory mixed-integer cuts. */
#ifndef NLP_LP_LP_CUTS_H
#define NLP_LP_LP_CUTS_H

#include "nlp/lp/lp.h"

/* Takes the cut  row'x <= upper. GLPK takes no care over rounding, so the sink must. It may not call into any Lp. */
typedef void (*LpCutSink)(void *data, SparseRow row, double upper);

/* Marks a column as integer for the generator; lp_solve still solves the relaxation. */
void lp_set_integer(Lp *lp, int column);

/* After LP_OPTIMAL: makes cuts that hold at every integer point of the LP, and that its solution violates. */
pollard_code lp_gomory_cuts(Lp *lp, int most_cuts, LpCutSink sink, void *data);

#endif
