// Usage: check MODEL.nl [FILE.sol]
// Describes a model, or judges a point in it, with the AMPL Solver Library's reader and arithmetic.
#include "common.hpp"

#include "asl_model.hpp"

namespace {

struct Violation {
    double absolute = 0, relative = 0;

    void add(double value, double lower, double upper) {
        double excess = std::isfinite(value) ? std::max(lower - value, value - upper) : INFINITY;
        absolute = std::max(absolute, excess);
        relative = std::max(relative, std::isfinite(value) ? excess / std::max(1.0, std::fabs(value)) : INFINITY);
    }
};

void judge(Model &model, const char *path) {
    double *x = nullptr, *y = nullptr, objective = 0, fractional = 0;
    Vector activities(model.m);
    if (!fread_sol_ASL(model.asl, path, &x, &y) || !x || !model.objective(x, objective) ||
        !model.rows(x, activities.data())) {
        std::puts("{\"objective\":null}");
        return;
    }
    Violation violation;
    for (int i = 0; i < model.m; i++) violation.add(activities[i], model.row_lower[i], model.row_upper[i]);
    for (int j = 0; j < model.n; j++) {
        violation.add(x[j], model.lower[j], model.upper[j]);
        if (model.integer[j]) fractional = std::max(fractional, std::fabs(x[j] - std::round(x[j])));
    }
    std::printf("{\"objective\":%s,\"violation\":%s,\"relative_violation\":%s,\"fractional\":%g}\n",
                json_number(model.sense * objective).c_str(), json_number(violation.absolute).c_str(),
                json_number(violation.relative).c_str(), fractional);
}

} // namespace

int main(int argc, char **argv) {
    if (argc != 2 && argc != 3) {
        std::fputs("usage: check MODEL.nl [FILE.sol]\n", stderr);
        return 2;
    }
    Model model(argv[1]);
    if (argc == 3)
        judge(model, argv[2]);
    else
        std::printf("{\"sense\":%d,\"variables\":%d,\"integers\":%d,\"rows\":%d}\n", static_cast<int>(model.sense),
                    model.n, static_cast<int>(std::count(model.integer.begin(), model.integer.end(), true)), model.m);
}
