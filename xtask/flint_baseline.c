/* Exact reparametrization on FLINT: the baseline of `cargo xtask compare`.
 *
 * Reads plane curves over one denominator: three integer polynomials each, in FLINT's own format.
 * For each it prints the index and the least seconds of a few runs. Two specialized gcds give R, and
 * a ladder of exact divisions gives Q, which also verifies R. */

#include <flint/fmpq_poly.h>
#include <flint/fmpz_poly.h>
#include <stdio.h>
#include <time.h>

enum { PARTS = 3, DEN = 2, RUNS = 3, LAST_POINT = 20 };

/* The polynomial whose roots t have P(t) = P(s). */
static void fibre_at(fmpz_poly_t fibre, fmpz_poly_t parts[PARTS], slong point) {
    fmpz_t s, den_value, num_value;
    fmpz_poly_t difference;
    fmpz_init_set_si(s, point);
    fmpz_init(den_value);
    fmpz_init(num_value);
    fmpz_poly_init(difference);

    fmpz_poly_evaluate_fmpz(den_value, parts[DEN], s);
    fmpz_poly_zero(fibre);
    for (int k = 0; k < DEN; k++) {
        fmpz_poly_evaluate_fmpz(num_value, parts[k], s);
        fmpz_poly_scalar_mul_fmpz(difference, parts[k], den_value);
        fmpz_poly_scalar_submul_fmpz(difference, parts[DEN], num_value);
        fmpz_poly_gcd(fibre, fibre, difference);
    }

    fmpz_poly_clear(difference);
    fmpz_clear(num_value);
    fmpz_clear(den_value);
    fmpz_clear(s);
}

/* Whether the part is a sum of q[i] M^i N^(m - i). N has the lower degree, so only M^m reaches the
 * top term, and without that term the rest is a multiple of N. */
static int peels(const fmpz_poly_t part, const fmpq_poly_t den, const fmpq_poly_struct *powers, slong order) {
    fmpq_poly_t rest, term;
    fmpq_t coefficient, leading;
    fmpq_poly_init(rest);
    fmpq_poly_init(term);
    fmpq_init(coefficient);
    fmpq_init(leading);

    fmpq_poly_set_fmpz_poly(rest, part);
    for (slong i = order; i >= 0; i--) {
        slong top = fmpq_poly_degree(powers + i);
        fmpq_poly_get_coeff_fmpq(coefficient, rest, top);
        fmpq_poly_get_coeff_fmpq(leading, powers + i, top);
        fmpq_div(coefficient, coefficient, leading);
        fmpq_poly_scalar_mul_fmpq(term, powers + i, coefficient);
        fmpq_poly_sub(rest, rest, term);
        if (i > 0) fmpq_poly_div(rest, rest, den);
    }
    int is_exact = fmpq_poly_is_zero(rest);

    fmpq_clear(leading);
    fmpq_clear(coefficient);
    fmpq_poly_clear(term);
    fmpq_poly_clear(rest);
    return is_exact;
}

/* Whether every part is a form in these two members of the pencil. */
static int composes(fmpz_poly_t parts[PARTS], const fmpz_poly_t upper, const fmpz_poly_t lower) {
    slong order = fmpz_poly_degree(parts[DEN]) / fmpz_poly_degree(upper);
    fmpq_poly_t num, den;
    fmpq_poly_struct powers[order + 1];
    fmpq_poly_init(num);
    fmpq_poly_init(den);
    fmpq_poly_set_fmpz_poly(num, upper);
    fmpq_poly_set_fmpz_poly(den, lower);
    for (slong i = 0; i <= order; i++) fmpq_poly_init(powers + i);

    fmpq_poly_one(powers);
    for (slong i = 1; i <= order; i++) fmpq_poly_mul(powers + i, powers + i - 1, num);
    int all = 1;
    for (int k = 0; k < PARTS && all; k++) all = peels(parts[k], den, powers, order);

    for (slong i = 0; i <= order; i++) fmpq_poly_clear(powers + i);
    fmpq_poly_clear(den);
    fmpq_poly_clear(num);
    return all;
}

/* The index, from the first pair of points that is not unlucky; 0 if there is none. */
static slong index_of(fmpz_poly_t parts[PARTS]) {
    fmpz_poly_t first, second, upper, lower;
    fmpz_poly_init(first);
    fmpz_poly_init(second);
    fmpz_poly_init(upper);
    fmpz_poly_init(lower);

    slong index = 0;
    for (slong s = 2; s < LAST_POINT && index == 0; s++) {
        fibre_at(first, parts, s);
        fibre_at(second, parts, -s - 1);
        slong degree = fmpz_poly_degree(first);
        if (degree < 1 || degree != fmpz_poly_degree(second)) continue;
        /* The members without a top and without a constant term have the smallest coefficients. */
        fmpz_poly_scalar_mul_fmpz(lower, first, second->coeffs + degree);
        fmpz_poly_scalar_submul_fmpz(lower, second, first->coeffs + degree);
        fmpz_poly_scalar_mul_fmpz(upper, first, second->coeffs);
        fmpz_poly_scalar_submul_fmpz(upper, second, first->coeffs);
        fmpz_poly_primitive_part(lower, lower);
        fmpz_poly_primitive_part(upper, fmpz_poly_degree(upper) == degree ? upper : first);
        if (!fmpz_poly_is_zero(lower) && composes(parts, upper, lower)) index = degree;
    }

    fmpz_poly_clear(lower);
    fmpz_poly_clear(upper);
    fmpz_poly_clear(second);
    fmpz_poly_clear(first);
    return index;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int count, char **arguments) {
    FILE *input = count == 2 ? fopen(arguments[1], "r") : NULL;
    if (!input) return 1;
    fmpz_poly_t parts[PARTS];
    for (int k = 0; k < PARTS; k++) fmpz_poly_init(parts[k]);
    for (;;) {
        for (int k = 0; k < PARTS; k++) {
            if (fmpz_poly_fread(input, parts[k]) <= 0) return k > 0;
        }
        slong index = 0;
        double least = 0;
        for (int run = 0; run < RUNS; run++) {
            double start = now();
            index = index_of(parts);
            double seconds = now() - start;
            if (run == 0 || seconds < least) least = seconds;
        }
        printf("%ld %.9f\n", (long)index, least);
    }
}
