// A model read and evaluated by the AMPL Solver Library, presented as a minimisation.
// ASL defines many lower-case macros, so include this after a solver's headers.
#pragma once

#include <algorithm>
#include <cstring>
#include <vector>

#define NO_STDIO1
#include <asl_pfgh.h>
#undef filename

using Vector = std::vector<double>;

struct Sparsity {
    std::vector<int> rows, columns;

    int size() const {
        return static_cast<int>(rows.size());
    }
};

// Each evaluation returns false where the function or its derivative is undefined.
class Model {
  public:
    ASL *asl = ASL_alloc(ASL_read_pfgh);
    int n, m;
    double sense; // -1 if the file maximises
    Vector lower, upper, row_lower, row_upper, start;
    std::vector<bool> integer;
    Sparsity jacobian_pattern, hessian_pattern; // the Hessian's lower triangle

    explicit Model(const char *path) {
        static SufDecl sets[] = {{const_cast<char *>("sosno"), nullptr, ASL_Sufkind_var | ASL_Sufkind_real, 0},
                                 {const_cast<char *>("sos"), nullptr, ASL_Sufkind_var, 0}};
        suf_declare(sets, 2);
        FILE *file = jac0dim(path, static_cast<fint>(std::strlen(path)));
        n = n_var;
        m = n_con;
        start.assign(n, 0);
        X0 = start.data();
        pfgh_read(file, ASL_findgroups);
        sense = n_obj && objtype[0] ? -1 : 1;
        activities.resize(m);
        weights.assign(n_obj, 0);
        read_bounds();
        read_integrality();
        read_patterns();
    }

    bool is_nonlinear_variable(int j) const {
        return j < std::max(nlvc, nlvo);
    }
    bool is_nonlinear_row(int i) const {
        return i < nlc;
    }
    bool has_linear_objective() const {
        return nlo == 0;
    }

    // Special ordered sets or complementarity, of which the rows and bounds say nothing.
    bool has_discrete_rules() const {
        return n_cc > 0 || suf_get("sosno", ASL_Sufkind_var)->u.r || suf_get("sos", ASL_Sufkind_var)->u.i;
    }

    bool objective(const double *x, double &f) {
        fint error = 0;
        f = n_obj ? sense * objval(0, const_cast<double *>(x), &error) : 0;
        return !error;
    }

    bool gradient(const double *x, double *g) {
        fint error = 0;
        std::fill_n(g, n, 0);
        if (n_obj && !guarded([&] { objgrd(0, const_cast<double *>(x), g, &error); })) return false;
        for (int j = 0; j < n; j++) g[j] *= sense;
        return !error;
    }

    bool rows(const double *x, double *values) {
        fint error = 0;
        if (m) conval(const_cast<double *>(x), values, &error);
        return !error;
    }

    bool jacobian(const double *x, double *values) {
        fint error = 0;
        return !m || (guarded([&] { jacval(const_cast<double *>(x), values, &error); }) && !error);
    }

    // The Hessian of weight f + y'c. ASL takes it at the point where it last evaluated the functions.
    bool hessian(const double *x, double weight, const double *y, double *values) {
        double f;
        if (!objective(x, f) || !rows(x, activities.data())) return false;
        if (n_obj) weights[0] = sense * weight;
        return guarded(
            [&] { sphes(values, -1, n_obj ? weights.data() : nullptr, m ? const_cast<double *>(y) : nullptr); });
    }

  private:
    Vector activities, weights;

    // ASL exits on an infinite derivative unless it has somewhere to jump to.
    template <class Call> bool guarded(Call call) {
        Jmp_buf jump;
        err_jmp1 = &jump;
        if (setjmp(jump.jb)) {
            err_jmp1 = nullptr;
            return false;
        }
        call();
        err_jmp1 = nullptr;
        return true;
    }

    void read_bounds() {
        for (int j = 0; j < n; j++) {
            lower.push_back(LUv[2 * j]);
            upper.push_back(LUv[2 * j + 1]);
        }
        for (int i = 0; i < m; i++) {
            row_lower.push_back(LUrhs[2 * i]);
            row_upper.push_back(LUrhs[2 * i + 1]);
        }
    }

    // The integers are the last of each block of variables.
    void read_integrality() {
        integer.assign(n, false);
        auto mark = [&](int end, int count) { std::fill_n(integer.begin() + end - count, count, true); };
        mark(nlvb, nlvbi);
        mark(nlvc, nlvci);
        mark(std::max(nlvc, nlvo), nlvoi);
        mark(n, nbv + niv);
    }

    void read_patterns() {
        jacobian_pattern.rows.resize(nzc);
        jacobian_pattern.columns.resize(nzc);
        for (int i = 0; i < m; i++)
            for (cgrad *entry = Cgrad[i]; entry; entry = entry->next) {
                jacobian_pattern.rows[entry->goff] = i;
                jacobian_pattern.columns[entry->goff] = entry->varno;
            }
        sphsetup(-1, n_obj > 0, m > 0, 1);
        for (int j = 0; j < n; j++)
            for (auto k = sputinfo->hcolstarts[j]; k < sputinfo->hcolstarts[j + 1]; k++) {
                hessian_pattern.rows.push_back(j);
                hessian_pattern.columns.push_back(sputinfo->hrownos[k]);
            }
    }
};
