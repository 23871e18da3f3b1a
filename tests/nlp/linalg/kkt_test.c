/* The oracle is the same system written out densely. */
#include "nlp/linalg/kkt.h"

#include "base/numeric.h"
#include "base/random.h"

#include <criterion/criterion.h>

typedef struct {
    Arena arena;
    Random random;
    int variables, nodes;
    Hessian hessian;
    Sparse jacobian;
    double *diagonal, *point;
    bool *live;
    Kkt *kkt;
} System;

static double any_number(System *system) {
    return random_between(&system->random, -1, 1);
}

static void fill_randomly(System *system, Sparse *matrix, int rows, double density, bool triangle) {
    cr_assert(sparse_allocate(&system->arena, matrix, rows, system->variables, rows * system->variables));
    int next = 0;
    for (int i = 0; i < rows; i++) {
        for (int j = 0; j < (triangle ? i + 1 : system->variables); j++) {
            if (j != i && random_between(&system->random, 0, 1) > density) continue;
            matrix->index[next] = j;
            matrix->value[next++] = any_number(system);
        }
        matrix->start[i + 1] = next;
    }
}

/* W is indefinite, and the diagonal is 0 until the test sets it. */
static void create_system(System *system, uint64_t seed, int variables, int rows, double density) {
    *system = (System){.random = {seed}, .variables = variables, .nodes = variables + rows};
    fill_randomly(system, &system->hessian.lower, variables, density, true);
    fill_randomly(system, &system->jacobian, rows, density, false);
    system->hessian.max_rank = 2;
    system->hessian.vectors = ARENA_NEW(&system->arena, double, 2 * variables);
    system->hessian.signs = ARENA_NEW(&system->arena, double, 2);
    system->diagonal = ARENA_NEW(&system->arena, double, system->nodes);
    system->point = ARENA_NEW(&system->arena, double, variables);
    system->live = ARENA_NEW(&system->arena, bool, system->nodes);
    cr_assert(!system->arena.failed);
    for (int node = 0; node < system->nodes; node++) system->live[node] = true;
    for (int j = 0; j < variables; j++) system->point[j] = 10 * any_number(system);
    cr_assert_eq(kkt_create(&system->hessian, &system->jacobian, &system->kkt), POLLARD_OK);
}

static void destroy_system(System *system) {
    kkt_free(system->kkt);
    arena_free(&system->arena);
}

static void factor(System *system) {
    const Options options = options_or_defaults(NULL);
    Limits limits = limits_start(&options);
    cr_assert_eq(kkt_select(system->kkt, system->live), POLLARD_OK);
    cr_assert(kkt_factor(system->kkt, &(KktValues){.diagonal = system->diagonal, .point = system->point, .unit = 1},
                         &limits));
}

static double stored_entry(const Sparse *matrix, int row, int column) {
    for (int k = matrix->start[row]; k < matrix->start[row + 1]; k++) {
        if (matrix->index[k] == column) return matrix->value[k];
    }
    return 0;
}

static double entry(const System *system, double shift_share, int first, int second) {
    const int variables = system->variables;
    const int row = first > second ? first : second;
    const int column = first + second - row;
    if (!system->live[row] || !system->live[column]) return 0;
    if (column >= variables) return row == column ? -system->diagonal[row] : 0;
    if (row >= variables) return stored_entry(&system->jacobian, row - variables, column);
    double value = stored_entry(&system->hessian.lower, row, column);
    for (int k = 0; k < system->hessian.rank; k++) {
        const double *term = system->hessian.vectors + (ptrdiff_t)k * variables;
        value += system->hessian.signs[k] * term[row] * term[column];
    }
    return row == column ? value + system->diagonal[row] + shift_share * kkt_variable_shift(system->kkt, row) : value;
}

static void multiply(const System *system, const double *vector, double *product) {
    for (int row = 0; row < system->nodes; row++) {
        product[row] = 0;
        for (int column = 0; column < system->nodes; column++) {
            product[row] += entry(system, 1, row, column) * vector[column];
        }
    }
}

/* The right side is made from a solution, so that one exists even if the matrix is singular. */
static void check_solve(System *system) {
    double *vector = ARENA_NEW(&system->arena, double, system->nodes);
    double *right_side = ARENA_NEW(&system->arena, double, system->nodes);
    double *product = ARENA_NEW(&system->arena, double, system->nodes);
    cr_assert(!system->arena.failed);
    for (int node = 0; node < system->nodes; node++) vector[node] = any_number(system);
    multiply(system, vector, right_side);
    for (int node = 0; node < system->nodes; node++) vector[node] = system->live[node] ? right_side[node] : 1;
    kkt_solve(system->kkt, vector);
    multiply(system, vector, product);
    for (int node = 0; node < system->nodes; node++) {
        cr_assert_float_eq(product[node], right_side[node], 1e-7 * (1 + vector_max_norm(right_side, system->nodes)));
        cr_assert(system->live[node] || vector[node] == 0);
    }
}

/* Eliminates the rows, whose diagonal must be positive, and then asks for positive pivots. */
static bool model_is_convex(System *system, double shift_share) {
    const ptrdiff_t size = system->nodes;
    double *matrix = ARENA_NEW(&system->arena, double, size *size);
    cr_assert(matrix);
    for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++)
            matrix[row * size + column] = entry(system, shift_share, row, column);
    }
    for (int node = system->nodes - 1; node >= 0; node--) {
        if (!system->live[node]) continue;
        const double *pivot_row = matrix + node * size;
        if (node < system->variables && pivot_row[node] <= 0) return false;
        for (int row = 0; row < node; row++) {
            vector_add(matrix + row * size, -pivot_row[row] / pivot_row[node], pivot_row, node);
        }
    }
    return true;
}

Test(kkt, shifts_exactly_the_nonconvex_systems_and_solves_on_any_subset) {
    int shifted = 0;
    for (int seed = 0; seed < 150; seed++) {
        System system;
        create_system(&system, (uint64_t)seed, seed % 13, seed % 7, 0.3);
        for (int round = 0; round < 3; round++) {
            for (int node = 0; node < system.nodes; node++) {
                system.live[node] = round == 1 || random_below(&system.random, 4) > 0;
                system.diagonal[node] = pow(10, 3 * any_number(&system) + (node < system.variables ? 1 : 0));
            }
            factor(&system);
            cr_assert(model_is_convex(&system, 1));
            cr_assert_eq(kkt_shift(system.kkt) == 0, model_is_convex(&system, 0));
            shifted += kkt_shift(system.kkt) > 0;
            check_solve(&system);
        }
        destroy_system(&system);
    }
    cr_assert(shifted > 50 && shifted < 400, "%d of 450 were shifted", shifted);
}

Test(kkt, solves_with_zero_diagonals_and_a_repeated_row) {
    for (int seed = 0; seed < 50; seed++) {
        System system;
        create_system(&system, (uint64_t)seed, 8, 5, 1);
        vector_copy(system.jacobian.value, system.jacobian.value + 8, 8);
        vector_zero(system.hessian.lower.value, system.hessian.lower.start[3]);
        factor(&system);
        check_solve(&system);
        destroy_system(&system);
    }
}

Test(kkt, includes_low_rank_terms) {
    System system;
    create_system(&system, 1, 20, 6, 0.1);
    for (int j = 0; j < 20; j++) system.diagonal[j] = 30;
    for (int k = 0; k < 40; k++) system.hessian.vectors[k] = any_number(&system);
    system.hessian.rank = 2;
    system.hessian.signs[0] = 1;
    system.hessian.signs[1] = -1;
    system.live[3] = false;
    factor(&system);
    check_solve(&system);
    destroy_system(&system);
}

Test(kkt, a_full_system_large_enough_for_lapack_gets_the_right_inertia) {
    System system;
    create_system(&system, 2, 130, 30, 1);
    for (int node = 130; node < system.nodes; node++) system.diagonal[node] = 1e-3;
    factor(&system);
    cr_assert(model_is_convex(&system, 1));
    cr_assert(!model_is_convex(&system, 0.01));
    check_solve(&system);
    destroy_system(&system);
}

Test(kkt, does_not_shift_a_convex_system_whose_pivots_cancel) {
    for (int seed = 0; seed < 50; seed++) {
        System system;
        create_system(&system, (uint64_t)seed, 6, 8, 0.3);
        vector_zero(system.hessian.lower.value, sparse_entries(&system.hessian.lower));
        for (int k = 0; k < sparse_entries(&system.jacobian); k++) system.jacobian.value[k] = 1;
        factor(&system);
        cr_assert_eq(kkt_shift(system.kkt), 0, "seed %d", seed);
        destroy_system(&system);
    }
}

Test(kkt, finds_negative_curvature_exactly_in_the_nonconvex_systems) {
    enum { VARIABLES = 12, NODES = 17 };
    Limits limits = {.deadline = INFINITY};
    int found = 0;
    for (int seed = 0; seed < 100; seed++) {
        System system;
        create_system(&system, (uint64_t)seed, VARIABLES, NODES - VARIABLES, 0.3);
        for (int node = 0; node < NODES; node++) system.diagonal[node] = node < VARIABLES ? 0.03 * seed : 1e-4;
        factor(&system);
        double direction[NODES];
        const bool exists = kkt_find_negative_curvature(system.kkt, direction, &limits);
        cr_assert_eq(exists, !model_is_convex(&system, 0), "seed %d", seed);
        double curvature = 0;
        for (int row = 0; exists && row < NODES; row++) {
            double product = 0;
            for (int column = 0; column < NODES; column++)
                product += entry(&system, 0, row, column) * direction[column];
            curvature += product * direction[row];
            if (row >= VARIABLES) cr_assert_float_eq(product, 0, 1e-7);
        }
        cr_assert(!exists || curvature < 0);
        found += exists;
        destroy_system(&system);
    }
    cr_assert(found > 20 && found < 80, "%d of 100 were nonconvex", found);
}
