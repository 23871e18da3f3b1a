#include "nlp/linalg/lapack.h"

#include <dlfcn.h>
#include <math.h>
#include <string.h>

static const char *const LIBRARY_NAMES[] = {"libopenblas.so.0", "liblapack.so.3"};

/* ISO C has no cast from an object pointer to a function pointer. */
static bool find_function(void *library, const char *name, void *function_address) {
    void *symbol = dlsym(library, name);
    memcpy(function_address, (const void *)&symbol, sizeof symbol);
    return symbol != NULL;
}

bool lapack_open(Lapack *lapack) {
    for (size_t k = 0; !lapack->library && k < sizeof LIBRARY_NAMES / sizeof *LIBRARY_NAMES; k++) {
        /* OpenBLAS owns threads, so it must never be unloaded. */
        lapack->library = dlopen(LIBRARY_NAMES[k], RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
        if (!lapack->library) continue;
        void (*set_threads)(int) = NULL;
        if (!find_function(lapack->library, "dsytrf_", (void *)&lapack->dsytrf) ||
            !find_function(lapack->library, "dsytrs_", (void *)&lapack->dsytrs)) {
            lapack_close(lapack);
        } else if (find_function(lapack->library, "openblas_set_num_threads", (void *)&set_threads)) {
            set_threads(1);
        }
    }
    return lapack->library != NULL;
}

void lapack_close(Lapack *lapack) {
    if (lapack->library) dlclose(lapack->library);
    *lapack = (Lapack){0};
}

int lapack_factor(const Lapack *lapack, int size, double *matrix, int *pivots, double *work) {
    const int work_size = LAPACK_WORK_PER_ROW * size;
    int info = 0;
    lapack->dsytrf("U", &size, matrix, &size, pivots, work, &work_size, &info, 1);
    if (info != 0) return -1;
    int negative = 0;
    for (int k = 0; k < size; k++) {
        const double diagonal = matrix[(size_t)k * ((size_t)size + 1)];
        if (!isfinite(diagonal)) return -1;
        /* A 2 by 2 pivot is chosen only when its determinant is negative: it has one eigenvalue of each sign. */
        if (pivots[k] < 0 || diagonal < 0) negative++;
        if (pivots[k] < 0) k++;
    }
    return negative;
}

void lapack_solve(const Lapack *lapack, int size, const double *factors, const int *pivots, double *vector) {
    const int columns = 1;
    int info = 0;
    lapack->dsytrs("U", &size, &columns, factors, &size, pivots, vector, &size, &info, 1);
}
