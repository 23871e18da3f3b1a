/* Chinneck and Dravnieks's deletion filter, on blocks: drops members for as long as the rest stays infeasible. */
#ifndef BNB_EXPLAIN_DELETION_H
#define BNB_EXPLAIN_DELETION_H

#include "bnb/explain/oracle.h"

/* Shrinks the oracle's subset, about which `finding` is known. A proof is given up only for a set of at most half
 * the size. After any stop the subset has the finding that is left in *finding. */
pollard_code delete_members(Oracle *oracle, const Options *options, Finding *finding, bool *irreducible);

#endif
