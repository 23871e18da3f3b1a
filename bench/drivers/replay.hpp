// Runs a peer on each node of a node file, and prints one line of JSON as soon as a node is done.
#pragma once

#include <fstream>
#include <map>

#include "common.hpp"

#include "asl_model.hpp"

// Pollard's default, and looser than the peers' own.
constexpr double optimality_tolerance = 1e-6;

struct Point {
    Vector x, y, z_lower, z_upper; // the multipliers are empty at the model's start
};

struct Node {
    Vector lower, upper;
    Point point; // the solution of the nearest ancestor that has one, and then its own
};

enum class Verdict { optimal, infeasible, failed };

struct Outcome {
    Verdict verdict;
    double objective;
    int iterations;
};

// `solve` takes a Node, returns an Outcome, and replaces the node's point if it finds an optimum.
template <class Solve> void replay(const Model &model, const char *path, Solve solve) {
    static const char *const verdict_names[] = {"locally_optimal", "locally_infeasible", "failed"};
    std::map<long long, Node> nodes{{-1, {model.lower, model.upper, {model.start, {}, {}, {}}}}};
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) {
        long long id, parent;
        int variable;
        double lower, upper;
        if (std::sscanf(line.c_str(), "%lld %lld %d %lf %lf", &id, &parent, &variable, &lower, &upper) != 5) continue;
        Node &node = nodes[id] = nodes.at(parent);
        if (variable >= 0) {
            node.lower.at(variable) = lower;
            node.upper.at(variable) = upper;
        }
        double begin = now();
        Outcome outcome = solve(node);
        double seconds = now() - begin;
        double objective = outcome.verdict == Verdict::optimal ? model.sense * outcome.objective : NAN;
        std::printf("\n{\"id\":%lld,\"verdict\":\"%s\",\"objective\":%s,\"iterations\":%d,\"seconds\":%.9f}\n", id,
                    verdict_names[static_cast<int>(outcome.verdict)], json_number(objective).c_str(),
                    outcome.iterations, seconds);
        std::fflush(stdout);
    }
}
