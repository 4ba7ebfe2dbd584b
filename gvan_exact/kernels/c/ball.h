/* Balls whose midpoints are sums of WORDS doubles; discs if PARTS is 2.
 *
 * guarantees.md derives each bound. They assume nothing about the sizes of the words: each
 * rounding error is either kept in a lower word, or measured and added to the radius. They assume
 * no underflow, so module.c discards all work that raised that flag. An overflow leaves an infinity
 * or a NaN, from which nothing is decided. */

#include "lanes.h"

#define EACH_PART UNROLLED for (int p = 0; p < PARTS; p++)
#define EACH_WORD UNROLLED for (int k = 0; k < WORDS; k++)

/* A rounded result s is within UNIT_ROUNDOFF * |s| of the exact one. */
#define UNIT_ROUNDOFF 0x1p-53
/* A bound is itself computed in floats, from terms that are not negative, with fewer than 2^8
 * roundings. So it is short by less than 2^-45 of itself, and this factor restores it. */
#define INFLATION (1 + 0x1p-44)
/* Added under a square root, so that the square of a tiny part cannot underflow. */
#define LEAST_SQUARE 0x1p-1000

typedef struct {
    vec word[PARTS][WORDS], radius;
} Ball;

/* What is known of a factor: that it is exactly its first one or two words, or nothing. */
typedef enum { ANY_BALL, ONE_WORD, TWO_WORDS } Form;

INLINE Ball constant(double value) { return (Ball){.word[0][0] = all(value)}; }

/* Neither part of it can be settled. */
INLINE Ball unknown(void) { return (Ball){.radius = all(NAN)}; }

INLINE Ball choose_ball(ivec mask, Ball yes, Ball no) {
    EACH_PART EACH_WORD no.word[p][k] = choose(mask, yes.word[p][k], no.word[p][k]);
    no.radius = choose(mask, yes.radius, no.radius);
    return no;
}

/* Exact, for a factor that is plus or minus a power of two. */
INLINE Ball scaled(Ball a, vec factor) {
    EACH_PART EACH_WORD a.word[p][k] *= factor;
    a.radius *= magnitude(factor);
    return a;
}

INLINE Ball negated(Ball a) {
    EACH_PART EACH_WORD a.word[p][k] = -a.word[p][k];
    return a;
}

INLINE Ball conjugated(Ball a) {
    if (PARTS == 2)
        EACH_WORD a.word[PARTS - 1][k] = -a.word[PARTS - 1][k];
    return a;
}

/* a - b for two balls of ONE_WORD, as one of TWO_WORDS. */
INLINE Ball difference(Ball a, Ball b) {
    Ball d = constant(0);
    EACH_PART {
        Split split = two_sum(a.word[p][0], -b.word[p][0]);
        d.word[p][0] = split.rounded;
        d.word[p][1] = split.error;
    }
    return d;
}

INLINE int words_of(Form form) { return form == ANY_BALL ? WORDS : (int)form; }

INLINE vec part_size(const vec *word, int words) {
    vec size = magnitude(word[0]);
    UNROLLED for (int k = 1; k < words; k++) size += magnitude(word[k]);
    return size;
}

/* Both bound |midpoint|, once inflated. The first may be sqrt(2) times too large, which a chain of
 * products would compound. */
INLINE vec size_of(Ball a) {
    vec size = part_size(a.word[0], WORDS);
    return PARTS == 1 ? size : size + part_size(a.word[PARTS - 1], WORDS);
}

INLINE vec modulus(Ball a, Form form) {
    vec x = part_size(a.word[0], words_of(form)), y = part_size(a.word[PARTS - 1], words_of(form));
    if (PARTS == 1)
        return x;
    return choose(x + y == 0, all(0), square_root(fused(x, x, fused(y, y, all(LEAST_SQUARE)))));
}

/* A real sum in progress. It is within UNIT_ROUNDOFF * rounded + dropped of the sum of its levels.
 * The compiler works `used` out, and so spares the additions to empty levels. */
typedef struct {
    vec level[WORDS], rounded, dropped;
    int used;
} Column;

typedef struct {
    Column part[PARTS];
    vec radius; /* What the operands' own radii contribute. */
} Sum;

enum { LAST = WORDS - 1 };

/* Each level hands its rounding error to the next. Only the last one's is lost. */
INLINE void add_term(Column *sum, int level, vec term) {
    UNROLLED for (int k = level; k <= LAST; k++) {
        if (k >= sum->used) {
            sum->level[k] = term;
            sum->used = k + 1;
            return;
        }
        if (k == LAST) {
            sum->level[k] += term;
            sum->rounded += magnitude(sum->level[k]);
            return;
        }
        Split split = two_sum(sum->level[k], term);
        sum->level[k] = split.rounded;
        term = split.error;
    }
}

/* Word i times word j belongs to level i + j. */
INLINE void add_real_product(Column *sum, const vec *a, double sign, const vec *b, int b_words) {
    UNROLLED for (int level = 0; level < WORDS + b_words - 1; level++) {
        UNROLLED for (int j = 0; j < b_words; j++) {
            int i = level - j;
            if (i < 0 || i > LAST)
                continue;
            vec factor = sign > 0 ? b[j] : -b[j];
            if (level < LAST) {
                Split split = two_product(a[i], factor);
                add_term(sum, level, split.rounded);
                add_term(sum, level + 1, split.error);
            } else if (level == LAST) {
                sum->level[LAST] = fused(a[i], factor, sum->level[LAST]);
                sum->rounded += magnitude(sum->level[LAST]);
                sum->used = WORDS;
            } else {
                sum->dropped = fused(magnitude(a[i]), magnitude(b[j]), sum->dropped);
            }
        }
    }
}

/* Minus zero, because the compiler may drop an addition of that, and not one of plus zero. */
INLINE Sum empty_sum(void) {
    Sum sum = {.radius = -all(0)};
    EACH_PART sum.part[p].rounded = -all(0);
    return sum;
}

INLINE void add_ball(Sum *sum, Ball a) {
    EACH_PART EACH_WORD add_term(&sum->part[p], k, a.word[p][k]);
    sum->radius += a.radius;
}

/* |(a + e)(b + f) - ab| <= |e| |b| + (|a| + |e|) |f|. */
INLINE void add_product(Sum *sum, Ball a, Ball b, Form form) {
    EACH_PART add_real_product(&sum->part[p], a.word[p], 1, b.word[0], words_of(form));
    if (PARTS == 2) {
        const vec *imaginary = b.word[PARTS - 1];
        add_real_product(&sum->part[0], a.word[PARTS - 1], -1, imaginary, words_of(form));
        add_real_product(&sum->part[PARTS - 1], a.word[0], 1, imaginary, words_of(form));
    }
    sum->radius = fused(a.radius, modulus(b, form), sum->radius);
    if (form == ANY_BALL)
        sum->radius = fused(size_of(a) + a.radius, b.radius, sum->radius);
}

/* It changes no value. It keeps the lower words small, and with them the errors to come. */
INLINE void normalise(vec *word) {
    UNROLLED for (int k = 0; k < LAST; k++) {
        Split split = two_sum(word[k], word[k + 1]);
        word[k] = split.rounded;
        word[k + 1] = split.error;
    }
}

INLINE Ball total(Sum sum) {
    Ball ball = {.radius = sum.radius};
    EACH_PART {
        EACH_WORD ball.word[p][k] = sum.part[p].level[k];
        normalise(ball.word[p]);
        ball.radius += fused(sum.part[p].rounded, all(UNIT_ROUNDOFF), sum.part[p].dropped);
    }
    ball.radius *= INFLATION;
    return ball;
}

INLINE Ball add(Ball a, Ball b) {
    Sum sum = empty_sum();
    add_ball(&sum, a);
    add_ball(&sum, b);
    return total(sum);
}

INLINE Ball times(Ball a, Ball b, Form form) {
    Sum sum = empty_sum();
    add_product(&sum, a, b, form);
    return total(sum);
}

INLINE Ball times_plus(Ball a, Ball b, Form form, Ball c) {
    Sum sum = empty_sum();
    add_ball(&sum, c);
    add_product(&sum, a, b, form);
    return total(sum);
}

/* The same for any two balls, for all but the innermost loops. They stay out of line, unless a ball
 * is so small that to pass it costs as much as the product. */
#if PARTS == 1 && WORDS == 2
#define INLINE_IF_SMALL INLINE
#else
#define INLINE_IF_SMALL static __attribute__((noinline))
#endif

INLINE_IF_SMALL Ball multiply(Ball a, Ball b) { return times(a, b, ANY_BALL); }

INLINE_IF_SMALL Ball multiply_add(Ball a, Ball b, Ball c) { return times_plus(a, b, ANY_BALL, c); }

/* For any guess y and e = 1 - by, 1/b = y (1 + e + ... + e^(WORDS - 1)) + y e^WORDS / (1 - e).
 * The radius is NaN unless |e| < 1/4, which leaves the last term below 2 |y| |e|^WORDS. */
INLINE_IF_SMALL Ball reciprocal(Ball b) {
    Ball y = constant(0);
    vec real = b.word[0][0], imaginary = b.word[PARTS - 1][0];
    vec scale = 1 / (PARTS == 1 ? real : real * real + imaginary * imaginary);
    EACH_PART y.word[p][0] = PARTS == 1 ? scale : scale * (p ? -imaginary : real);
    Ball e = times_plus(negated(b), y, ONE_WORD, constant(1)), series = y;
    vec bound = size_of(e) + e.radius, rest = 2 * size_of(y) * bound;
    for (int k = 1; k < WORDS; k++) {
        series = multiply_add(e, series, y);
        rest *= bound;
    }
    series.radius = choose(bound < 0.25, (series.radius + rest) * INFLATION, all(NAN));
    return series;
}

/* The double nearest to each part of the midpoint, or about that. */
INLINE Ball shortened(Ball a) {
    Ball head = constant(0);
    EACH_PART head.word[p][0] = a.word[p][0] + a.word[p][1];
    return head;
}

/* a / b = q + (a - qb) / b, for any q. So a quotient that is a double comes out exactly. */
INLINE_IF_SMALL Ball divided(Ball a, Ball b, Ball inverse_of_b) {
    Ball q = shortened(multiply(a, inverse_of_b));
    return multiply_add(times_plus(negated(b), q, ONE_WORD, a), inverse_of_b, q);
}

/* ball * 2^exponent, for a long product that would leave the range of a double. */
typedef struct {
    Ball ball;
    ivec exponent;
} Wide;

/* The power of two to take out of a number of this size: none for 0, infinity or NaN. */
INLINE ivec excess(vec size) { return exponent_of(size) & (size > 0x1p-1000) & (size < 0x1p1000); }

INLINE Wide rescaled(Wide a) {
    ivec e = excess(size_of(a.ball) + a.ball.radius);
    return (Wide){scaled(a.ball, power_of_two(-e)), a.exponent + e};
}

static Wide wide_product(Wide a, Wide b) {
    return rescaled((Wide){multiply(a.ball, b.ball), a.exponent + b.exponent});
}
