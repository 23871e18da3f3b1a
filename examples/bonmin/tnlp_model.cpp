#include "tnlp_model.hpp"

#include <algorithm>
#include <cmath>

using Ipopt::TNLP;

namespace {

constexpr double NO_BOUND = 1e19;
constexpr int OUTSIDE_DOMAIN = 1;

// Bonmin's algorithms assume that each function is convex on its bounded side, and so may Pollard's proofs.
pollard_curvature assumed_curvature(double lower, double upper) {
    if (std::isinf(lower)) return POLLARD_CONVEX;
    return std::isinf(upper) ? POLLARD_CONCAVE : POLLARD_CURVATURE_UNKNOWN;
}

} // namespace

double as_bound(double value) {
    return std::fabs(value) < NO_BOUND ? value : std::copysign(INFINITY, value);
}

TnlpModel::TnlpModel(Bonmin::TMINLP2TNLP &original) : problem(original.clone()) {
    TNLP::IndexStyleEnum style = TNLP::C_STYLE;
    problem->get_nlp_info(variables, rows, jacobian_size, hessian_size, style);
    first_index = style == TNLP::FORTRAN_STYLE;
    activities.resize(rows);
    multipliers.resize(rows);
    derivatives.resize(jacobian_size + variables);

    pollard_builder *builder = nullptr;
    require(pollard_builder_create(&builder));
    const std::unique_ptr<pollard_builder, decltype(&pollard_builder_free)> owner(builder, pollard_builder_free);
    std::vector<double> start(variables);
    problem->get_starting_point(variables, true, start.data(), false, nullptr, nullptr, rows, false, nullptr);
    for (int j = 0; j < variables; j++) {
        const double lower = as_bound(problem->orig_x_l()[j]);
        const double upper = as_bound(problem->orig_x_u()[j]);
        start[j] = std::clamp(start[j], lower, upper);
        pollard_builder_set_start(builder, pollard_builder_add_variable(builder, nullptr, lower, upper, false),
                                  start[j]);
    }
    for (int i = 0; i < rows; i++) {
        pollard_builder_add_row(builder, nullptr, as_bound(problem->g_l()[i]), as_bound(problem->g_u()[i]));
    }
    for (const Function &function : split_functions(start.data())) add_function(builder, function, start.data());
    if (!terms.empty()) {
        pollard_builder_set_callbacks(builder, values, gradients, this);
        add_hessian(builder);
    }
    pollard_model *finished = nullptr;
    require(pollard_builder_finish(builder, &finished));
    model.reset(finished);
}

// The objective comes last.
std::vector<TnlpModel::Function> TnlpModel::split_functions(const double *start) {
    if (!evaluate(start) || !differentiate(start)) throw std::runtime_error("the model is undefined at its start");
    std::vector<TNLP::LinearityType> variable_kind(variables, TNLP::NON_LINEAR);
    std::vector<TNLP::LinearityType> function_kind(rows + 1, TNLP::NON_LINEAR);
    problem->get_variables_linearity(variables, variable_kind.data());
    problem->get_constraints_linearity(rows, function_kind.data());
    if (problem->hasLinearObjective()) function_kind[rows] = TNLP::LINEAR;

    std::vector<int> row(jacobian_size);
    std::vector<int> column(jacobian_size);
    problem->eval_jac_g(variables, nullptr, false, rows, jacobian_size, row.data(), column.data(), nullptr);
    std::vector<Function> functions(rows + 1);
    for (int i = 0; i <= rows; i++) functions[i].row = i < rows ? i : POLLARD_OBJECTIVE;
    for (int place = 0; place < jacobian_size + variables; place++) {
        const int i = place < jacobian_size ? row[place] - first_index : rows;
        const int j = place < jacobian_size ? column[place] - first_index : place - jacobian_size;
        const bool linear = function_kind[i] == TNLP::LINEAR || variable_kind[j] == TNLP::LINEAR;
        if (linear && derivatives[place] == 0) continue;
        (linear ? functions[i].linear : functions[i].nonlinear).push_back({j, place, derivatives[place]});
    }
    return functions;
}

void TnlpModel::add_function(pollard_builder *builder, const Function &function, const double *start) {
    const int row = function.row;
    for (const Entry &entry : function.linear) {
        pollard_builder_add_linear(builder, row, 1, &entry.variable, &entry.coefficient);
    }
    if (function.nonlinear.empty()) {
        pollard_builder_add_expression(builder, row,
                                       pollard_builder_constant(builder, nonlinear_part(function, start)));
        return;
    }
    std::vector<int> arguments;
    for (const Entry &entry : function.nonlinear) arguments.push_back(entry.variable);
    const pollard_curvature curvature =
        row == POLLARD_OBJECTIVE ? POLLARD_CONVEX
                                 : assumed_curvature(as_bound(problem->g_l()[row]), as_bound(problem->g_u()[row]));
    pollard_builder_add_callback_term(builder, row, static_cast<int>(arguments.size()), arguments.data(), curvature);
    terms.push_back(function);
}

void TnlpModel::add_hessian(pollard_builder *builder) {
    std::vector<int> first(hessian_size);
    std::vector<int> second(hessian_size);
    if (!problem->eval_h(variables, nullptr, false, 1, rows, nullptr, false, hessian_size, first.data(), second.data(),
                         nullptr)) {
        return;
    }
    for (int &index : first) index -= first_index;
    for (int &index : second) index -= first_index;
    pollard_builder_set_hessian(builder, hessian, hessian_size, first.data(), second.data());
}

bool TnlpModel::evaluate(const double *x) {
    return problem->eval_f(variables, x, true, objective) &&
           problem->eval_g(variables, x, false, rows, activities.data());
}

bool TnlpModel::differentiate(const double *x) {
    return problem->eval_grad_f(variables, x, true, derivatives.data() + jacobian_size) &&
           problem->eval_jac_g(variables, x, false, rows, jacobian_size, nullptr, nullptr, derivatives.data());
}

double TnlpModel::nonlinear_part(const Function &function, const double *x) const {
    double value = function.row == POLLARD_OBJECTIVE ? objective : activities[function.row];
    for (const Entry &entry : function.linear) value -= entry.coefficient * x[entry.variable];
    return value;
}

int TnlpModel::values(void *data, const double *x, double *values) {
    auto &self = *static_cast<TnlpModel *>(data);
    if (!self.evaluate(x)) return OUTSIDE_DOMAIN;
    for (const Function &term : self.terms) *values++ = self.nonlinear_part(term, x);
    return 0;
}

int TnlpModel::gradients(void *data, const double *x, double *gradients) {
    auto &self = *static_cast<TnlpModel *>(data);
    if (!self.differentiate(x)) return OUTSIDE_DOMAIN;
    for (const Function &term : self.terms) {
        for (const Entry &entry : term.nonlinear) *gradients++ = self.derivatives[entry.place];
    }
    return 0;
}

int TnlpModel::hessian(void *data, const double *x, const double *weights, double *hessian) {
    auto &self = *static_cast<TnlpModel *>(data);
    double objective_weight = 0;
    for (const Function &term : self.terms) {
        (term.row == POLLARD_OBJECTIVE ? objective_weight : self.multipliers[term.row]) = *weights++;
    }
    const bool defined =
        self.problem->eval_h(self.variables, x, true, objective_weight, self.rows, self.multipliers.data(), true,
                             self.hessian_size, nullptr, nullptr, hessian);
    return defined ? 0 : OUTSIDE_DOMAIN;
}
