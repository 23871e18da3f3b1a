// A Bonmin::TNLPSolver that gives the tree's nodes to Pollard. It extends Bonmin's Ipopt solver, which keeps the
// auxiliary problems of Bonmin's heuristics and any node that Pollard leaves undecided.
#ifndef EXAMPLES_BONMIN_POLLARD_SOLVER_HPP
#define EXAMPLES_BONMIN_POLLARD_SOLVER_HPP

#include <BonBabSetupBase.hpp>
#include <BonIpoptSolver.hpp>

#include <memory>

// One object serves one MINLP, on one thread. Its clones share the node solver.
class PollardSolver : public Bonmin::IpoptSolver {
  public:
    explicit PollardSolver(Bonmin::BabSetupBase &setup);

    Ipopt::SmartPtr<Bonmin::TNLPSolver> clone() override {
        return new PollardSolver(*this);
    }
    ReturnStatus OptimizeTNLP(const Ipopt::SmartPtr<Ipopt::TNLP> &tnlp) override;
    ReturnStatus ReOptimizeTNLP(const Ipopt::SmartPtr<Ipopt::TNLP> &tnlp) override {
        return OptimizeTNLP(tnlp);
    }
    int IterationCount() override {
        return ipopt_ran_last ? IpoptSolver::IterationCount() : iterations;
    }
    double CPUTime() override {
        return ipopt_ran_last ? IpoptSolver::CPUTime() : seconds;
    }
    std::string &solverName() override {
        return name;
    }

    // Of nodes, by this object and its clones.
    long solves_by_pollard() const;
    long solves_by_ipopt() const;

  private:
    struct Shared;
    std::shared_ptr<Shared> shared;
    std::string name = "Pollard";
    bool ipopt_ran_last = false;
    int iterations = 0;
    double seconds = 0;
};

#endif
