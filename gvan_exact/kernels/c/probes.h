/* The arithmetic alone: for the tests of each bound, and for the self-test at import. */

#include <fenv.h>

/* From the raw balls a, b, c and an exponent in input 0, a raw ball for each operation. The last
 * line is the rounding of a 2^exponent: the value, tail and status of its real part. */
static void operations(Group *g) {
    const double *raw = g->call->inputs[0].data;
    Ball a = read_raw(raw), b = read_raw(raw + RAW_BALL), c = read_raw(raw + 2 * RAW_BALL);
    Wide wide = rescaled((Wide){a, {0}});
    Ball *series = take(g, g->n), *quotient = take(g, g->n);
    for (size_t j = 0; j < g->n; j++)
        series[j] = j % 3 ? a : c;
    chebyshev_quotient(g, (Polynomial){series, g->n, {0}}, b, quotient);
    Ball found[] = {
        add(a, b),
        multiply(a, b),
        multiply_add(a, b, c),
        times_plus(a, b, ONE_WORD, c),
        times_plus(a, b, TWO_WORDS, c),
        difference(a, b),
        reciprocal(a),
        floored(a),
        scaled(wide.ball, power_of_two(wide.exponent)),
        quotient[g->n - 1],
        divided(a, b, reciprocal(b)),
    };
    double *line = g->call->values;
    for (size_t k = 0; k < sizeof found / sizeof *found; k++, line += RAW_BALL)
        write_raw(line, found[k]);
    ivec exponent = (ivec){0} + (int64_t)raw[3 * RAW_BALL];
    Rounded part = rounded_part(a, 0, exponent, g->call->format, g->call->tails != NULL);
    line[0] = part.value[0];
    line[1] = part.tail[0];
    line[2] = (double)part.status[0];
}

/* For an x^2 + addend that is not 0, but rounds to it. */
static bool flags_the_loss(volatile double x, volatile double addend) {
    feclearexcept(FE_UNDERFLOW);
    volatile double sink = fused(all(x), all(x), all(addend))[0];
    return fetestexcept(FE_UNDERFLOW) && sink == 0;
}

/* Whether the compiler and the processor do what the bounds assume. */
static bool self_test(void) {
    volatile double one = 1, small = 0x1p-60, odd = 1 + 0x1p-30, tiny = 0x1.1p-1000, zero = 0;
    Split sum = two_sum(all(one), all(small)), product = two_product(all(odd), all(odd));
    bool keeps_order = sum.rounded[0] == 1 && sum.error[0] == 0x1p-60;
    bool fuses_when_told = product.error[0] == 0x1p-60;
    bool fuses_only_then = (all(odd) * all(odd) - all(one))[0] == 0x1p-29;
    bool keeps_nan = !any(reciprocal(constant(zero)).radius <= DBL_MAX);
    /* A product that underflows, and then a normal one whose error does. */
    bool flags_underflow =
        flags_the_loss(tiny, zero) && flags_the_loss(odd * 0x1p-510, -(1 + 0x1p-29) * 0x1p-1020);
    return keeps_order && fuses_when_told && fuses_only_then && keeps_nan && flags_underflow;
}
