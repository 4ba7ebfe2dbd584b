/* Whether all of a ball rounds to one float. */

#include "ball.h"

/* A tail is kept if head + tail is this close to the truth, relative to the whole entry. */
#define TAIL_ACCURACY 0x1p-102

typedef struct {
    vec value, tail; /* 0 unless settled. */
    ivec status;
    bool is_out_of_range; /* In some lane. A value that rounds to 0 is then a NaN of its sign. */
} Rounded;

INLINE ivec clamped(ivec e, int64_t low, int64_t high) {
    return e + ((low - e) & (e < low)) + ((high - e) & (e > high));
}

/* Adds to `found` the lanes that overflow, and those that end below the normal floats. There the
 * gap is fixed, and adding 2^52 gaps rounds to a multiple of it. */
static __attribute__((noinline)) void round_at_the_ends(Rounded *found, ivec is_small,
                                                        ivec is_infinite, Split top, vec doubt,
                                                        ivec exponent, Format format) {
    uvec sign = (uvec)top.rounded ^ (uvec)magnitude(top.rounded);
    ivec binade = exponent_of(magnitude(top.rounded));
    vec factor = power_of_two(-binade), head = magnitude(top.rounded) * factor;
    vec tail = (vec)((uvec)top.error ^ sign) * factor, radius = doubt * factor;
    vec slack = (magnitude(tail) + radius) * INFLATION;
    binade += exponent;

    /* A clamp raises the threshold or narrows the gap, and so only makes a test harder. Where it
     * lowers the threshold to 4, the test fails all the same. */
    vec threshold = power_of_two(clamped(format.reach + 2 - binade, -500, 2));
    ivec overflows = is_infinite | ((threshold + slack) * INFLATION < head);

    int64_t least = 1 - format.bits - format.reach;
    vec gap = power_of_two(clamped(least - binade, -60, 4)), shift = gap * 0x1p52;
    vec shifted = head + shift, nearest = shifted - shift;
    ivec is_inside = (magnitude((head - nearest) + tail) + radius) * INFLATION < gap / 2;
    ivec is_kept = is_small & ((is_inside & (slack < head)) | (slack == 0));
    vec value = least < DBL_MIN_EXP ? (vec)((uvec)shifted - (uvec)shift) /* The count of gaps. */
                                    : nearest * power_of_two(binade);
    value = choose(overflows, all(INFINITY), choose(nearest > 0, value, magnitude(all(NAN))));

    is_kept |= overflows;
    found->value = choose(is_kept, (vec)((uvec)value | sign), found->value);
    found->status = (is_kept & SETTLED) | (~is_kept & found->status);
    found->is_out_of_range = true;
}

/* One part of ball * 2^exponent. It is kept if the whole ball is nearer to one float than half the
 * gap beside that float, and is otherwise left to a higher precision (Ziv, ACM TOMS 17, 1991).
 * Among normal floats, rounding commutes with the scaling. */
INLINE Rounded rounded_part(Ball ball, int part, ivec exponent, Format format, bool wants_tail) {
    vec *word = ball.word[part];
    if (WORDS > 2)
        normalise(word);
    Split top = two_sum(word[0], word[1]);
    vec head = top.rounded, tail = top.error, doubt = ball.radius;
    UNROLLED for (int k = 2; k < WORDS; k++) doubt += magnitude(word[k]);

    /* The float nearest to the head, ties to even: add just under half, or half if it is odd. */
    int spare = DBL_MANT_DIG - format.bits;
    uint64_t low = ((uint64_t)1 << spare) - 1;
    uvec bits = (uvec)head;
    vec nearest = (vec)((bits + (low >> 1) + (bits >> spare & low & 1)) & ~low);

    /* The gap to the next smaller magnitude is never the wider one, so it serves both sides. */
    ivec binade = exponent_of((vec)((uvec)magnitude(nearest) - 1));
    vec half_gap = power_of_two(binade - format.bits);
    ivec is_inside = (magnitude((head - nearest) + tail) + doubt) * INFLATION < half_gap;
    /* With no doubt left, a tie has been rounded to even: by two_sum for a double, or above. */
    ivec is_exact = (doubt == 0) & (magnitude(tail) <= (spare ? all(0) : half_gap));
    ivec is_number = (half_gap > 0) & (magnitude(nearest) <= DBL_MAX);
    ivec is_rounded = (is_inside | is_exact) & is_number;
    ivec is_small = is_number & (binade + exponent < -format.reach);
    ivec is_large = is_number & (exponent_of(magnitude(nearest)) + exponent >= format.reach + 2);
    ivec is_kept = is_rounded & ~is_small & ~is_large;

    Rounded result = {.value = (vec)((uvec)nearest + ((uvec)exponent << FRACTION_BITS))};
    if (wants_tail) {
        is_kept &= doubt <= size_of(ball) * TAIL_ACCURACY;
        /* A tail within the doubt is noise. It is dropped, so that 1/2 has none. */
        ivec is_known = is_kept & (magnitude(tail) > 2 * doubt);
        vec relative = choose(is_known, tail, all(0)) / choose(is_known, head, all(1));
        result.tail = relative * choose(is_known, result.value, all(0));
    }
    result.value = choose(is_kept, result.value, all(0));
    ivec is_settled = is_kept | ((head == 0) & (tail == 0) & (doubt == 0));
    ivec holds_zero = (magnitude(head) <= doubt) & (doubt <= DBL_MAX);
    result.status = (is_settled & SETTLED) | (~is_settled & holds_zero & HOLDS_ZERO);
    if (!wants_tail && any(is_small | is_large))
        round_at_the_ends(&result, is_small, is_large & is_rounded, top, doubt, exponent, format);
    return result;
}
