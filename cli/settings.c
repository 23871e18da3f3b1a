#include "cli/settings.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const Alias aliases[] = {
    {"max_cpu_time", "time_limit", ALIAS_SAME_VALUE},
    {"max_wall_time", "time_limit", ALIAS_SAME_VALUE},
    {"timelimit", "time_limit", ALIAS_SAME_VALUE},
    {"timelim", "time_limit", ALIAS_SAME_VALUE},
    {"max_iter", "iteration_limit", ALIAS_SAME_VALUE},
    {"maxit", "iteration_limit", ALIAS_SAME_VALUE},
    {"allowable_fraction_gap", "gap", ALIAS_SAME_VALUE},
    {"mipgap", "gap", ALIAS_SAME_VALUE},
    {"allowable_gap", "absolute_gap", ALIAS_SAME_VALUE},
    {"mipgapabs", "absolute_gap", ALIAS_SAME_VALUE},
    {"tol", "tolerance", ALIAS_SAME_VALUE},
    {"constr_viol_tol", "feasibility_tolerance", ALIAS_SAME_VALUE},
    {"print_level", "log_level", ALIAS_PRINT_LEVEL},
    {"bb_log_level", "log_level", ALIAS_PRINT_LEVEL},
    {"outlev", "log_level", ALIAS_PRINT_LEVEL},
    {"hessian_approximation", "hessian", ALIAS_HESSIAN},
    {"acceptable_compl_inf_tol", NULL, ALIAS_NO_EFFECT},
    {"acceptable_constr_viol_tol", NULL, ALIAS_NO_EFFECT},
    {"acceptable_dual_inf_tol", NULL, ALIAS_NO_EFFECT},
    {"acceptable_iter", NULL, ALIAS_NO_EFFECT},
    {"acceptable_obj_change_tol", NULL, ALIAS_NO_EFFECT},
    {"acceptable_tol", NULL, ALIAS_NO_EFFECT},
    {"algorithm", NULL, ALIAS_NO_EFFECT},
    {"bb_log_interval", NULL, ALIAS_NO_EFFECT},
    {"bound_push", NULL, ALIAS_NO_EFFECT},
    {"bound_relax_factor", NULL, ALIAS_NO_EFFECT},
    {"compl_inf_tol", NULL, ALIAS_NO_EFFECT},
    {"dual_inf_tol", NULL, ALIAS_NO_EFFECT},
    {"fp_log_level", NULL, ALIAS_NO_EFFECT},
    {"halt_on_ampl_error", NULL, ALIAS_NO_EFFECT},
    {"integer_tolerance", NULL, ALIAS_NO_EFFECT},
    {"linear_solver", NULL, ALIAS_NO_EFFECT},
    {"lp_log_level", NULL, ALIAS_NO_EFFECT},
    {"milp_log_level", NULL, ALIAS_NO_EFFECT},
    {"mu_init", NULL, ALIAS_NO_EFFECT},
    {"mu_strategy", NULL, ALIAS_NO_EFFECT},
    {"nlp_log_at_root", NULL, ALIAS_NO_EFFECT},
    {"nlp_log_level", NULL, ALIAS_NO_EFFECT},
    {"oa_log_frequency", NULL, ALIAS_NO_EFFECT},
    {"oa_log_level", NULL, ALIAS_NO_EFFECT},
    {"print_frequency_iter", NULL, ALIAS_NO_EFFECT},
    {"print_timing_statistics", NULL, ALIAS_NO_EFFECT},
    {"print_user_options", NULL, ALIAS_NO_EFFECT},
    {"sb", NULL, ALIAS_NO_EFFECT},
    {"wantsol", NULL, ALIAS_NO_EFFECT},
    {"warm_start_init_point", NULL, ALIAS_NO_EFFECT},
};

const Alias *alias_at(int index) {
    return (size_t)index < sizeof aliases / sizeof *aliases ? &aliases[index] : NULL;
}

static const Alias *find_alias(const char *name) {
    for (int k = 0; alias_at(k); k++) {
        if (strcmp(name, aliases[k].name) == 0) return &aliases[k];
    }
    return NULL;
}

/* What the library's option takes, or NULL if it has none of that name. */
static const char *values_of(const char *name) {
    for (int k = 0; pollard_option_name(k); k++) {
        if (strcmp(name, pollard_option_name(k)) == 0) return pollard_option_values(k);
    }
    return NULL;
}

static void replace_letter(char *text, char from, char to) {
    for (char *letter = strchr(text, from); letter; letter = strchr(letter, from)) *letter = to;
}

void setting_name(char name[NAME_SIZE], const char *typed, size_t length) {
    static const char prefix[] = "bonmin.";
    const size_t skipped = length > strlen(prefix) && strncmp(typed, prefix, strlen(prefix)) == 0 ? strlen(prefix) : 0;
    snprintf(name, NAME_SIZE, "%.*s", (int)(length - skipped), typed + skipped);
    replace_letter(name, '-', '_');
}

const char *flag_name(char flag[NAME_SIZE], const char *name) {
    snprintf(flag, NAME_SIZE, "--%.*s", NAME_SIZE - 3, name);
    replace_letter(flag, '_', '-');
    return flag;
}

bool setting_exists(const char *name) {
    return values_of(name) || find_alias(name);
}

bool setting_is_switch(const char *name) {
    const char *values = values_of(name);
    return values && strcmp(values, "on|off") == 0;
}

bool is_switch_value(const char *text) {
    static const char *const words[] = {"on", "off", "yes", "no", "true", "false", "1", "0"};
    for (size_t k = 0; k < sizeof words / sizeof *words; k++) {
        if (strcasecmp(text, words[k]) == 0) return true;
    }
    return false;
}

void settings_offer(Spelling *spelling) {
    for (int k = 0; pollard_option_name(k); k++) spelling_offer(spelling, pollard_option_name(k));
    for (int k = 0; alias_at(k); k++) {
        if (aliases[k].option) spelling_offer(spelling, aliases[k].name);
    }
}

static const char *translate_value(AliasKind kind, const char *value) {
    if (kind == ALIAS_HESSIAN && strcmp(value, "limited-memory") == 0) return "bfgs";
    if (kind != ALIAS_PRINT_LEVEL) return value;
    char *end = NULL;
    return strtol(value, &end, 10) > 0 && !*end ? "1" : value;
}

ExitCode setting_apply(pollard_options *options, const char *name, const char *value) {
    const Alias *alias = find_alias(name);
    if (alias && alias->kind == ALIAS_NO_EFFECT) return EXIT_DONE;
    const pollard_code code = alias ? pollard_options_set(options, alias->option, translate_value(alias->kind, value))
                                    : pollard_options_set(options, name, value);
    return code == POLLARD_OK ? EXIT_DONE : complain(EXIT_BAD_USAGE, "%s", pollard_last_error());
}
