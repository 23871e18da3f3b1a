#include "nlp/certificates/inequality.h"

#include <float.h>
#include <math.h>

double inequality_minimum(const Inequality *inequality, const double *lower, const double *upper) {
    const SparseRow terms = inequality->terms;
    double sum = inequality->constant;
    double size = fabs(sum);
    for (int k = 0; k < terms.count; k++) {
        const double least = terms.value[k] * (terms.value[k] > 0 ? lower : upper)[terms.index[k]];
        sum += least;
        size += fabs(least);
    }
    return sum - (terms.count + 2) * DBL_EPSILON * size;
}
