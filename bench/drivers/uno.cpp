// Usage: uno MODEL.nl FILE.nodes point|duals|wide SECONDS_PER_NODE, or uno --version
// Uno's filtersqp preset on recorded nodes. The starts:
//   point  the parent's point
//   duals  the same, with the parent's multipliers
//   wide   point and multipliers, with a first trust region that does not bind
// unopy's module exports Uno's C interface but loads only into a Python process. So this is a shared library, whose
// main() Python calls once; no Python runs after that.
#include "replay.hpp"

// The wheel has no headers. These declarations and the status codes are those of Uno 2.9.
extern "C" {
void uno_get_version(int *, int *, int *);
void *uno_create_model(const char *, int, const double *, const double *, int);
bool uno_set_user_data(void *, void *);
bool uno_set_objective(void *, int, int (*)(int, const double *, double *, void *),
                       int (*)(int, const double *, double *, void *));
bool uno_set_constraints(void *, int, int (*)(int, int, const double *, double *, void *), const double *,
                         const double *, int, const int *, const int *,
                         int (*)(int, int, const double *, double *, void *));
bool uno_set_lagrangian_hessian(void *, int, char, const int *, const int *,
                                int (*)(int, int, int, const double *, double, const double *, double *, void *));
bool uno_set_lagrangian_sign_convention(void *, int);
bool uno_set_variables_lower_bounds(void *, const double *);
bool uno_set_variables_upper_bounds(void *, const double *);
bool uno_set_initial_primal_iterate(void *, const double *);
bool uno_set_initial_dual_iterate(void *, const double *);
void *uno_create_solver();
bool uno_set_solver_preset(void *, const char *);
bool uno_set_solver_string_option(void *, const char *, const char *);
bool uno_set_solver_double_option(void *, const char *, double);
void uno_optimize(void *, void *);
int uno_get_optimization_status(void *);
int uno_get_solution_status(void *);
double uno_get_solution_objective(void *);
int uno_get_number_iterations(void *);
void uno_get_primal_solution(void *, double *);
void uno_get_constraint_dual_solution(void *, double *);
}

namespace {

constexpr int success = 0, zero_based = 0, minimise = 1, plus_multipliers = 1;
enum SolutionStatus {
    kkt_point = 1,
    fritz_john_point,
    infeasible_stationary,
    feasible_small_step,
    infeasible_small_step
};

Model &model_of(void *data) {
    return *static_cast<Model *>(data);
}

void *describe(Model &model) {
    void *problem = uno_create_model("NLP", model.n, model.lower.data(), model.upper.data(), zero_based);
    uno_set_user_data(problem, &model);
    uno_set_objective(
        problem, minimise,
        [](int, const double *x, double *f, void *data) -> int { return !model_of(data).objective(x, *f); },
        [](int, const double *x, double *g, void *data) -> int { return !model_of(data).gradient(x, g); });
    const Sparsity &jacobian = model.jacobian_pattern, &hessian = model.hessian_pattern;
    if (model.m > 0)
        uno_set_constraints(
            problem, model.m,
            [](int, int, const double *x, double *values, void *data) -> int {
                return !model_of(data).rows(x, values);
            },
            model.row_lower.data(), model.row_upper.data(), jacobian.size(), jacobian.rows.data(),
            jacobian.columns.data(),
            [](int, int, const double *x, double *values, void *data) -> int {
                return !model_of(data).jacobian(x, values);
            });
    uno_set_lagrangian_hessian(problem, hessian.size(), 'L', hessian.rows.data(), hessian.columns.data(),
                               [](int, int, int, const double *x, double weight, const double *y, double *values,
                                  void *data) -> int { return !model_of(data).hessian(x, weight, y, values); });
    uno_set_lagrangian_sign_convention(problem, plus_multipliers);
    return problem;
}

void *create_solver(const std::string &start, double seconds) {
    void *solver = uno_create_solver();
    uno_set_solver_preset(solver, "filtersqp");
    uno_set_solver_string_option(solver, "logger", "SILENT");
    uno_set_solver_double_option(solver, "primal_tolerance", optimality_tolerance);
    uno_set_solver_double_option(solver, "dual_tolerance", optimality_tolerance);
    uno_set_solver_double_option(solver, "time_limit", seconds);
    if (start == "wide") uno_set_solver_double_option(solver, "TR_radius", 1e6);
    return solver;
}

// A stop at a small step counts as a verdict: the answer key tells whether it was right.
Verdict verdict_of(void *solver) {
    if (uno_get_optimization_status(solver) != success) return Verdict::failed;
    switch (uno_get_solution_status(solver)) {
    case kkt_point:
    case fritz_john_point:
    case feasible_small_step: return Verdict::optimal;
    case infeasible_stationary:
    case infeasible_small_step: return Verdict::infeasible;
    default: return Verdict::failed;
    }
}

} // namespace

int main(int argc, char **argv) {
    if (argc != 5) {
        int major, minor, patch;
        uno_get_version(&major, &minor, &patch);
        std::printf("Uno %d.%d.%d (filtersqp) with BQPD\n", major, minor, patch);
        return argc == 2 ? 0 : 2;
    }
    keep_freed_memory();
    Model model(argv[1]);
    std::string start = argv[3];
    bool with_duals = start != "point";
    void *problem = describe(model), *solver = create_solver(start, std::stod(argv[4]));
    const Vector no_duals(model.m, 0);

    replay(model, argv[2], [&](Node &node) {
        Point &point = node.point;
        uno_set_variables_lower_bounds(problem, node.lower.data());
        uno_set_variables_upper_bounds(problem, node.upper.data());
        uno_set_initial_primal_iterate(problem, point.x.data());
        if (model.m > 0)
            uno_set_initial_dual_iterate(problem, (with_duals && !point.y.empty() ? point.y : no_duals).data());
        uno_optimize(solver, problem);
        Verdict verdict = verdict_of(solver);
        if (verdict == Verdict::optimal) {
            point.y.resize(model.m);
            uno_get_primal_solution(solver, point.x.data());
            uno_get_constraint_dual_solution(solver, point.y.data());
        }
        return Outcome{verdict, uno_get_solution_objective(solver), uno_get_number_iterations(solver)};
    });
    return 0;
}
