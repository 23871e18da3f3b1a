// The callbacks that Ipopt's TNLP and Bonmin's TMINLP share.
#pragma once

#include <IpTNLP.hpp>

#include "asl_model.hpp"

template <class Base> struct Callbacks : Base {
    using Index = Ipopt::Index;

    Model &model;
    const Vector *lower = &model.lower, *upper = &model.upper;

    explicit Callbacks(Model &model) : model(model) {}

    bool get_nlp_info(Index &n, Index &m, Index &jacobian_size, Index &hessian_size,
                      Ipopt::TNLP::IndexStyleEnum &style) override {
        n = model.n;
        m = model.m;
        jacobian_size = model.jacobian_pattern.size();
        hessian_size = model.hessian_pattern.size();
        style = Ipopt::TNLP::C_STYLE;
        return true;
    }

    bool get_bounds_info(Index n, double *x_lower, double *x_upper, Index m, double *row_lower,
                         double *row_upper) override {
        std::copy_n(lower->data(), n, x_lower);
        std::copy_n(upper->data(), n, x_upper);
        std::copy_n(model.row_lower.data(), m, row_lower);
        std::copy_n(model.row_upper.data(), m, row_upper);
        return true;
    }

    bool eval_f(Index, const double *x, bool, double &f) override {
        return model.objective(x, f);
    }
    bool eval_grad_f(Index, const double *x, bool, double *g) override {
        return model.gradient(x, g);
    }
    bool eval_g(Index, const double *x, bool, Index, double *values) override {
        return model.rows(x, values);
    }

    bool eval_jac_g(Index, const double *x, bool, Index, Index, Index *rows, Index *columns, double *values) override {
        return values ? model.jacobian(x, values) : give(model.jacobian_pattern, rows, columns);
    }

    bool eval_h(Index, const double *x, bool, double weight, Index, const double *y, bool, Index, Index *rows,
                Index *columns, double *values) override {
        return values ? model.hessian(x, weight, y, values) : give(model.hessian_pattern, rows, columns);
    }

  private:
    static bool give(const Sparsity &pattern, Index *rows, Index *columns) {
        std::copy(pattern.rows.begin(), pattern.rows.end(), rows);
        std::copy(pattern.columns.begin(), pattern.columns.end(), columns);
        return true;
    }
};
