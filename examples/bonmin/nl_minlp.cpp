#include "nl_minlp.hpp"

#include <algorithm>
#include <cstring>
#include <vector>

// Last, because its macros take common words. They read the member `asl`.
#define NO_STDIO1
#include <ampl-netlib-solvers/asl_pfgh.h>

namespace {

using Ipopt::TNLP;

class NlMinlp : public Bonmin::TMINLP {
  public:
    double sense = 1;

    explicit NlMinlp(const char *path) : asl(ASL_alloc(ASL_read_pfgh)) {
        FILE *file = jac0dim(path, static_cast<fint>(std::strlen(path)));
        start.resize(n_var);
        activities.resize(n_con);
        objective_weights.resize(n_obj + 1);
        X0 = start.data();
        pfgh_read(file, ASL_findgroups);
        if (n_obj > 0 && objtype[0]) sense = -1;
        hessian_size = static_cast<int>(sphsetup(-1, n_obj > 0, n_con > 0, 1));
    }
    ~NlMinlp() override {
        ASL_free(&asl);
    }

    bool get_nlp_info(int &n, int &m, int &jacobian_entries, int &hessian_entries,
                      TNLP::IndexStyleEnum &style) override {
        n = n_var;
        m = n_con;
        jacobian_entries = nzc;
        hessian_entries = hessian_size;
        style = TNLP::C_STYLE;
        return true;
    }

    // The file tells integers by their position: they end each block of variables.
    bool get_variables_types(int n, VariableType *types) override {
        std::fill_n(types, n, CONTINUOUS);
        const std::pair<int, int> blocks[] = {
            {nlvb, nlvbi}, {nlvc, nlvci}, {std::max(nlvc, nlvo), nlvoi}, {n, nbv + niv}};
        for (const auto &[end, integers] : blocks) {
            for (int j = end - integers; j < end; j++)
                types[j] = LUv[2 * j] == 0 && LUv[2 * j + 1] == 1 ? BINARY : INTEGER;
        }
        return true;
    }

    bool get_variables_linearity(int n, TNLP::LinearityType *kinds) override {
        for (int j = 0; j < n; j++) kinds[j] = j < std::max(nlvc, nlvo) ? TNLP::NON_LINEAR : TNLP::LINEAR;
        return true;
    }

    bool get_constraints_linearity(int m, TNLP::LinearityType *kinds) override {
        for (int i = 0; i < m; i++) kinds[i] = i < nlc ? TNLP::NON_LINEAR : TNLP::LINEAR;
        return true;
    }

    bool hasLinearObjective() override {
        return nlo == 0;
    }

    bool get_bounds_info(int n, double *lower, double *upper, int m, double *row_lower, double *row_upper) override {
        split_pairs(LUv, n, lower, upper);
        split_pairs(LUrhs, m, row_lower, row_upper);
        return true;
    }

    bool get_starting_point(int n, bool, double *x, bool wants_z, double *, double *, int, bool wants_y,
                            double *) override {
        std::copy_n(start.data(), n, x);
        return !wants_z && !wants_y;
    }

    bool eval_f(int, const double *x, bool, double &value) override {
        return is_defined([&](fint *error) { value = n_obj > 0 ? sense * objval(0, writable(x), error) : 0; });
    }

    bool eval_grad_f(int n, const double *x, bool, double *gradient) override {
        std::fill_n(gradient, n, 0);
        if (n_obj > 0 && !is_defined([&](fint *error) { objgrd(0, writable(x), gradient, error); })) return false;
        for (int j = 0; j < n; j++) gradient[j] *= sense;
        return true;
    }

    bool eval_g(int, const double *x, bool, int m, double *values) override {
        return m == 0 || is_defined([&](fint *error) { conval(writable(x), values, error); });
    }

    bool eval_jac_g(int, const double *x, bool, int m, int, int *rows, int *columns, double *values) override {
        if (values) return m == 0 || is_defined([&](fint *error) { jacval(writable(x), values, error); });
        for (int i = 0; i < m; i++) {
            for (const cgrad *entry = Cgrad[i]; entry; entry = entry->next) {
                rows[entry->goff] = i;
                columns[entry->goff] = static_cast<int>(entry->varno);
            }
        }
        return true;
    }

    bool eval_h(int n, const double *x, bool, double weight, int m, const double *multipliers, bool, int, int *rows,
                int *columns, double *values) override {
        if (!values) {
            for (int j = 0; j < n; j++) {
                std::fill(rows + sputinfo->hcolstarts[j], rows + sputinfo->hcolstarts[j + 1], j);
            }
            std::copy_n(sputinfo->hrownos, hessian_size, columns);
            return true;
        }
        double objective = 0;
        objective_weights[0] = sense * weight;
        return eval_f(n, x, true, objective) && eval_g(n, x, false, m, activities.data()) && is_defined([&](fint *) {
                   sphes(values, -1, n_obj > 0 ? objective_weights.data() : nullptr,
                         m > 0 ? writable(multipliers) : nullptr);
               });
    }

    void finalize_solution(TMINLP::SolverReturn, int, const double *, double) override {}
    const BranchingInfo *branchingInfo() const override {
        return nullptr;
    }
    const SosInfo *sosConstraints() const override {
        return nullptr;
    }

  private:
    ASL *asl;
    int hessian_size = 0;
    std::vector<double> start, activities, objective_weights;

    static double *writable(const double *values) {
        return const_cast<double *>(values);
    }

    static void split_pairs(const double *pairs, int count, double *first, double *second) {
        for (int k = 0; k < count; k++) {
            first[k] = pairs[2 * k];
            second[k] = pairs[2 * k + 1];
        }
    }

    // The library ends the process at an infinite derivative, unless it has a place to jump to.
    template <class Call> bool is_defined(Call call) {
        Jmp_buf landing;
        fint error = 0;
        err_jmp1 = &landing;
        if (setjmp(landing.jb) == 0) {
            call(&error);
        } else {
            error = 1;
        }
        err_jmp1 = nullptr;
        return error == 0;
    }
};

} // namespace

Ipopt::SmartPtr<Bonmin::TMINLP> read_minlp(const char *path, double &sense) {
    auto *minlp = new NlMinlp(path);
    sense = minlp->sense;
    return minlp;
}
