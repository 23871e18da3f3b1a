/* The library's options under all the names that users give them. */
#ifndef CLI_SETTINGS_H
#define CLI_SETTINGS_H

#include "cli/command.h"
#include "cli/spelling.h"

enum { NAME_SIZE = 64 };

typedef enum {
    ALIAS_SAME_VALUE,
    ALIAS_PRINT_LEVEL, /* 0 is silent, and anything else the usual log */
    ALIAS_HESSIAN,     /* limited-memory means bfgs */
    ALIAS_NO_EFFECT
} AliasKind;

/* A name from Bonmin, Ipopt or AMPL's own drivers. */
typedef struct {
    const char *name;
    const char *option; /* NULL for ALIAS_NO_EFFECT */
    AliasKind kind;
} Alias;

/* NULL past the last one. */
const Alias *alias_at(int index);

/* Copies the first `length` letters of a typed name in the table's spelling: underscores, and no "bonmin." in front. */
void setting_name(char name[NAME_SIZE], const char *typed, size_t length);
/* The other way, for flags: "--time-limit". Returns `flag`. */
const char *flag_name(char flag[NAME_SIZE], const char *name);

bool setting_exists(const char *name);
bool setting_is_switch(const char *name);
bool is_switch_value(const char *text);
/* Offers the name of every setting. */
void settings_offer(Spelling *spelling);
/* Complains if the value does not fit. */
ExitCode setting_apply(pollard_options *options, const char *name, const char *value);

#endif
