#include "cli/help.h"

#include "cli/arguments.h"
#include "cli/settings.h"

enum { LEFT_WIDTH = 36, ENTRY_SIZE = 2 * NAME_SIZE };

void print_usage(FILE *stream) {
    fputs("Usage:\n", stream);
    for (int k = 0; subcommand_at(k); k++) {
        const Subcommand *subcommand = subcommand_at(k);
        char entry[ENTRY_SIZE];
        snprintf(entry, sizeof entry, "pollard %s %s", subcommand->name, subcommand->operands);
        fprintf(stream, "  %-*s %s\n", LEFT_WIDTH, entry, subcommand->help);
    }
    fprintf(stream, "  %-*s %s\n", LEFT_WIDTH, "pollard STUB -AMPL [name=value ...]", "Serve AMPL, Pyomo or JuMP.");
    fprintf(stream, "  %-*s %s\n", LEFT_WIDTH, "pollard options", "Print the reference page of the options.");
    fprintf(stream, "  %-*s %s\n", LEFT_WIDTH, "pollard --help, --version", "List the options; print the version.");
}

void print_help(void) {
    char flag[NAME_SIZE];
    char entry[ENTRY_SIZE];
    printf("Pollard %s solves mixed-integer nonlinear programs.\n\n", pollard_version());
    print_usage(stdout);
    puts("\nMODEL.nl may be gzipped, or - for standard input.\n\nOutput:");
    for (int k = 0; flag_at(k); k++) {
        const Flag *own = flag_at(k);
        snprintf(entry, sizeof entry, "%s %s", flag_name(flag, own->name), own->value ? own->value : "");
        printf("  %-*s %s%s%s\n", LEFT_WIDTH, entry, own->subcommand ? own->subcommand : "",
               own->subcommand ? ": " : "", own->help);
    }
    puts("\nOptions:");
    for (int k = 0; pollard_option_name(k); k++) {
        printf("  %s <%s>, by default %s\n      %s\n", flag_name(flag, pollard_option_name(k)),
               pollard_option_values(k), pollard_option_default(k), pollard_option_help(k));
    }
    puts("\nThe exit code is 0 for every outcome of a solve, 1 for bad input and 2 for bad usage.");
}

void print_ampl_options(void) {
    for (int k = 0; pollard_option_name(k); k++) {
        printf("%-24s %s (%s; by default %s)\n", pollard_option_name(k), pollard_option_help(k),
               pollard_option_values(k), pollard_option_default(k));
    }
    for (int k = 0; alias_at(k); k++) {
        const Alias *alias = alias_at(k);
        if (alias->option) printf("%-24s Another name for %s.\n", alias->name, alias->option);
    }
}

/* A bar would end the table's cell. */
static void print_values(const char *values) {
    for (; *values; values++) {
        if (*values == '|') {
            fputs(", ", stdout);
        } else {
            putchar(*values);
        }
    }
}

static void print_alias_table(void) {
    puts("\n## Names from other solvers\n\n"
         "These come from Bonmin, Ipopt and AMPL; any other is an error. A name may have `bonmin.` in front.\n\n"
         "| name | sets | values |\n|---|---|---|");
    for (int k = 0; alias_at(k); k++) {
        const Alias *alias = alias_at(k);
        if (!alias->option) continue;
        printf("| `%s` | `%s` | %s |\n", alias->name, alias->option,
               alias->kind == ALIAS_PRINT_LEVEL ? "0 is 0, and any higher level is 1"
               : alias->kind == ALIAS_HESSIAN   ? "limited-memory is bfgs"
                                                : "the same");
    }
    puts("\nThese are accepted and have no effect:\n");
    for (int k = 0; alias_at(k); k++) {
        if (!alias_at(k)->option) printf("- `%s`\n", alias_at(k)->name);
    }
}

void print_options_page(void) {
    puts("# Options\n\n"
         "`pollard options` prints this page from the table in `base/option_table.c`.\n\n"
         "| where | form |\n|---|---|\n"
         "| the command | `--time-limit 5` or `--time-limit=5`; a switch alone, such as `--assume-convex`, is on |\n"
         "| AMPL, Pyomo, JuMP | `time_limit=5`, after `-AMPL` or in the variable `pollard_options` |\n"
         "| C | `pollard_options_set(options, \"time_limit\", \"5\")` |\n\n"
         "| option | values | default | meaning |\n|---|---|---|---|");
    for (int k = 0; pollard_option_name(k); k++) {
        printf("| `%s` | ", pollard_option_name(k));
        print_values(pollard_option_values(k));
        printf(" | %s | %s |\n", pollard_option_default(k), pollard_option_help(k));
    }
    print_alias_table();
}
