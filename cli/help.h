/* Texts made from the tables of subcommands, flags, options and aliases. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include <stdio.h>

void print_usage(FILE *stream);
void print_help(void);
/* For AMPL's -= */
void print_ampl_options(void);
/* docs/options.md */
void print_options_page(void);

#endif
