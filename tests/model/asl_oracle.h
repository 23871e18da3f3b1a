/* Compares a model with what the AMPL Solver Library makes of the same file. */
#ifndef TESTS_MODEL_ASL_ORACLE_H
#define TESTS_MODEL_ASL_ORACLE_H

#include "model/model.h"

typedef struct {
    int points;         /* compared; the library refused the other random points */
    int only_undefined; /* points that the library evaluates and we do not */
    /* The largest differences, relative to 1 plus the largest entry of the same function. */
    double data, value, gradient, hessian;
} OracleReport;

OracleReport oracle_compare(const char *path, const Model *model, int points);

/* Has the library write the model again in the binary format. Both paths end in ".nl". */
bool oracle_write_binary(const char *path, const char *binary_path);

#endif
