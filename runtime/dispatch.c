/* The library holds the factorisation twice on x86-64: for any processor, and for those with AVX2
 * and FMA. The build gives the two their suffixes. Generated solvers never contain this file. */
#include "ldl.h"

og_ldl_result og_ldl_factor_plain(og_ldl *ldl, const double *diagonal, const double *values,
                                  double growth);
og_ldl_result og_ldl_factor_wide(og_ldl *ldl, const double *diagonal, const double *values,
                                 double growth);
void og_ldl_solve_plain(const og_ldl *ldl, double *x);
void og_ldl_solve_wide(const og_ldl *ldl, double *x);

static int is_wide(void) { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }

og_ldl_result og_ldl_factor(og_ldl *ldl, const double *diagonal, const double *values,
                            double growth) {
    return (is_wide() ? og_ldl_factor_wide : og_ldl_factor_plain)(ldl, diagonal, values, growth);
}

void og_ldl_solve(const og_ldl *ldl, double *x) {
    (is_wide() ? og_ldl_solve_wide : og_ldl_solve_plain)(ldl, x);
}
