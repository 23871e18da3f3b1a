/* A whole branch and bound on Pollard's node solver: depth first, on the most fractional variable.
 * Usage: branch_and_bound MODEL.nl */
#include <math.h>
#include <pollard/solver.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double INTEGER_TOLERANCE = 1e-6;
static const double GAP = 1e-6;
enum { DEEPEST = 5000 };

typedef struct {
    const pollard_model *model;
    pollard_solver *solver;
    double *lower, *upper; /* the current node's box */
    double best;           /* NAN until there is a point; NAN also means "no cutoff" to the solver */
    long nodes, undecided;
    bool guessed; /* some verdict was only local */
} Tree;

/* -1 if the point is integral. */
static int most_fractional(const pollard_model *model, const double *point) {
    int chosen = -1;
    double farthest = INTEGER_TOLERANCE;
    for (int j = 0; j < pollard_model_variables(model); j++) {
        const double distance = fabs(point[j] - round(point[j]));
        if (!pollard_model_is_integer(model, j) || distance <= farthest) continue;
        chosen = j;
        farthest = distance;
    }
    return chosen;
}

static pollard_code explore(Tree *tree, const pollard_warm_start *parent, int depth);

static pollard_code branch(Tree *tree, int variable, double value, int depth) {
    const double lower = tree->lower[variable];
    const double upper = tree->upper[variable];
    pollard_warm_start *warm_start = NULL;
    pollard_code code = pollard_solver_save(tree->solver, &warm_start);
    for (int child = 0; child < 2 && code == POLLARD_OK; child++) {
        const bool up = (value < round(value)) == (child == 0); /* the nearer side first */
        tree->lower[variable] = up ? ceil(value) : lower;
        tree->upper[variable] = up ? upper : floor(value);
        code = explore(tree, warm_start, depth + 1);
    }
    tree->lower[variable] = lower;
    tree->upper[variable] = upper;
    pollard_warm_start_free(warm_start);
    return code;
}

static pollard_code explore(Tree *tree, const pollard_warm_start *parent, int depth) {
    const double margin = GAP * (1 + fabs(tree->best));
    const double cutoff = pollard_model_maximises(tree->model) ? tree->best + margin : tree->best - margin;
    const pollard_code code = pollard_solver_solve(tree->solver, tree->lower, tree->upper, cutoff, parent);
    if (code != POLLARD_OK) return code;
    tree->nodes++;

    const pollard_status verdict = pollard_solver_verdict(tree->solver);
    if (verdict == POLLARD_LOCALLY_INFEASIBLE || verdict == POLLARD_LOCALLY_OPTIMAL) tree->guessed = true;
    if (verdict == POLLARD_INFEASIBLE || verdict == POLLARD_LOCALLY_INFEASIBLE || verdict == POLLARD_CUTOFF)
        return code;
    if ((verdict != POLLARD_OPTIMAL && verdict != POLLARD_LOCALLY_OPTIMAL) || depth == DEEPEST) {
        tree->undecided++;
        return code;
    }
    const double objective = pollard_solver_objective(tree->solver);
    if (pollard_model_maximises(tree->model) ? objective <= cutoff : objective >= cutoff) return code;
    const double *point = pollard_solver_point(tree->solver);
    const int variable = most_fractional(tree->model, point);
    if (variable >= 0) return branch(tree, variable, point[variable], depth);
    tree->best = objective;
    return code;
}

static const char *outcome(const Tree *tree) {
    if (tree->undecided > 0 || pollard_model_ordered_sets(tree->model) > 0) return "undecided"; /* no SOS branching */
    if (isnan(tree->best)) return tree->guessed ? "locally infeasible" : "infeasible";
    return tree->guessed ? "locally optimal" : "optimal";
}

static double *copy_of(const double *values, int count) {
    double *copy = calloc((size_t)count + 1, sizeof *copy);
    return copy ? memcpy(copy, values, (size_t)count * sizeof *copy) : NULL;
}

int main(int count, char **arguments) {
    if (count != 2) {
        fputs("usage: branch_and_bound MODEL.nl\n", stderr);
        return 2;
    }
    pollard_model *model = NULL;
    Tree tree = {.best = NAN};
    pollard_code code = pollard_model_read(arguments[1], NULL, &model);
    if (code == POLLARD_OK) code = pollard_solver_create(model, NULL, &tree.solver);
    if (code == POLLARD_OK) {
        tree.model = model;
        tree.lower = copy_of(pollard_model_lower(model), pollard_model_variables(model));
        tree.upper = copy_of(pollard_model_upper(model), pollard_model_variables(model));
        code = tree.lower && tree.upper ? explore(&tree, NULL, 0) : POLLARD_ERROR_MEMORY;
    }
    if (code == POLLARD_OK) {
        printf("%s; objective %.10g; %ld nodes\n", outcome(&tree), tree.best, tree.nodes);
    } else {
        fprintf(stderr, "%s\n", code == POLLARD_ERROR_MEMORY ? "out of memory" : pollard_last_error());
    }
    free(tree.lower);
    free(tree.upper);
    pollard_solver_free(tree.solver);
    pollard_model_free(model);
    return code != POLLARD_OK;
}
