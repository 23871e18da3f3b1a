// Usage: ipopt MODEL.nl FILE.nodes point|duals|close SECONDS_PER_NODE, or ipopt --version
// Ipopt on recorded nodes, from the library in CasADi's wheel, without Python. The starts:
//   point  the parent's point, with the settings that Bonmin gives Ipopt inside a tree
//   duals  the same, with the parent's multipliers
//   close  point and multipliers, hardly moved off their bounds
#include <IpIpoptApplication.hpp>
#include <IpSolveStatistics.hpp>
#include <IpTNLP.hpp>

#include "replay.hpp"

#include "callbacks.hpp"

namespace {

struct Relaxation : Callbacks<Ipopt::TNLP> {
    using Callbacks::Callbacks;

    const Point *from = nullptr;
    Point found;
    double objective = NAN;

    bool get_starting_point(Index n, bool, double *x, bool want_z, double *z_lower, double *z_upper, Index m,
                            bool want_y, double *y) override {
        std::copy_n(from->x.data(), n, x);
        if (want_z) std::copy_n(from->z_lower.data(), n, z_lower), std::copy_n(from->z_upper.data(), n, z_upper);
        if (want_y) std::copy_n(from->y.data(), m, y);
        return true;
    }

    void finalize_solution(Ipopt::SolverReturn, Index n, const double *x, const double *z_lower, const double *z_upper,
                           Index m, const double *, const double *y, double f, const Ipopt::IpoptData *,
                           Ipopt::IpoptCalculatedQuantities *) override {
        found = {{x, x + n}, {y, y + m}, {z_lower, z_lower + n}, {z_upper, z_upper + n}};
        objective = f;
    }
};

void configure(Ipopt::OptionsList &options, const std::string &start, double seconds) {
    options.SetIntegerValue("print_level", 0);
    options.SetStringValue("sb", "yes");
    options.SetNumericValue("tol", optimality_tolerance);
    options.SetNumericValue("max_wall_time", seconds);
    options.SetStringValue("expect_infeasible_problem", "yes");
    options.SetNumericValue("required_infeasibility_reduction", 0.1);
    if (start == "close") {
        for (const char *push : {"warm_start_bound_push", "warm_start_bound_frac", "warm_start_slack_bound_push",
                                 "warm_start_slack_bound_frac", "warm_start_mult_bound_push"})
            options.SetNumericValue(push, 1e-6);
    }
    options.SetStringValue("mu_strategy", "adaptive");
    options.SetStringValue("mu_oracle", "probing");
    options.SetNumericValue("gamma_phi", 1e-8);
    options.SetNumericValue("gamma_theta", 1e-4);
}

Verdict verdict_of(Ipopt::ApplicationReturnStatus status) {
    switch (status) {
    case Ipopt::Solve_Succeeded:
    case Ipopt::Solved_To_Acceptable_Level: return Verdict::optimal;
    case Ipopt::Infeasible_Problem_Detected: return Verdict::infeasible;
    default: return Verdict::failed;
    }
}

} // namespace

int main(int argc, char **argv) {
    if (argc != 5) {
        std::puts("Ipopt " IPOPT_VERSION " with MUMPS");
        return argc == 2 ? 0 : 2;
    }
    keep_freed_memory();
    Model model(argv[1]);
    std::string start = argv[3];
    Ipopt::SmartPtr<Ipopt::IpoptApplication> ipopt = IpoptApplicationFactory();
    configure(*ipopt->Options(), start, std::stod(argv[4]));
    ipopt->Initialize("");
    auto *relaxation = new Relaxation(model);
    Ipopt::SmartPtr<Ipopt::TNLP> problem = relaxation;

    bool built = false; // after one solve Ipopt can reuse its algorithm's objects
    replay(model, argv[2], [&](Node &node) {
        relaxation->lower = &node.lower;
        relaxation->upper = &node.upper;
        relaxation->from = &node.point;
        bool with_duals = start != "point" && !node.point.z_lower.empty();
        ipopt->Options()->SetStringValue("warm_start_init_point", with_duals ? "yes" : "no");
        Verdict verdict = verdict_of(built ? ipopt->ReOptimizeTNLP(problem) : ipopt->OptimizeTNLP(problem));
        built = verdict != Verdict::failed;
        if (verdict == Verdict::optimal) node.point = std::move(relaxation->found);
        auto statistics = ipopt->Statistics();
        return Outcome{verdict, relaxation->objective, IsValid(statistics) ? statistics->IterationCount() : 0};
    });
}
