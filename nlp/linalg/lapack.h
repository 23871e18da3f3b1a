/* The one door to LAPACK. The library is loaded when a large dense factorisation is first wanted, because linking it
 * would cost every run more than a small model's whole solve. */
#ifndef NLP_LINALG_LAPACK_H
#define NLP_LINALG_LAPACK_H

#include <stdbool.h>
#include <stddef.h>

enum { LAPACK_WORK_PER_ROW = 64 };

typedef struct {
    void *library;
    void (*dsytrf)(const char *triangle, const int *size, double *matrix, const int *stride, int *pivots, double *work,
                   const int *work_size, int *info, size_t triangle_length);
    void (*dsytrs)(const char *triangle, const int *size, const int *columns, const double *matrix, const int *stride,
                   const int *pivots, double *right_side, const int *right_stride, int *info, size_t triangle_length);
} Lapack;

/* Returns false if the system has no LAPACK. Sets OpenBLAS to one thread, so that results repeat. */
bool lapack_open(Lapack *lapack);
void lapack_close(Lapack *lapack);

/* Bunch and Kaufman's factorisation, in place, of a symmetric matrix whose entry (i, j), i >= j, is at
 * matrix[i * size + j]. `work` holds LAPACK_WORK_PER_ROW * size numbers. Returns the number of negative eigenvalues,
 * or -1 if the matrix is singular. */
int lapack_factor(const Lapack *lapack, int size, double *matrix, int *pivots, double *work);
void lapack_solve(const Lapack *lapack, int size, const double *factors, const int *pivots, double *vector);

#endif
