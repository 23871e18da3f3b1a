/* Chinneck and Dravnieks's deletion filter, on blocks: drops members for as long as the rest stays infeasible. */
#ifndef BNB_EXPLAIN_DELETION_H
#define BNB_EXPLAIN_DELETION_H

#include "bnb/explain/oracle.h"

/* Shrinks the oracle's subset, about which `finding` is known. The finding never gets weaker: a set that is proved
 * infeasible stays so. After any stop the subset still has that finding. */
pollard_code delete_members(Oracle *oracle, const Options *options, Finding *finding, bool *irreducible);

#endif
