// Presents one of Bonmin's problems to Pollard: what is linear as coefficients, and the rest as callback terms.
#ifndef EXAMPLES_BONMIN_TNLP_MODEL_HPP
#define EXAMPLES_BONMIN_TNLP_MODEL_HPP

#include <BonTMINLP2TNLP.hpp>
#include <pollard/model.h>

#include <memory>
#include <stdexcept>
#include <vector>

inline void require(pollard_code code) {
    if (code != POLLARD_OK) throw std::runtime_error(pollard_last_error());
}

// Bonmin's missing bounds are large numbers.
double as_bound(double value);

class TnlpModel {
  public:
    explicit TnlpModel(Bonmin::TMINLP2TNLP &problem);
    TnlpModel(const TnlpModel &) = delete;
    TnlpModel &operator=(const TnlpModel &) = delete;

    const pollard_model *get() const {
        return model.get();
    }

  private:
    // A derivative's place in `derivatives`, and for a linear one its value.
    struct Entry {
        int variable, place;
        double coefficient;
    };
    struct Function {
        int row; // or POLLARD_OBJECTIVE
        std::vector<Entry> linear, nonlinear;
    };

    std::vector<Function> split_functions(const double *start);
    void add_function(pollard_builder *builder, const Function &function, const double *start);
    void add_hessian(pollard_builder *builder);
    bool evaluate(const double *x);
    bool differentiate(const double *x);
    double nonlinear_part(const Function &function, const double *x) const;

    static int values(void *data, const double *x, double *values);
    static int gradients(void *data, const double *x, double *gradients);
    static int hessian(void *data, const double *x, const double *weights, double *hessian);

    Ipopt::SmartPtr<Bonmin::TMINLP2TNLP> problem;
    int variables = 0, rows = 0, jacobian_size = 0, hessian_size = 0, first_index = 0;
    std::vector<Function> terms;
    double objective = 0;
    std::vector<double> activities, multipliers;
    std::vector<double> derivatives; // the Jacobian, then the objective's gradient
    std::unique_ptr<pollard_model, decltype(&pollard_model_free)> model{nullptr, pollard_model_free};
};

#endif
