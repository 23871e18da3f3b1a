// Usage: bonmin MODEL.nl SECONDS GAP FILE.sol, or bonmin --version
// Bonmin's NLP-based branch and bound. It does not test convexity, so its verdicts are local.
#include <BonBonminSetup.hpp>
#include <BonCbc.hpp>
#include <BonTMINLP.hpp>
#include <BonminConfig.h>
#include <IpoptConfig.h>

#include "common.hpp"

#include "callbacks.hpp"

namespace {

using Linearity = Ipopt::TNLP::LinearityType;

struct Minlp : Callbacks<Bonmin::TMINLP> {
    using Callbacks::Callbacks;

    bool get_starting_point(Index n, bool, double *x, bool want_z, double *z_lower, double *z_upper, Index m,
                            bool want_y, double *y) override {
        std::copy_n(model.start.data(), n, x);
        if (want_z) std::fill_n(z_lower, n, 0), std::fill_n(z_upper, n, 0);
        if (want_y) std::fill_n(y, m, 0);
        return true;
    }

    bool get_variables_types(Index n, VariableType *types) override {
        for (int j = 0; j < n; j++)
            types[j] = !model.integer[j] ? CONTINUOUS : model.lower[j] == 0 && model.upper[j] == 1 ? BINARY : INTEGER;
        return true;
    }

    bool get_variables_linearity(Index n, Linearity *types) override {
        for (int j = 0; j < n; j++) types[j] = linearity(model.is_nonlinear_variable(j));
        return true;
    }

    bool get_constraints_linearity(Index m, Linearity *types) override {
        for (int i = 0; i < m; i++) types[i] = linearity(model.is_nonlinear_row(i));
        return true;
    }

    bool hasLinearObjective() override {
        return model.has_linear_objective();
    }
    void finalize_solution(TMINLP::SolverReturn, Index, const double *, double) override {}
    const BranchingInfo *branchingInfo() const override {
        return nullptr;
    }
    const SosInfo *sosConstraints() const override {
        return nullptr;
    }

    static Linearity linearity(bool nonlinear) {
        return nonlinear ? Ipopt::TNLP::NON_LINEAR : Ipopt::TNLP::LINEAR;
    }
};

const char *search(Model &model, Bonmin::Bab &tree, const std::string &seconds, const std::string &gap) {
    Bonmin::BonminSetup setup;
    setup.initializeOptionsAndJournalist();
    setup.readOptionsString("bonmin.algorithm B-BB\nbonmin.time_limit " + seconds + "\nbonmin.allowable_fraction_gap " +
                            gap +
                            "\nbonmin.bb_log_level 0\nbonmin.nlp_log_level 0\nbonmin.oa_log_level 0"
                            "\nbonmin.fp_log_level 0\nprint_level 0\nsb yes\n");
    double begin = now();
    try {
        setup.initialize(Ipopt::SmartPtr<Bonmin::TMINLP>(new Minlp(model)));
        tree(setup);
    } catch (...) { // Bonmin throws when a node's NLP fails
        return "failed";
    }
    if (now() - begin >= std::stod(seconds)) return "limit";
    switch (tree.mipStatus()) {
    case Bonmin::Bab::FeasibleOptimal: return "locally_optimal";
    case Bonmin::Bab::ProvenInfeasible: return "locally_infeasible";
    default: return "limit";
    }
}

} // namespace

int main(int argc, char **argv) {
    if (argc != 5) {
        std::puts("Bonmin " BONMIN_VERSION " (B-BB) with Ipopt " IPOPT_VERSION);
        return argc == 2 ? 0 : 2;
    }
    keep_freed_memory();
    Model model(argv[1]);
    if (model.has_discrete_rules()) {
        std::fputs("this driver passes neither special ordered sets nor complementarity to Bonmin\n", stderr);
        return 1;
    }
    Bonmin::Bab tree;
    const char *status = search(model, tree, argv[2], argv[3]);
    const double *point = tree.bestSolution();
    if (point) {
        model.asl->i.amplflag_ = 1;
        model.asl->i.binary_nl_ = 0;
        write_solf_ASL(model.asl, "Bonmin", const_cast<double *>(point), nullptr, nullptr, argv[4]);
    }
    std::printf("\n{\"status\":\"%s\",\"objective\":%s,\"bound\":null,\"nodes\":%d}\n", status,
                json_number(point ? model.sense * tree.bestObj() : NAN).c_str(), tree.numNodes());
}
