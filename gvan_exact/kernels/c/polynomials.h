/* The operations of kernels/generic.py, in machine words.
 *
 * Polynomials are held from the leading coefficient down, so P is the series prod (1 - x_k t).
 * Only chebyshev_quotient has an error bound of its own; the rest is arranged to keep balls narrow.
 */

#include <stdlib.h>

#include "group.h"

enum {
    RESCALE_EVERY =
        4,         /* Factors. Four that are each an ulp of the nodes come nowhere near 2^-1022. */
    FEW_NODES = 8, /* Their order in a product does not matter. */
};

/* prod (x_i - x_k) over k != i, or over k < i only. */
static Wide differences(Group *g, Items rows, bool earlier_only) {
    Ball node = pick(g->x, rows);
    Wide product = {constant(1), {0}};
    size_t stop = earlier_only ? rows.at[LANES - 1] : g->n;
    for (size_t k = 0; k < stop; k++) {
        Ball factor = difference(node, g->x[k]);
        if (k >= rows.at[0] && k <= rows.at[LANES - 1]) {
            if (rows.is_shared)
                continue;
            ivec i = positions(rows);
            factor =
                choose_ball(earlier_only ? i <= (int64_t)k : i == (int64_t)k, constant(1), factor);
        }
        product.ball = times(product.ball, factor, TWO_WORDS);
        if (k % RESCALE_EVERY == RESCALE_EVERY - 1)
            product = rescaled(product);
    }
    return rescaled(product);
}

/* 1 / lambda_i. Its radius is NaN if the node is repeated. */
static Wide weight(Group *g, Items rows) {
    Wide product = differences(g, rows, false);
    return (Wide){reciprocal(product.ball), -product.exponent};
}

static Wide *all_weights(Group *g) {
    Wide *weights = take_wide(g, g->n);
    for (size_t i = 0; i < g->n && go_on(g, g->n); i += g->step)
        put_wide(weights, items(g, i, g->n), weight(g, items(g, i, g->n)));
    return weights;
}

/* y_i / lambda_i for a column of input 1, all over one power of two, whose exponent is returned. */
static ivec residues(Group *g, const Wide *weights, size_t column, Ball *found) {
    size_t columns = g->call->inputs[1].length / g->n;
    vec largest = all(0);
    ivec top = weights[0].exponent;
    for (size_t i = 0; i < g->n; i++) {
        largest = larger(largest, size_of(given(g, 1, same(i * columns + column))));
        top += (weights[i].exponent - top) & (weights[i].exponent > top);
    }
    for (size_t i = 0; i < g->n; i++) {
        Ball y = scaled(given(g, 1, same(i * columns + column)), power_of_two(-excess(largest)));
        found[i] = scaled(multiply(weights[i].ball, y), power_of_two(weights[i].exponent - top));
    }
    return top + excess(largest);
}

typedef struct {
    Ball *c;
    size_t length;
    ivec exponent; /* The coefficients are c times this power of two. */
} Polynomial;

static Polynomial zero_polynomial(Group *g, size_t length) {
    return (Polynomial){memset(take(g, length), 0, length * sizeof(Ball)), length, {0}};
}

/* sum += a b, as far as `sum` reaches. */
static void add_convolution(Group *g, Polynomial sum, Polynomial a, Polynomial b) {
    /* Lane l of window[m] is b[m + l - lead], so that the lanes make neighbouring coefficients. */
    size_t lead = g->step - 1;
    Ball *mark = g->unused, *window = lead ? zero_polynomial(g, b.length + lead).c : b.c;
    for (size_t m = 0; lead && m < b.length; m++)
        EACH_LANE copy_lane(&window[m + lead - (size_t)lane], lane, &b.c[m], lane);
    for (size_t k = 0; k < sum.length && go_on(g, a.length); k += g->step) {
        Ball partial = pick(sum.c, items(g, k, sum.length));
        for (size_t j = k < b.length ? 0 : k - b.length + 1; j < least(a.length, k + g->step); j++)
            partial = times_plus(window[k + lead - j], a.c[j], ANY_BALL, partial);
        for (size_t lane = 0; lead && lane < least(LANES, sum.length - k); lane++)
            sum.c[k + lane] = lane_of(partial, (int)lane);
        if (!lead)
            sum.c[k] = partial;
    }
    g->unused = mark;
}

typedef struct {
    double key;
    size_t position;
} Place;

static int by_key(const void *first, const void *second) {
    double a = ((const Place *)first)->key, b = ((const Place *)second)->key;
    return (a > b) - (a < b);
}

/* The nodes along the line, or around their centre. Every second one is then spread like the
 * whole, so that the factors in a product tree have small coefficients. */
static Items *spread(Group *g) {
    Items *order = (Items *)take(g, g->n);
    Ball *mark = g->unused;
    Place *places = (Place *)take(g, g->n);
    for (size_t i = 0; i < g->n; i++)
        order[i] = same(i);
    for (int lane = 0; lane < (g->step == 1 ? LANES : 1) && g->n > FEW_NODES; lane++) {
        double centre[2] = {0, 0};
        for (size_t i = 0; i < g->n; i++)
            EACH_PART centre[p] += g->x[i].word[p][0][lane] / (double)g->n;
        for (size_t i = 0; i < g->n; i++) {
            double x = g->x[i].word[0][0][lane], y = g->x[i].word[PARTS - 1][0][lane];
            double key = PARTS == 1 ? x : atan2(y - centre[1], x - centre[0]);
            places[i] = (Place){isnan(key) ? 0 : key, i};
        }
        qsort(places, g->n, sizeof(Place), by_key);
        for (size_t i = 0; i < g->n; i++) {
            order[i].at[lane] = places[i].position;
            order[i].is_shared = g->step > 1;
        }
    }
    g->unused = mark;
    return order;
}

typedef struct {
    const Items *order;
    const Ball *roots;
    const Ball *residues; /* If given, the tree also forms sum residue_i P / (t - x_i). */
    size_t degree;        /* Of each factor: 1 - xt, or 1 - xt + t^2. */
    size_t length;        /* The most coefficients to keep. */
} Tree;

typedef struct {
    Polynomial product, sum;
} Branch;

static ivec top_exponent(Polynomial p) {
    vec largest = all(0);
    for (size_t j = 0; j < p.length; j++)
        largest = larger(largest, size_of(p.c[j]));
    return excess(largest);
}

static void shrink(Polynomial p, ivec exponent) {
    for (size_t j = 0; j < p.length; j++)
        p.c[j] = scaled(p.c[j], power_of_two(-exponent));
}

/* The product over the nodes first, first + stride, ..., from those over the even and the odd ones.
 * Their fractions add as a/b + c/d = (ad + cb) / bd. It costs O(n) for each coefficient kept. */
static Branch branch(Group *g, const Tree *tree, size_t first, size_t stride) {
    size_t count = (g->n - first + stride - 1) / stride;
    Branch whole = {zero_polynomial(g, least(tree->degree * count + 1, tree->length)),
                    zero_polynomial(g, tree->residues ? count : 0)};
    if (count == 1) {
        for (size_t j = 0; j < whole.product.length; j++)
            whole.product.c[j] =
                j == 1 ? negated(pick(tree->roots, tree->order[first])) : constant(1);
        if (tree->residues)
            whole.sum.c[0] = pick(tree->residues, tree->order[first]);
        return whole;
    }
    Ball *mark = g->unused;
    Branch even = branch(g, tree, first, 2 * stride),
           odd = branch(g, tree, first + stride, 2 * stride);
    if (stride == 1 && count > FEW_NODES) { /* The largest coefficient is kept near 2^850. */
        ivec e = clamped(top_exponent(even.product) + top_exponent(odd.product) - 850, 0, 1000);
        shrink(even.product, e);
        shrink(even.sum, e);
        whole.product.exponent = whole.sum.exponent = e;
    }
    if (stride > 1 || !tree->residues) /* At the root only the sum is wanted. */
        add_convolution(g, whole.product, even.product, odd.product);
    if (tree->residues) {
        add_convolution(g, whole.sum, even.sum, odd.product);
        add_convolution(g, whole.sum, odd.sum, even.product);
    }
    g->unused = mark;
    return whole;
}

/* The first `length` coefficients of the product of t - root over all roots. */
static Polynomial master(Group *g, const Ball *roots, size_t length) {
    return branch(g, &(Tree){spread(g), roots, NULL, 1, length}, 0, 1).product;
}

/* P / (t - root) by synthetic division, q_j = p_j + root q_(j-1), at a cost of O(n).
 *
 * From the top, errors grow if the root is large. So where all of P is known, the division also
 * runs from the bottom, q_j = (q_(j+1) - p_(j+1)) / root, and each coefficient takes the narrower
 * ball. This is the composite deflation of Peters and Wilkinson (J. Inst. Maths Applics 8, 1971).
 */
INLINE void quotient(const Group *g, Polynomial p, Ball root, Form form, Ball *q) {
    Ball current = q[0] = p.c[0];
    for (size_t j = 1; j + 1 < p.length; j++)
        q[j] = current = times_plus(current, root, form, p.c[j]);
    if (p.length <= g->n)
        return;
    /* The way down adds up n radii even where it is stable, which is not worth a second pass. */
    double worthwhile = 64 * (double)g->n;
    Ball inverse = reciprocal(root);
    current = constant(0);
    for (size_t j = g->n - 1; j > 0; j--) {
        current = multiply(add(current, negated(p.c[j + 1])), inverse);
        ivec is_finite = current.radius <= DBL_MAX;
        if (!any(is_finite & ~(q[j].radius <= worthwhile * current.radius)))
            break;
        q[j] = choose_ball(is_finite & ~(q[j].radius <= current.radius), current, q[j]);
    }
}

/* The first n coefficients of P / (1 - st + t^2), by q_j = p_j + s q_(j-1) - q_(j-2).
 *
 * On balls that loses 1.3 bits a step. But an error made m steps earlier arrives multiplied by
 * U_m(s/2), and |U_m| <= m + 1 on [-1, 1]. So there the steps run on midpoints, and the radius is
 * the running sum of the running sum of their errors. It costs O(n). */
static void chebyshev_quotient(const Group *g, Polynomial p, Ball s, Ball *q) {
    vec rest = (part_size(s.word[0] + 1, WORDS - 1) + s.radius) * INFLATION;
    ivec is_inside = PARTS == 1 ? rest <= 2 - magnitude(s.word[0][0]) : (ivec){0};
    Ball last = constant(0), before = constant(0);
    vec errors = all(0), weighted = all(0);
    for (size_t j = 0; j < g->n; j++) {
        Ball next = multiply_add(last, s, add(p.c[j], negated(before)));
        errors = (errors + next.radius) * INFLATION;
        weighted = (weighted + errors) * INFLATION;
        before = last;
        q[j] = last = next;
        q[j].radius = choose(is_inside, weighted, next.radius);
        last.radius = choose(is_inside, all(0), next.radius);
    }
}

/* No ball proves that a coefficient is 0, but simple data lie on a polynomial whose coefficients
 * are doubles. So if one of the balls c holds 0, those doubles are guessed. If Horner's rule then
 * gives each value of the column exactly, they are the one polynomial that fits, and replace the
 * balls.
 *
 * The polynomial is 2^exponent times the sum of c_j (x 2^-scale)^(length - 1 - j). It costs O(n)
 * for each coefficient. */
static void guess_exactly(Group *g, Polynomial f, ivec scale, size_t column) {
    size_t columns = g->call->inputs[1].length / g->n;
    Ball *mark = g->unused, *guess = take(g, f.length);
    ivec fits = {0}, is_unique = ~fits;
    for (size_t j = 0; j < f.length; j++) {
        guess[j] = shortened(f.c[j]);
        is_unique &= f.c[j].radius <= DBL_MAX;
        EACH_PART {
            ivec holds_zero = magnitude(guess[j].word[p][0]) < f.c[j].radius;
            guess[j].word[p][0] = choose(holds_zero, all(0), guess[j].word[p][0]);
            fits |= holds_zero;
        }
    }
    fits &= is_unique;
    for (size_t i = 0; i < g->n && any(fits) && go_on(g, f.length); i += g->step) {
        Items rows = items(g, i, g->n);
        Ball x = scaled(given(g, 0, rows), power_of_two(-scale)), value = guess[0];
        for (size_t j = 1; j < f.length; j++)
            value = times_plus(value, x, ONE_WORD, guess[j]);
        EACH_LANE rows.at[lane] = rows.at[lane] * columns + column;
        value = add(scaled(value, power_of_two(f.exponent)), negated(given(g, 1, rows)));
        fits &= size_of(value) + value.radius == 0;
        if (g->step > 1 && any(~fits))
            fits = (ivec){0};
    }
    for (size_t j = 0; j < f.length && any(fits); j++)
        f.c[j] = choose_ball(fits, guess[j], f.c[j]);
    g->unused = mark;
}

/* Such a polynomial as the line of the table for that column, from degree 0. */
static void deliver_polynomial(Group *g, Polynomial f, ivec scale, size_t column) {
    guess_exactly(g, f, scale, column);
    for (size_t j = 0; j < f.length; j++, f.exponent -= scale)
        deliver(g, same(column), same(j), f.c[f.length - 1 - j], f.exponent);
}
