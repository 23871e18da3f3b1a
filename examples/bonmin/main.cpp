// Bonmin's NLP branch and bound, with its nodes solved by Pollard or, to compare, by Ipopt.
// Usage: bonmin_host MODEL.nl pollard|ipopt [SECONDS]
#include "nl_minlp.hpp"
#include "pollard_solver.hpp"

#include <BonBonminSetup.hpp>
#include <BonCbc.hpp>

#include <cmath>
#include <cstdio>
#include <ctime>
#include <string>

namespace {

const char *status_name(Bonmin::Bab &tree) {
    if (tree.mipStatus() == Bonmin::Bab::FeasibleOptimal) return "optimal";
    return tree.mipStatus() == Bonmin::Bab::ProvenInfeasible ? "infeasible" : "limit";
}

void solve(const char *path, bool with_pollard, const std::string &time_limit) {
    double sense = 1;
    Bonmin::BonminSetup setup;
    setup.initializeOptionsAndJournalist();
    setup.readOptionsString("bonmin.algorithm B-BB\nbonmin.allowable_fraction_gap 1e-4\nbonmin.time_limit " +
                            time_limit +
                            "\nbonmin.bb_log_level 0\nbonmin.nlp_log_level 0\nbonmin.oa_log_level 0\n"
                            "bonmin.fp_log_level 0\nprint_level 0\nsb yes\n");
    Bonmin::OsiTMINLPInterface relaxation;
    relaxation.initialize(setup.roptions(), setup.options(), setup.journalist(), read_minlp(path, sense));

    // These two lines are all that a host of Bonmin adds.
    const Ipopt::SmartPtr<PollardSolver> pollard = new PollardSolver(setup);
    if (with_pollard) relaxation.setSolver(GetRawPtr(pollard));

    const std::clock_t started = std::clock();
    setup.initialize(relaxation);
    Bonmin::Bab tree;
    tree(setup);
    const double seconds = static_cast<double>(std::clock() - started) / CLOCKS_PER_SEC;
    std::printf("%s; objective %.10g; %d nodes; %.3f CPU seconds", status_name(tree),
                tree.bestSolution() ? sense * tree.bestObj() : NAN, tree.numNodes(), seconds);
    if (with_pollard) {
        std::printf("; %ld node solves by Pollard, %ld by Ipopt", pollard->solves_by_pollard(),
                    pollard->solves_by_ipopt());
    }
    std::puts("");
}

} // namespace

int main(int count, char **arguments) {
    const std::string solver = count == 3 || count == 4 ? arguments[2] : "";
    if (solver != "pollard" && solver != "ipopt") {
        std::fputs("usage: bonmin_host MODEL.nl pollard|ipopt [SECONDS]\n", stderr);
        return 2;
    }
    try {
        solve(arguments[1], solver == "pollard", count == 4 ? arguments[3] : "1e10");
        return 0;
    } catch (const std::exception &error) {
        std::fprintf(stderr, "%s\n", error.what());
    } catch (Bonmin::TNLPSolver::UnsolvedError *error) {
        error->printError(std::cerr);
    } catch (const CoinError &error) {
        error.print();
    }
    return 1;
}
