/* Operations on matrices of balls, for kernels/word_matrices.py. The lanes run along a row.
 *
 * It is compiled in three words, once for each instruction set and kind of number. */

#pragma GCC diagnostic ignored "-Wunused-function" /* It needs only a part of ball.h. */

#include "matrices.h"
#include "rounding.h"

INLINE size_t least(size_t a, size_t b) { return a < b ? a : b; }

INLINE double *entry(const Matrix *m, size_t plane, size_t i, size_t j) {
    return m->data + (ptrdiff_t)plane * m->plane_step + (ptrdiff_t)i * m->row_step +
           (ptrdiff_t)j * m->column_step;
}

/* Lanes past the first `count` repeat the last entry. */
INLINE vec read_plane(const Matrix *m, size_t plane, size_t i, size_t j, size_t count) {
    const double *first = entry(m, plane, i, j);
    vec found;
    if (count == LANES && m->column_step == 1)
        memcpy(&found, first, sizeof found);
    else if (m->column_step == 0)
        found = all(*first);
    else
        EACH_LANE found[lane] = first[(ptrdiff_t)least((size_t)lane, count - 1) * m->column_step];
    return found;
}

INLINE void write_plane(const Matrix *m, size_t plane, size_t i, size_t j, size_t count, vec v) {
    if (count == LANES)
        memcpy(entry(m, plane, i, j), &v, sizeof v);
    else
        memcpy(entry(m, plane, i, j), &v, count * sizeof(double));
}

INLINE Ball read_ball(const Matrix *m, size_t i, size_t j, size_t count) {
    Ball ball = {.word[0][0] = read_plane(m, 0, i, j, count)};
    if (m->planes > 1) {
        EACH_WORD ball.word[0][k] = read_plane(m, (size_t)k, i, j, count);
        ball.radius = read_plane(m, WORDS, i, j, count);
    }
    if (PARTS == 2 && m->planes > REAL_PLANES)
        EACH_WORD ball.word[PARTS - 1][k] = read_plane(m, REAL_PLANES + (size_t)k, i, j, count);
    return ball;
}

/* After a cancellation it takes a second normalisation to bring the largest word to the front. */
INLINE void write_ball(const Matrix *m, size_t i, size_t j, size_t count, Ball ball) {
    EACH_PART normalise(ball.word[p]);
    EACH_PART EACH_WORD write_plane(m, (size_t)(p * REAL_PLANES + k), i, j, count, ball.word[p][k]);
    write_plane(m, WORDS, i, j, count, ball.radius);
}

/* a b + c, where b comes from the matrix `source`. */
INLINE Ball times_entry_plus(Ball a, Ball b, const Matrix *source, Ball c) {
    return source->planes == 1 ? times_plus(a, b, ONE_WORD, c) : times_plus(a, b, ANY_BALL, c);
}

#define EACH_VECTOR(m)                                                                             \
    for (size_t i = 0; i < (m)->rows; i++)                                                         \
        for (size_t j = 0, count; count = least(LANES, (m)->columns - j), j < (m)->columns;        \
             j += count)

/* a b + c, entry by entry. */
static void entrywise_multiply_add(const Matrix *out, const Matrix *in) {
    EACH_VECTOR(out) {
        Ball a = read_ball(in, i, j, count), b = read_ball(in + 1, i, j, count);
        write_ball(out, i, j, count,
                   times_entry_plus(a, b, in + 1, read_ball(in + 2, i, j, count)));
    }
}

static void entrywise_reciprocal(const Matrix *out, const Matrix *in) {
    EACH_VECTOR(out) write_ball(out, i, j, count, reciprocal(read_ball(in, i, j, count)));
}

/* The three planes of the result are the rounded value, its tail and its status. */
static void entrywise_rounding(const Matrix *out, const Matrix *in, Format format, bool has_tails) {
    EACH_VECTOR(out) {
        Rounded part = rounded_part(read_ball(in, i, j, count), 0, (ivec){0}, format, has_tails);
        write_plane(out, 0, i, j, count, part.value);
        write_plane(out, 1, i, j, count, part.tail);
        write_plane(out, 2, i, j, count, __builtin_convertvector(part.status, vec));
    }
}

INLINE void copy_lane(Ball *to, int lane, Ball from, int source) {
    EACH_PART EACH_WORD to->word[p][k][lane] = from.word[p][k][source];
    to->radius[lane] = from.radius[source];
}

enum { TOGETHER = 8 }; /* Chains of operations that the processor can overlap. */

/* b times the transpose of a, by sums of products. */
static void row_products(const Matrix *out, const Matrix *a, const Matrix *b) {
    for (size_t j = 0; j < b->rows; j++) {
        for (size_t first = 0; first < a->rows; first += TOGETHER) {
            size_t rows = least(TOGETHER, a->rows - first);
            Ball sums[TOGETHER] = {0};
            for (size_t k = 0; k < a->columns; k += LANES) {
                size_t count = least(LANES, a->columns - k);
                Ball factor = read_ball(b, j, k, count);
                for (int lane = (int)count; lane < LANES; lane++)
                    copy_lane(&factor, lane, constant(0), 0);
                for (size_t i = 0; i < rows; i++)
                    sums[i] =
                        times_entry_plus(read_ball(a, first + i, k, count), factor, b, sums[i]);
            }
            for (size_t i = 0; i < rows; i += LANES) {
                Ball sum = constant(0), terms = constant(0);
                for (int source = 0; source < LANES; source++) {
                    EACH_LANE copy_lane(&terms, lane, sums[i + (size_t)lane], source);
                    sum = add(sum, terms);
                }
                write_ball(out, j, first + i, least(LANES, rows - i), sum);
            }
        }
    }
}

/* The error e_j of p_(j+1) = s p_j - c p_(j-1), when that runs on midpoints.
 *
 * On balls it would grow by up to 1 + sqrt(2) a step. But for any complex numbers with
 * s = next + mu and c = mu lambda, the recurrence is two of the first order:
 *
 *     f_(j+1) = mu f_j + (the step's own error),    e_(j+1) = next e_j + f_(j+1),
 *
 * where f_j = e_j - lambda e_(j-1). In those, taking moduli costs no factor. The lambdas are the
 * ratios of a complex solution, which has no zeros. They are only floats, so what they miss of the
 * two equations is added to the step's error. */
typedef struct {
    vec real, imaginary, modulus; /* Of lambda. */
    vec f, e, e_before;           /* Bounds on |f_j|, |e_j| and |e_(j-1)|. */
} Drift;

/* Far more than two roundings of a product of complex numbers, relative to its modulus. */
#define FEW_ROUNDINGS 0x1p-50

INLINE vec hypotenuse(vec x, vec y) { return square_root(fused(x, x, y * y)); }

/* How far a real ball reaches from its first word. */
INLINE vec doubt_of(Ball a) { return part_size(a.word[0] + 1, WORDS - 1) + a.radius; }

INLINE Drift drifted(Drift d, Ball s, Ball c, vec step_error, bool is_start) {
    vec s0 = s.word[0][0], c0 = c.word[0][0];
    if (is_start) { /* As e_0 is 0, any lambda will do. This one suits constant coefficients. */
        d.real = s0 / 2;
        d.imaginary = square_root(magnitude(c0 - d.real * d.real));
        d.modulus = hypotenuse(d.real, d.imaginary);
    }
    vec ratio = c0 / fused(d.modulus, d.modulus, all(0x1p-200));
    vec mu_real = ratio * d.real, mu_imaginary = -ratio * d.imaginary;
    vec mu = magnitude(ratio) * d.modulus;
    Drift next = {.real = s0 - mu_real, .e_before = d.e};
    next.imaginary = 0x1p-60 * magnitude(next.real) - mu_imaginary; /* It must not underflow. */
    next.modulus = hypotenuse(next.real, next.imaginary);
    vec s_missed = doubt_of(s) + FEW_ROUNDINGS * next.modulus;
    vec c_missed = doubt_of(c) + magnitude(c0 - (mu_real * d.real - mu_imaginary * d.imaginary)) +
                   FEW_ROUNDINGS * mu * d.modulus;
    next.f = (mu * d.f + step_error + s_missed * d.e + c_missed * d.e_before) * INFLATION;
    next.e = (next.modulus * d.e + next.f) * INFLATION;
    return next;
}

/* Row j is p_j at the real points t, where p_0 = 1 and p_(j+1) = (a_j t + b_j) p_j - c_j p_(j-1).
 * `steps` has the rows a, b and c. */
static void recurrence(const Matrix *out, const Matrix *t, const Matrix *steps) {
    for (size_t first = 0; first < t->columns; first += TOGETHER * LANES) {
        size_t stop = least(first + TOGETHER * LANES, t->columns);
        struct {
            Ball t, last, before;
            Drift drift;
        } chains[TOGETHER] = {0}, *p = chains;
        for (size_t i = first; i < stop; i += LANES, p++) {
            p->t = read_ball(t, 0, i, least(LANES, stop - i));
            write_ball(out, 0, i, least(LANES, stop - i), p->last = constant(1));
        }
        for (size_t j = 0; j + 1 < out->rows; j++) {
            Ball a = read_ball(steps, 0, j, 1), b = read_ball(steps, 1, j, 1);
            Ball c = read_ball(steps, 2, j, 1);
            bool is_short = !any(doubt_of(a) + doubt_of(c) != 0);
            p = chains;
            for (size_t i = first; i < stop; i += LANES, p++) {
                Ball s = is_short ? times_plus(p->t, a, ONE_WORD, b) : multiply_add(p->t, a, b);
                Ball back = is_short ? times(p->before, c, ONE_WORD) : multiply(p->before, c);
                Ball next = times_plus(p->last, s, ANY_BALL, negated(back));
                p->drift = drifted(p->drift, s, c, next.radius, j < 2);
                p->before = p->last;
                p->last = next;
                p->last.radius = all(0);
                next.radius = p->drift.e;
                write_ball(out, j + 1, i, least(LANES, stop - i), next);
            }
        }
    }
}

void VARIANT(const MatrixCall *call) {
    const Matrix *out = &call->result, *in = call->operands;
    if (call->operation == MULTIPLY_ADD)
        entrywise_multiply_add(out, in);
    else if (call->operation == RECIPROCAL)
        entrywise_reciprocal(out, in);
    else if (call->operation == ROW_PRODUCTS)
        row_products(out, in, in + 1);
    else if (call->operation == RECURRENCE && PARTS == 1)
        recurrence(out, in, in + 1);
    else if (call->operation == ROUNDING && PARTS == 1)
        entrywise_rounding(out, in, call->format, call->has_tails);
}
