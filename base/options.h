/* The options as typed fields. option_table.c defines and explains each one. */
#ifndef BASE_OPTIONS_H
#define BASE_OPTIONS_H

#include <pollard/options.h>

#include <stdint.h>

/* A choice's values are in the order of its words in the table. */
typedef enum { NLP_AUTO, NLP_SQP, NLP_ELASTIC, NLP_PRIMAL_DUAL, NLP_DCI } NlpChoice;
typedef enum { PRESET_DEFAULT, PRESET_PAPER } Preset;
typedef enum { STEERING_LP, STEERING_QP } Steering;
typedef enum { LINE_SEARCH_FLEXIBLE, LINE_SEARCH_ARMIJO } LineSearchChoice;
typedef enum { HESSIAN_EXACT, HESSIAN_BFGS } HessianChoice;

typedef struct pollard_options {
    double time_limit;
    long node_limit, iteration_limit;
    double gap, absolute_gap;
    double tolerance, feasibility_tolerance;
    bool assume_convex;
    long log_level;
    Preset preset;

    NlpChoice nlp;
    HessianChoice hessian;
    LineSearchChoice line_search;
    Steering steering;
    bool step_f, scaling, propagate, early_stop, warm_start;

    bool heuristics;
    long threads;
    bool presolve, probing, cuts;
    long cut_delay;
    double memory_limit;
    bool conflicts, restarts, prove_infeasible, check_optimum;
    bool strong_branching, reduced_cost_fixing, integral_objective;

    uint64_t given; /* bit k: the user set option k, so a preset leaves it alone */
    pollard_log_callback log;
    void *log_data;
    pollard_interrupt_callback interrupt;
    void *interrupt_data;
} Options;

/* A copy of `options`, or the defaults if it is NULL. */
Options options_or_defaults(const Options *options);

#endif
