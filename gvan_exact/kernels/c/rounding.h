/* Whether all of a ball rounds to one float. */

#include "ball.h"

/* A tail is kept if head + tail is this close to the truth, relative to the whole entry. */
#define TAIL_ACCURACY 0x1p-102

typedef struct {
    vec value, tail; /* 0 unless settled. */
    ivec status;
} Rounded;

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
    ivec is_normal = (half_gap > 0) & (magnitude(nearest) <= DBL_MAX) &
                     (binade + exponent >= -format.reach) & (binade + exponent < format.reach);
    ivec is_kept = (is_inside | is_exact) & is_normal;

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
    return result;
}
