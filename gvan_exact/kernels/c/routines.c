/* One function for each routine. Each fills the table of the `Problem` that names it.
 *
 * For n nodes x_i, P(t) is the product of all t - x_i, and lambda_i is that of x_i - x_k over
 * k != i. Lagrange's polynomial for node i is then L_i(t) = P(t) / ((t - x_i) lambda_i). Costs
 * count operations on balls.
 *
 * The nodes are x = 2^scale x', and the work is done on x'. So a coefficient of degree j gains the
 * factor 2^(-j scale) when it is delivered. */

#include "polynomials.h"

#include "elimination.h"
#include "formula.h"
#include "moments.h"
#include "probes.h"

/* The nodes in the basis's own variable t, and the factor that takes 1 / lambda_i from x to t. If
 * input 1 is an interval (a, b), then t = (2x - a - b) / (b - a). */
static Ball *own_nodes(Group *g, Wide *factor) {
    *factor = (Wide){constant(1), {0}};
    if (!g->call->inputs[1].length)
        return g->x;
    Ball a = given_points(g, 1, same(0)), b = given_points(g, 1, same(1)), *t = take(g, g->n);
    Ball length = difference(b, a), inverse = reciprocal(length);
    for (size_t i = 0; i < g->n; i++) {
        t[i] = divided(add(difference(g->x[i], a), difference(g->x[i], b)), length, inverse);
        *factor = i ? wide_product(*factor, (Wide){length, (ivec){0} - 1}) : *factor;
    }
    return t;
}

/* Line i holds the coefficients of L_i: P is divided by t - x_i, and the quotient by lambda_i.
 * This is the method of Traub (SIAM Review 8, 1966). It costs O(n^2). */
static void inverse(Group *g) {
    size_t n = g->n;
    Wide factor;
    Ball *t = own_nodes(g, &factor), *q = take(g, n);
    Polynomial p = master(g, t, n + 1);
    for (size_t i = 0; i < n && go_on(g, 3 * n); i += g->step) {
        Items rows = items(g, i, n);
        Wide w = weight(g, rows);
        Ball node = pick(t, rows);
        if (t == g->x) {
            quotient(g, p, node, ONE_WORD, q);
        } else {
            quotient(g, p, node, ANY_BALL, q);
            w = wide_product(w, factor);
        }
        /* L_i is 1 at its node. If that is 0, no product would show the imaginary part to be 0. */
        ivec is_origin = (size_of(node) + node.radius == 0) & (w.ball.radius <= DBL_MAX);
        if (PARTS == 2 && any(is_origin))
            deliver(g, rows, same(0), choose_ball(is_origin, constant(1), unknown()), (ivec){0});
        w.exponent += p.exponent;
        for (size_t j = 0; j < n; j++, w.exponent -= t == g->x ? g->scale : (ivec){0})
            deliver(g, rows, same(j), times(q[n - 1 - j], w.ball, ANY_BALL), w.exponent);
    }
}

/* Line i holds the Chebyshev coefficients of L_i, by the same method and at the same cost.
 *
 * With t = (z + 1/z) / 2, T_j is (z^j + z^-j) / 2, and t - x is (1 - 2xz + z^2) / 2z. So a product
 * of such factors is a palindrome in z, and half of its coefficients give the Chebyshev ones. */
static void chebyshev_inverse(Group *g) {
    size_t n = g->n;
    Wide factor;
    Ball *t = own_nodes(g, &factor), *doubled = take(g, n), *q = take(g, n);
    for (size_t i = 0; i < n; i++)
        doubled[i] = scaled(t[i], all(2));
    Polynomial p = branch(g, &(Tree){spread(g), doubled, NULL, 2, n}, 0, 1).product;
    for (size_t i = 0; i < n && go_on(g, 3 * n); i += g->step) {
        Items rows = items(g, i, n);
        Wide w = wide_product(weight(g, rows), factor);
        chebyshev_quotient(g, p, pick(doubled, rows), q);
        for (size_t j = 0; j < n; j++) {
            ivec exponent = w.exponent + p.exponent + 1 - (int64_t)n + (j > 0);
            deliver(g, rows, same(j), multiply(q[n - 1 - j], w.ball), exponent);
        }
    }
}

/* The coefficients of Lagrange's interpolant, sum y_i L_i. The fractions (y_i / lambda_i) / (t -
 * x_i) are added in pairs up a tree, and the last numerator is the answer (von zur Gathen and
 * Gerhard, Modern Computer Algebra, chapter 10). With plain products it costs O(n^2) for each
 * column. */
static void solve(Group *g) {
    size_t n = g->n;
    Wide *weights = all_weights(g);
    Items *order = spread(g);
    Ball *scales = take(g, n), *mark = g->unused;
    for (size_t column = 0; column < g->call->lines && go_on(g, n); column++, g->unused = mark) {
        ivec exponent = residues(g, weights, column, scales);
        Polynomial sum = branch(g, &(Tree){order, g->x, scales, 1, n + 1}, 0, 1).sum;
        sum.exponent += exponent;
        deliver_polynomial(g, sum, g->scale, column);
    }
    /* The value at 0 is given, and may be a zero or a tie that the sum leaves undecided. */
    for (size_t i = 0; i < n; i++) {
        ivec is_origin = (size_of(g->x[i]) == 0) & (weights[i].ball.radius <= DBL_MAX);
        for (size_t column = 0; any(is_origin) && column < g->call->lines; column++) {
            Ball y = given(g, 1, same(i * g->call->lines + column));
            deliver(g, same(column), same(0), choose_ball(is_origin, y, unknown()), (ivec){0});
        }
    }
}

/* A column of the w_i with sum w_i root_i^j = moments[j], times 2^exponent. By Lagrange's formula,
 * w_i is the sum over j of moments[j] times the coefficient of t^j in L_i. It costs O(n^2). */
static void deliver_weights(Group *g, const Ball *roots, Polynomial p, const Wide *weights,
                            const Ball *moments, size_t column, ivec exponent) {
    size_t n = g->n;
    Ball *mark = g->unused, *q = take(g, n);
    for (size_t i = 0; i < n && go_on(g, 2 * n); i += g->step) {
        Items rows = items(g, i, n);
        Ball sum = constant(0), w = constant(0);
        ivec shift = exponent + p.exponent;
        quotient(g, p, pick(roots, rows), TWO_WORDS, q);
        for (size_t j = 0; j < n; j++)
            sum = multiply_add(q[n - 1 - j], moments[j], sum);
        EACH_LANE {
            copy_lane(&w, lane, &weights[rows.at[lane]].ball, lane);
            shift[lane] += weights[rows.at[lane]].exponent[lane];
        }
        deliver(g, rows, same(column), multiply(sum, w), shift);
    }
    g->unused = mark;
}

/* Each column of input 1 holds the moments of one set of weights. It costs O(n^2) a column. */
static void transposed_solve(Group *g) {
    size_t n = g->n, columns = g->call->width;
    Wide *weights = all_weights(g);
    Polynomial p = master(g, g->x, n + 1);
    Ball *moments = take(g, n);
    for (size_t column = 0; column < columns && go_on(g, n); column++) {
        for (size_t j = 0; j < n; j++) {
            vec factor = power_of_two(-g->scale * (int64_t)j);
            moments[j] = scaled(given(g, 1, same(j * columns + column)), factor);
        }
        deliver_weights(g, g->x, p, weights, moments, column, (ivec){0});
    }
}

/* The weights of the interpolatory rule: w_i is the integral of L_i from a to b. The moments are
 * (b^(j+1) - a^(j+1)) / (j + 1), with t measured from the mean of the nodes, where the powers
 * cancel least. It costs O(n^2) for each b. */
static void quadrature(Group *g) {
    size_t n = g->n;
    Ball centre = constant(0), *roots = take(g, n), *moments = take(g, n), *shares = take(g, n);
    for (size_t i = 0; i < n; i++)
        EACH_PART centre.word[p][0] += g->x[i].word[p][0] / (double)n;
    for (size_t i = 0; i < n; i++) {
        roots[i] = difference(g->x[i], centre);
        shares[i] = reciprocal(constant((double)(i + 1)));
    }
    Wide *weights = all_weights(g);
    Polynomial p = master(g, roots, n + 1);
    Ball a = difference(given_points(g, 1, same(0)), centre);
    for (size_t column = 0; column < g->call->width && go_on(g, n); column++) {
        Ball upper = given_points(g, 2, same(column)), b = difference(upper, centre);
        /* b^(j+1) - a^(j+1) = b (b^j - a^j) + (b - a) a^j, which is exactly 0 if b is a. */
        Ball rise = difference(upper, given_points(g, 1, same(0))), last = rise;
        for (size_t j = 0; j < n; j++) {
            moments[j] = multiply(rise, shares[j]);
            last = multiply(last, a);
            rise = multiply_add(rise, b, last);
        }
        deliver_weights(g, roots, p, weights, moments, column, g->scale);
    }
}

/* sigma_j is (-1)^j times coefficient j. Those past `length` are 0. */
static void deliver_sigma(Group *g, Items lines, Polynomial p) {
    for (size_t j = 0; j < g->call->width; j++) {
        Ball c = j < p.length ? p.c[j] : constant(0);
        deliver(g, lines, same(j), j % 2 ? negated(c) : c, p.exponent + g->scale * (int64_t)j);
    }
}

/* By Vieta's formulas, P(t) is the sum of (-1)^j sigma_j t^(n-j). The first m cost O(n m). */
static void esp(Group *g) { deliver_sigma(g, same(0), master(g, g->x, g->call->width)); }

/* Line i is the same for P / (t - x_i). The first m of all lines cost O(n m). */
static void esp_without_one(Group *g) {
    Polynomial p = master(g, g->x, g->call->width + 1);
    Ball *q = take(g, g->n);
    for (size_t i = 0; i < g->n && go_on(g, 2 * p.length); i += g->step) {
        Items rows = items(g, i, g->n);
        quotient(g, p, pick(g->x, rows), TWO_WORDS, q);
        deliver_sigma(g, rows, (Polynomial){q, p.length - 1, p.exponent});
    }
}

/* Vandermonde's formula, the product of x_i - x_k over k < i. It costs O(n^2). */
static void determinant(Group *g) {
    size_t n = g->n;
    Wide *factors = take_wide(g, n);
    Wide product = {constant(g->call->order ? -1 : 1), g->scale * (int64_t)(n * (n - 1) / 2)};
    for (size_t i = 0; i < n && go_on(g, i); i += g->step)
        put_wide(factors, items(g, i, n), differences(g, items(g, i, n), true));
    for (size_t i = 0; i < n && go_on(g, 1); i++)
        product = wide_product(product, factors[i]);
    /* Zero means a repeated node, which the next tier reports. */
    product.ball = choose_ball(size_of(product.ball) > 0, product.ball, unknown());
    deliver(g, same(0), same(0), product.ball, product.exponent);
}

/* The first barycentric formula, p(z) = P(z) sum (y_i / lambda_i) / (z - x_i) (Berrut and
 * Trefethen, SIAM Review 46, 2004). The sum is kept as one fraction, whose denominator is P(z), so
 * its numerator is the value and z may be a node. It costs O(n^2) once, and O(n) for each value. */
static void interpolate(Group *g) {
    size_t n = g->n, points = g->call->lines;
    Wide *weights = all_weights(g);
    Ball *scales = take(g, n);
    for (size_t column = 0; column < g->call->width && go_on(g, n); column++) {
        ivec common = residues(g, weights, column, scales);
        for (size_t line = 0; line < points && go_on(g, 3 * n); line += g->step) {
            Items lines = items(g, line, points);
            if (is_settled(g, lines, same(column)))
                continue;
            Ball z = given_points(g, 2, lines), above = constant(0), below = constant(1);
            ivec exponent = common;
            for (size_t i = 0; i < n; i++) {
                Ball gap = difference(z, g->x[i]);
                Sum sum = empty_sum();
                add_product(&sum, scales[i], below, ANY_BALL);
                add_product(&sum, above, gap, TWO_WORDS);
                above = total(sum);
                below = times(below, gap, TWO_WORDS);
                if (i % (2 * RESCALE_EVERY) == 2 * RESCALE_EVERY - 1) {
                    ivec e = excess(size_of(above) + size_of(below));
                    above = scaled(above, power_of_two(-e));
                    below = scaled(below, power_of_two(-e));
                    exponent += e;
                }
            }
            deliver(g, lines, same(column), above, exponent);
        }
    }
}

/* next = series (u + gap), to `terms` terms, over a power of two whose exponent is returned. */
INLINE ivec extend(const Ball *series, Ball gap, size_t terms, bool rescales, Ball *next) {
    vec size = all(0);
    for (size_t j = terms; j-- > 0;) {
        next[j] = times_plus(series[j], gap, TWO_WORDS, j ? series[j - 1] : constant(0));
        size += size_of(next[j]);
    }
    for (size_t j = 0; rescales && j < terms; j++)
        next[j] = scaled(next[j], power_of_two(-excess(size)));
    return rescales ? excess(size) : (ivec){0};
}

/* The weight of node i is the derivative of L_i at z. That is order! / lambda_i times the
 * coefficient of u^order in the product of u + z - x_k over k != i, which is formed from the
 * factors before i and those after it (Sadiq and Viswanath, Mathematics of Computation 83, 2014).
 * It costs O(n^2) once, and O(n (order + 1)) for each z. */
static void derivative(Group *g) {
    size_t n = g->n, order = g->call->order, terms = order + 1, points = g->call->width;
    Wide *weights = all_weights(g), factorial = {constant(1), -g->scale * (int64_t)order};
    for (size_t k = 2; k <= order; k++)
        factorial = wide_product(factorial, (Wide){constant((double)k), {0}});
    Ball *before = take(g, terms), *after = take(g, n * terms);
    ivec *shifts = (ivec *)take(g, n);
    for (size_t column = 0; column < points && go_on(g, 4 * n * terms); column += g->step) {
        Items columns = items(g, column, points);
        Ball z = given_points(g, 1, columns), *last = after + (n - 1) * terms;
        for (size_t j = 0; j < terms; j++) {
            before[j] = j ? constant(0) : factorial.ball;
            last[j] = constant(j == 0);
        }
        shifts[n - 1] = (ivec){0};
        for (size_t i = n - 1; i > 0; i--, last -= terms) {
            bool rescales = (n - i) % (2 * RESCALE_EVERY) == 0;
            shifts[i - 1] =
                shifts[i] + extend(last, difference(z, g->x[i]), terms, rescales, last - terms);
        }
        ivec shift = factorial.exponent;
        for (size_t i = 0; i < n; i++) {
            Ball sum = constant(0);
            for (size_t j = 0; j <= least(i, order); j++)
                sum = multiply_add(before[j], after[i * terms + order - j], sum);
            ivec exponent = shift + shifts[i] + weights[i].exponent;
            deliver(g, same(i), columns, multiply(sum, weights[i].ball), exponent);
            bool rescales = (i + 1) % (2 * RESCALE_EVERY) == 0;
            if (i + 1 < n)
                shift += extend(before, difference(z, g->x[i]), terms, rescales, before);
        }
    }
}

/* V itself, at a cost of O(1) an entry. The flag asks that the nodes differ. */
static void powers(Group *g) {
    size_t n = g->n;
    for (size_t i = 0; i < n && go_on(g, g->call->width + n); i += g->step) {
        Items rows = items(g, i, n);
        Wide x = {given(g, 0, rows), {0}}, power = {constant(1), {0}};
        for (size_t k = 0; g->call->order && k < rows.at[LANES - 1]; k++) {
            ivec is_repeated = size_of(difference(x.ball, given(g, 0, same(k)))) == 0;
            is_repeated &= positions(rows) > (int64_t)k;
            power.ball = choose_ball(is_repeated, unknown(), power.ball);
        }
        x = rescaled(x);
        for (size_t j = 0; j < g->call->width; j++) {
            deliver(g, rows, same(j), power.ball, power.exponent);
            power = (Wide){times(power.ball, x.ball, ONE_WORD), power.exponent + x.exponent};
            if (j % 64 == 63)
                power = rescaled(power);
        }
    }
}

/* Which size of the nodes is brought near 1. The choice affects only the range that is needed. */
typedef enum { NO_NODES, UNSCALED, GEOMETRIC_MEAN, QUARTER_SPAN } Scaling;

static const struct {
    void (*run)(Group *);
    Scaling scaling;
} ROUTINES[ROUTINE_COUNT] = {
    [INVERSE] = {inverse, GEOMETRIC_MEAN},
    [CHEBYSHEV_INVERSE] = {chebyshev_inverse, UNSCALED},
    [SOLVE] = {solve, GEOMETRIC_MEAN},
    [TRANSPOSED_SOLVE] = {transposed_solve, GEOMETRIC_MEAN},
    [ESP] = {esp, GEOMETRIC_MEAN},
    [ESP_WITHOUT_ONE] = {esp_without_one, GEOMETRIC_MEAN},
    [DETERMINANT] = {determinant, QUARTER_SPAN},
    [INTERPOLATE] = {interpolate, QUARTER_SPAN},
    [DERIVATIVE] = {derivative, QUARTER_SPAN},
    [QUADRATURE] = {quadrature, QUARTER_SPAN},
    [POWERS] = {powers, NO_NODES},
    [FIT] = {fit, NO_NODES},
    [FORMULA] = {formula, NO_NODES},
    [MOMENTS] = {moments, NO_NODES},
    [OPERATIONS] = {operations, NO_NODES},
};

static ivec scale_of(const Group *g, Scaling scaling) {
    vec span = all(0), product = all(1);
    ivec exponent = {0}, nonzero = {0};
    for (size_t i = 0; i < g->n && scaling == QUARTER_SPAN; i++)
        span = larger(span, size_of(difference(g->x[i], g->x[0])));
    if (scaling != GEOMETRIC_MEAN)
        return excess(span * 0.35); /* A quarter, to the nearest power of two. */
    for (size_t i = 0; i < g->n; i++) {
        vec size = size_of(g->x[i]);
        product *= choose(size > 0, size, all(1));
        nonzero -= size > 0;
        exponent += excess(product);
        product *= power_of_two(-excess(product));
    }
    EACH_LANE exponent[lane] = lround((double)exponent[lane] / (double)(nonzero[lane] + 1));
    return exponent;
}

static void run(Call *call, size_t first_set, size_t count, void *memory) {
    Group g = {.call = call, .n = call->inputs[0].length, .step = count == 1 ? LANES : 1};
    g.unused = memory;
    g.end = g.unused + balls_needed(call);
    EACH_LANE g.set[lane] = first_set + (count == 1 ? 0 : (size_t)lane);
    Scaling scaling = ROUTINES[call->routine].scaling;
    if (scaling != NO_NODES) {
        g.x = take(&g, g.n);
        for (size_t i = 0; i < g.n; i++)
            g.x[i] = given(&g, 0, same(i));
        g.scale = scale_of(&g, scaling);
        for (size_t i = 0; i < g.n; i++)
            g.x[i] = scaled(g.x[i], power_of_two(-g.scale));
    }
    ROUTINES[call->routine].run(&g);
}

const Variant VARIANT = {LANES, sizeof(Ball), self_test, run};
