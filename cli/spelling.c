#include "cli/spelling.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum { LONGEST_WORD = 48, SHORTEST_PART = 3, PART_DISTANCE = 3 };

static int least(int a, int b) {
    return a < b ? a : b;
}

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, replacements and swaps of neighbours. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length) {
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            const int replaced = cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]);
            cost[i][j] = least(replaced, 1 + least(cost[i - 1][j], cost[i][j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1])) {
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a_length][b_length];
}

void spelling_offer(Spelling *spelling, const char *word) {
    const int typed_length = (int)strnlen(spelling->typed, LONGEST_WORD);
    const int length = (int)strnlen(word, LONGEST_WORD);
    int distance = edit_distance(spelling->typed, typed_length, word, length);
    const bool is_part = typed_length >= SHORTEST_PART && strstr(word, spelling->typed);
    if (is_part) distance = least(distance, PART_DISTANCE);
    if (!is_part && distance > (typed_length + 1) / 3) return;
    if (spelling->nearest && distance >= spelling->distance) return;
    spelling->nearest = word;
    spelling->distance = distance;
}
