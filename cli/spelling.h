/* Finds, among the words offered one by one, the one that a mistyped word most resembles. */
#ifndef CLI_SPELLING_H
#define CLI_SPELLING_H

typedef struct {
    const char *typed;
    const char *nearest; /* NULL while no offer comes close */
    int distance;
} Spelling;

void spelling_offer(Spelling *spelling, const char *word);

#endif
