/* Turns an engine's multipliers into proofs about the current node, and keeps the best bound proved so far. */
#ifndef NLP_CERTIFICATES_PROVER_H
#define NLP_CERTIFICATES_PROVER_H

typedef struct Prover Prover;

#endif
