/* Siqueira and Gomes's dynamic control of infeasibility; see docs/methods/dci.md. */
#ifndef NLP_ENGINES_DCI_H
#define NLP_ENGINES_DCI_H

#include "nlp/engines/engine.h"

extern const Engine dci_engine;

#endif
