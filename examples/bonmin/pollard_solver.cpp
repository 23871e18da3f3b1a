#include "pollard_solver.hpp"

#include "tnlp_model.hpp"

#include <pollard/solver.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>

namespace {

struct Box {
    std::vector<double> lower, upper;

    explicit Box(Bonmin::TMINLP2TNLP &node) : lower(node.num_variables()), upper(node.num_variables()) {
        std::transform(node.x_l(), node.x_l() + lower.size(), lower.begin(), as_bound);
        std::transform(node.x_u(), node.x_u() + upper.size(), upper.begin(), as_bound);
    }
    bool contains(const Box &other) const {
        return std::equal(lower.begin(), lower.end(), other.lower.begin(), std::less_equal<>()) &&
               std::equal(upper.begin(), upper.end(), other.upper.begin(), std::greater_equal<>());
    }
};

struct Ancestor {
    Box box;
    std::shared_ptr<pollard_warm_start> warm_start;
};

// Ipopt's multipliers of rows have the other sign, and those of bounds are split by side.
void hand_over(const pollard_solver *solver, Ipopt::SolverReturn status, Bonmin::TMINLP2TNLP &node) {
    const int variables = node.num_variables();
    const int rows = node.num_constraints();
    std::vector<double> at_lower(variables);
    std::vector<double> at_upper(variables);
    std::vector<double> activities(rows);
    std::vector<double> multipliers(rows);
    const double *point = pollard_solver_point(solver);
    if (status == Ipopt::SUCCESS) {
        const double *z = pollard_solver_bound_multipliers(solver);
        const double *y = pollard_solver_row_multipliers(solver);
        for (int j = 0; j < variables; j++) (z[j] > 0 ? at_lower : at_upper)[j] = std::fabs(z[j]);
        std::transform(y, y + rows, multipliers.begin(), std::negate<>());
        node.eval_g(variables, point, true, rows, activities.data());
    }
    // Of an infeasible node Bonmin expects the violation, and distrusts the verdict if that is small.
    const double value = status == Ipopt::SUCCESS ? pollard_solver_objective(solver) : 1;
    node.finalize_solution(status, variables, point ? point : node.x_init_user(), at_lower.data(), at_upper.data(),
                           rows, activities.data(), multipliers.data(), value, nullptr, nullptr);
}

} // namespace

struct PollardSolver::Shared {
    std::unique_ptr<TnlpModel> model;
    std::unique_ptr<pollard_solver, decltype(&pollard_solver_free)> solver{nullptr, pollard_solver_free};
    // Bonmin does not say whose child a node is. The last solved box that contains it is as good.
    std::vector<Ancestor> ancestors;
    long by_pollard = 0, by_ipopt = 0;

    void prepare(Bonmin::TMINLP2TNLP &node) {
        model = std::make_unique<TnlpModel>(node);
        pollard_solver *created = nullptr;
        require(pollard_solver_create(model->get(), nullptr, &created));
        solver.reset(created);
    }

    pollard_status solve(Bonmin::TMINLP2TNLP &node) {
        if (!solver) prepare(node);
        Box box(node);
        while (!ancestors.empty() && !ancestors.back().box.contains(box)) ancestors.pop_back();
        const pollard_warm_start *parent = ancestors.empty() ? nullptr : ancestors.back().warm_start.get();
        require(pollard_solver_solve(solver.get(), box.lower.data(), box.upper.data(), NAN, parent));
        const pollard_status verdict = pollard_solver_verdict(solver.get());
        if (verdict == POLLARD_OPTIMAL || verdict == POLLARD_LOCALLY_OPTIMAL) {
            pollard_warm_start *saved = nullptr;
            require(pollard_solver_save(solver.get(), &saved));
            ancestors.push_back({std::move(box), {saved, pollard_warm_start_free}});
        }
        return verdict;
    }
};

PollardSolver::PollardSolver(Bonmin::BabSetupBase &setup)
    : IpoptSolver(setup.roptions(), setup.options(), setup.journalist(), setup.prefix()),
      shared(std::make_shared<Shared>()) {
    Initialize("");
}

PollardSolver::ReturnStatus PollardSolver::OptimizeTNLP(const Ipopt::SmartPtr<Ipopt::TNLP> &tnlp) {
    const auto started = std::chrono::steady_clock::now();
    auto *node = dynamic_cast<Bonmin::TMINLP2TNLP *>(GetRawPtr(tnlp));
    const pollard_status verdict = node ? shared->solve(*node) : POLLARD_FAILED;
    const bool solved = verdict == POLLARD_OPTIMAL || verdict == POLLARD_LOCALLY_OPTIMAL;
    ipopt_ran_last = !solved && verdict != POLLARD_INFEASIBLE && verdict != POLLARD_LOCALLY_INFEASIBLE;
    if (ipopt_ran_last) {
        if (node) shared->by_ipopt++;
        return IpoptSolver::OptimizeTNLP(tnlp);
    }
    shared->by_pollard++;
    hand_over(shared->solver.get(), solved ? Ipopt::SUCCESS : Ipopt::LOCAL_INFEASIBILITY, *node);
    iterations = pollard_solver_iterations(shared->solver.get());
    seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
    return solved ? solvedOptimal : provenInfeasible;
}

long PollardSolver::solves_by_pollard() const {
    return shared->by_pollard;
}

long PollardSolver::solves_by_ipopt() const {
    return shared->by_ipopt;
}
