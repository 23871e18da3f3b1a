#ifndef BASE_OPTION_TABLE_H
#define BASE_OPTION_TABLE_H

#include <stddef.h>

/* The field's type is, in this order: double, long, bool, an enumeration. */
typedef enum { OPTION_REAL, OPTION_COUNT, OPTION_SWITCH, OPTION_CHOICE } OptionType;

typedef struct {
    const char *name;
    size_t offset;
    OptionType type;
    const char *values; /* for a choice, its words between bars */
    double minimum, maximum;
    const char *standard;
    const char *paper; /* the value under the paper preset, where it differs */
    const char *help;
} OptionSpec;

extern const OptionSpec option_table[];
extern const int option_count;

#endif
