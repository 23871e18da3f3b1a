#include "tests/model/asl_oracle.h"

#include "base/numeric.h"
#include "base/random.h"
#include "model/evaluator.h"

#define NO_STDIO1
#include <ampl-netlib-solvers/asl_pfgh.h>

enum { TRIES_PER_POINT = 30 };

typedef struct {
    ASL *asl;
    const Model *model;
    Evaluator *evaluator;
    double *x, *y, *activity, *gradient, *jacobian, *hessian;
    double *their_activity, *their_gradient, *their_jacobian, *their_hessian;
    OracleReport report;
} Comparison;

static void note(double *worst, double ours, double theirs, double scale) {
    if (ours == theirs) return;
    const double difference = fabs(ours - theirs) / (1 + scale);
    *worst = isnan(difference) ? INFINITY : larger(*worst, difference);
}

static double as_bound(double bound) {
    return fabs(bound) >= 1e20 ? copysign(INFINITY, bound) : bound;
}

static void compare_data(Comparison *c) {
    ASL *asl = c->asl;
    const Model *model = c->model;
    double *worst = &c->report.data;
    for (int j = 0; j < n_var; j++) {
        note(worst, model->lower[j], as_bound(LUv[j]), 0);
        note(worst, model->upper[j], as_bound(Uvx[j]), 0);
        note(worst, model->start[j], X0 ? X0[j] : 0, 0);
    }
    for (int i = 0; i < n_con; i++) {
        note(worst, isfinite(model->row_lower[i]), isfinite(as_bound(LUrhs[i])), 0);
        note(worst, isfinite(model->row_upper[i]), isfinite(as_bound(Urhsx[i])), 0);
    }
    note(worst, model->integers, nbv + niv + nlvbi + nlvci + nlvoi, 0);
    note(worst, model->sense, n_obj > 0 && objtype[0] ? -1 : 1, 0);
}

/* Near the start, and nearer with each try, since some models are defined on a small part of their box. */
static void draw_point(Comparison *c, Random *random, int try) {
    const Model *model = c->model;
    const double radius = 3 / pow(1.3, try);
    for (int j = 0; j < model->variables; j++) {
        const double centre =
            clamp(model->start[j] != 0 || try % 2 ? model->start[j] : 1, model->lower[j], model->upper[j]);
        c->x[j] =
            random_between(random, larger(model->lower[j], centre - radius), smaller(model->upper[j], centre + radius));
    }
    for (int i = 0; i < model->rows; i++) c->y[i] = random_below(random, 4) ? random_between(random, -1, 1) : 0;
}

static bool evaluate_theirs(Comparison *c, double *objective) {
    ASL *asl = c->asl;
    fint error = 0;
    *objective = n_obj > 0 ? objval(0, c->x, &error) : 0;
    if (!error && n_con > 0) conval(c->x, c->their_activity, &error);
    if (!error && n_obj > 0) objgrd(0, c->x, c->their_gradient, &error);
    if (!error && n_con > 0) jacval(c->x, c->their_jacobian, &error);
    return !error && isfinite(*objective + vector_dot(c->their_activity, c->their_activity, n_con));
}

/* Rows are compared by their distance from each bound, since we move constants there. */
static void compare_row(Comparison *c, int i) {
    ASL *asl = c->asl;
    const Model *model = c->model;
    const bool nonlinear = model->row_is_nonlinear[i];
    const double ours = nonlinear ? c->activity[i] : sparse_dot(sparse_row(&model->linear, i), c->x);
    const double theirs = c->their_activity[i];
    if (isfinite(model->row_lower[i])) {
        note(&c->report.value, ours - model->row_lower[i], theirs - LUrhs[i], fabs(theirs) + fabs(LUrhs[i]));
    }
    if (isfinite(model->row_upper[i])) {
        note(&c->report.value, ours - model->row_upper[i], theirs - Urhsx[i], fabs(theirs) + fabs(Urhsx[i]));
    }
    double scale = 0;
    for (const cgrad *entry = Cgrad[i]; entry; entry = entry->next)
        scale = larger(scale, fabs(c->their_jacobian[entry->goff]));
    for (const cgrad *entry = Cgrad[i]; entry; entry = entry->next) {
        const int place = sparse_find(&model->linear, i, (int)entry->varno);
        const double slope = place < 0 ? 0 : (nonlinear ? c->jacobian : model->linear.value)[place];
        note(&c->report.gradient, slope, c->their_jacobian[entry->goff], scale);
    }
}

/* Ours is of -f - y'c with f minimised, and theirs of weight * f + y'c. */
static void compare_hessian(Comparison *c) {
    ASL *asl = c->asl;
    const Model *model = c->model;
    double *weight = c->their_gradient;
    vector_zero(weight, n_obj);
    weight[0] = model->sense;
    sphes(c->their_hessian, -1, n_obj > 0 ? weight : NULL, n_con > 0 ? c->y : NULL);
    const double scale = vector_max_norm(c->their_hessian, (int)sputinfo->hcolstarts[n_var]);
    for (int j = 0; j < n_var; j++) {
        for (fint k = sputinfo->hcolstarts[j]; k < sputinfo->hcolstarts[j + 1]; k++) {
            const int place = sparse_find(&model->hessian, j, (int)sputinfo->hrownos[k]);
            note(&c->report.hessian, place < 0 ? 0 : -c->hessian[place], c->their_hessian[k], scale);
            if (place >= 0) c->hessian[place] = 0;
        }
    }
    note(&c->report.hessian, vector_max_norm(c->hessian, sparse_entries(&model->hessian)), 0, scale);
}

static bool compare_point(Comparison *c) {
    const Model *model = c->model;
    double ours = 0;
    double theirs = 0;
    if (!evaluate_theirs(c, &theirs)) return false;
    if (evaluator_values(c->evaluator, c->x, &ours, c->activity) != EVALUATION_OK ||
        evaluator_gradients(c->evaluator, c->gradient, c->jacobian) != EVALUATION_OK ||
        evaluator_hessian(c->evaluator, -1, c->y, c->hessian) == EVALUATION_UNDEFINED) {
        c->report.only_undefined++;
        return false;
    }
    note(&c->report.value, model->sense * ours, theirs, fabs(theirs));
    const double scale = vector_max_norm(c->gradient, model->variables);
    for (int j = 0; j < model->variables && model->nl.objectives > 0; j++) {
        note(&c->report.gradient, model->sense * c->gradient[j], c->their_gradient[j], scale);
    }
    for (int i = 0; i < model->rows; i++) compare_row(c, i);
    compare_hessian(c);
    return true;
}

static ASL *read_theirs(const char *path, Arena *arena) {
    ASL *asl = ASL_alloc(ASL_read_pfgh);
    FILE *file = jac0dim(path, (ftnlen)strlen(path));
    Uvx = ARENA_NEW(arena, double, n_var);
    Urhsx = ARENA_NEW(arena, double, n_con);
    want_xpi0 = 1;
    pfgh_read(file, ASL_findgroups);
    return asl;
}

OracleReport oracle_compare(const char *path, const Model *model, int points) {
    Arena arena = {0};
    ASL *asl = read_theirs(path, &arena);
    Comparison c = {.asl = asl, .model = model};
    c.x = ARENA_NEW(&arena, double, n_var);
    c.y = ARENA_NEW(&arena, double, n_con);
    c.activity = ARENA_NEW(&arena, double, n_con);
    c.gradient = ARENA_NEW(&arena, double, n_var);
    c.jacobian = ARENA_NEW(&arena, double, sparse_entries(&model->linear));
    c.hessian = ARENA_NEW(&arena, double, sparse_entries(&model->hessian));
    c.their_activity = ARENA_NEW(&arena, double, n_con);
    c.their_gradient = ARENA_NEW(&arena, double, n_var + n_obj + 1);
    c.their_jacobian = ARENA_NEW(&arena, double, nzc);
    c.their_hessian = ARENA_NEW(&arena, double, sphsetup(-1, n_obj > 0, n_con > 0, 1));
    c.report.data = INFINITY;
    if (!arena.failed && n_var == model->variables && n_con == model->rows &&
        evaluator_create(model, &c.evaluator) == POLLARD_OK) {
        c.report.data = 0;
        compare_data(&c);
        Random random = {1};
        for (int try = 0; try < points * TRIES_PER_POINT && c.report.points < points; try++) {
            draw_point(&c, &random, try % TRIES_PER_POINT);
            c.report.points += compare_point(&c);
        }
    }
    evaluator_free(c.evaluator);
    ASL_free(&c.asl);
    arena_free(&arena);
    return c.report;
}

bool oracle_write_binary(const char *path, const char *binary_path) {
    ASL *asl = ASL_alloc(ASL_read_fg);
    const bool written = fg_wread(jac0dim(path, (ftnlen)strlen(path)), ASL_keep_all_suffixes) == 0 &&
                         fg_write(binary_path, NULL, ASL_write_binary) == 0;
    ASL_free(&asl);
    return written;
}
