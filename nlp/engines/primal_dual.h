/* Akrotirianakis and Rustem's primal-dual interior method; see docs/methods/primal-dual.md. */
#ifndef NLP_ENGINES_PRIMAL_DUAL_H
#define NLP_ENGINES_PRIMAL_DUAL_H

#include "nlp/engines/engine.h"

extern const Engine primal_dual_engine;

#endif
