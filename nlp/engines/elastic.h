/* Gould, Orban and Toint's interior l1 penalty method; see docs/methods/elastic.md. */
#ifndef NLP_ENGINES_ELASTIC_H
#define NLP_ENGINES_ELASTIC_H

#include "nlp/engines/engine.h"

extern const Engine elastic_engine;

#endif
