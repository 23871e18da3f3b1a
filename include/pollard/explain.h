/* Why a model is infeasible: a small set of rows and bounds that cannot hold together, and the least repair. */
#ifndef POLLARD_EXPLAIN_H
#define POLLARD_EXPLAIN_H

#include <pollard/model.h>
#include <pollard/options.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pollard_explanation pollard_explanation;

/* `options` may be NULL. The time limit counts from this call. A model with callbacks is not supported.
 * A limit is no error: the explanation then holds what was known by that time. */
POLLARD_API POLLARD_CHECKED pollard_code pollard_explain(const pollard_model *model, const pollard_options *options,
                                                         pollard_explanation **explanation);
POLLARD_API void pollard_explanation_free(pollard_explanation *explanation);

/* With POLLARD_INFEASIBLE or POLLARD_LOCALLY_INFEASIBLE there is a set, and the status is that of the set alone.
 * POLLARD_OPTIMAL says that the model is feasible; POLLARD_LIMIT and POLLARD_FAILED that this stayed unknown. */
POLLARD_API pollard_status pollard_explanation_status(const pollard_explanation *explanation);
/* The limit that cut any of the work short. */
POLLARD_API pollard_limit pollard_explanation_limit(const pollard_explanation *explanation);

/* The members of the set. */
POLLARD_API bool pollard_explanation_has_row(const pollard_explanation *explanation, int row);
POLLARD_API bool pollard_explanation_has_lower(const pollard_explanation *explanation, int variable);
POLLARD_API bool pollard_explanation_has_upper(const pollard_explanation *explanation, int variable);
/* Whether the set is infeasible only together with integrality. That includes the special ordered sets, and the bounds
 * 0 and 1 of binary variables, which are then no members. */
POLLARD_API bool pollard_explanation_needs_integrality(const pollard_explanation *explanation);
/* Whether, for each member, a point was found that meets all the others. */
POLLARD_API bool pollard_explanation_is_irreducible(const pollard_explanation *explanation);

/* For each row, what to add to its bounds to make the whole model feasible; NULL if no such change was found. */
POLLARD_API const double *pollard_explanation_repair(const pollard_explanation *explanation);
/* Whether it is proved that no repair has a smaller sum of magnitudes. */
POLLARD_API bool pollard_explanation_repair_is_least(const pollard_explanation *explanation);

#ifdef __cplusplus
}
#endif
#endif
