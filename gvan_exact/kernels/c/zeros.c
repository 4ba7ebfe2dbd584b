/* No ball proves a zero. This does, for the symmetric sums in stencils, inverses and ESPs, and for
 * a fit's sums of powers: doubles are integers times one power of two, so words hold them exactly.
 */

#include <math.h>
#include <string.h>

#include "call.h"

enum {
    MOST_LIMBS = 2048,   /* For all the sums of one test together. */
    MOST_WORK = 1 << 15, /* Products of limbs. Past this the next tier is as quick. */
};

__extension__ typedef unsigned __int128 Product;

/* (-1)^is_negative * mantissa * 2^low, which is below 2^high in magnitude. */
typedef struct {
    uint64_t mantissa;
    int low, high;
    bool is_negative;
} Dyadic;

static inline Dyadic dyadic(double value) {
    uint64_t bits, hidden = (uint64_t)1 << 52;
    memcpy(&bits, &value, sizeof bits);
    int field = (int)(bits >> 52 & 0x7FF), exponent = (field ? field : 1) - 1075;
    uint64_t mantissa = (bits & (hidden - 1)) | (field ? hidden : 0);
    int zeros = mantissa ? __builtin_ctzll(mantissa) : 0;
    return (Dyadic){mantissa >> zeros, exponent + zeros, exponent + 53, value < 0};
}

/* sum += or -= factor * term, modulo 2^(64 limbs). To subtract, it uses a - b = ~(~a + b). */
static inline void add_multiple(uint64_t *sum, const uint64_t *term, size_t limbs, uint64_t factor,
                                bool subtracts) {
    uint64_t flip = subtracts ? UINT64_MAX : 0, carry = 0;
    for (size_t k = 0; factor && k < limbs; k++) {
        Product total = (Product)term[k] * factor + (sum[k] ^ flip) + carry;
        sum[k] = (uint64_t)total ^ flip;
        carry = (uint64_t)(total >> 64);
    }
}

/* sum += term * value / 2^grain. */
static inline void add_product(uint64_t *sum, const uint64_t *term, size_t limbs, Dyadic value,
                               int grain) {
    if (!value.mantissa)
        return;
    size_t shift = (size_t)(value.low - grain);
    Product factor = (Product)value.mantissa << shift % 64;
    for (size_t k = shift / 64; factor && k < limbs; k++, factor >>= 64)
        add_multiple(sum + k, term, limbs - k, (uint64_t)factor, value.is_negative);
}

/* Whether the nodes but one, in their order, lie in pairs x and -x. */
static bool is_mirrored(const double *x, size_t n, size_t omitted) {
    for (size_t low = 0, high = n; low < high;) {
        if (low == omitted)
            low++;
        else if (--high != omitted && x[low++] != -x[high])
            return false;
    }
    return true;
}

/* Whether sigma_degree of the x_k - z, without k = omitted, is 0. Each factor d adds d sigma_(j-1)
 * to sigma_j, by Vieta's formulas. That costs n * degree products of a long integer by a short one,
 * and where this is too dear the answer is false. */
bool symmetric_sum_is_zero(const double *x, size_t n, size_t omitted, double z, size_t degree) {
    int grain = INT32_MAX / 2, top = -INT32_MAX / 2;
    if (degree % 2 && z == 0 && is_mirrored(x, n, omitted))
        return true;
    if (degree == 0 || n * degree > MOST_WORK)
        return false;
    for (size_t k = 0; k <= n; k++) {
        Dyadic value = dyadic(k < n ? x[k] : z);
        if (value.mantissa) {
            grain = value.low < grain ? value.low : grain;
            top = value.high > top ? value.high : top;
        }
    }
    /* In units of 2^grain a difference has at most `width` bits, and there are at most 2^n terms.
     * So the sum is below the modulus in magnitude, and is 0 just if its residue is. */
    size_t width = top > grain ? (size_t)(top - grain) + 1 : 1,
           limbs = (n + width * degree) / 64 + 1;
    if ((degree + 1) * limbs > MOST_LIMBS || n * degree * limbs > MOST_WORK)
        return false;
    uint64_t sigma[MOST_LIMBS];
    memset(sigma, 0, (degree + 1) * limbs * sizeof *sigma);
    sigma[0] = 1;
    Dyadic shift = dyadic(-z);
    for (size_t k = 0, seen = 0; k < n; k++) {
        if (k == omitted)
            continue;
        Dyadic node = dyadic(x[k]);
        size_t to_come = n - 1 - k; /* At most. Lower sums could not reach the degree with them. */
        for (size_t j = ++seen < degree ? seen : degree; j > 0 && j + to_come >= degree; j--) {
            add_product(sigma + j * limbs, sigma + (j - 1) * limbs, limbs, node, grain);
            add_product(sigma + j * limbs, sigma + (j - 1) * limbs, limbs, shift, grain);
        }
    }
    uint64_t bits = 0;
    for (size_t k = 0; k < limbs; k++)
        bits |= sigma[degree * limbs + k];
    return bits == 0;
}

/* term *= mantissa. Returns its new length. */
static inline size_t grown(uint64_t *term, size_t limbs, uint64_t mantissa) {
    uint64_t carry = 0;
    for (size_t k = 0; k < limbs; k++) {
        Product total = (Product)term[k] * mantissa + carry;
        term[k] = (uint64_t)total;
        carry = (uint64_t)(total >> 64);
    }
    term[limbs] = carry;
    return limbs + (carry != 0);
}

/* sum += term * 2^shift. */
static inline void add_shifted(uint64_t *sum, const uint64_t *term, size_t limbs, size_t shift) {
    uint64_t carry = 0, factor = (uint64_t)1 << shift % 64;
    sum += shift / 64;
    for (size_t k = 0; k < limbs || carry; k++) {
        Product total = (Product)(k < limbs ? term[k] : 0) * factor + sum[k] + carry;
        sum[k] = (uint64_t)total;
        carry = (uint64_t)(total >> 64);
    }
}

/* For each k below `count`, adds the w y x^k of the n points to two sums: the positive terms to the
 * first, and the others' magnitudes to the second. The unit is 2^-1074 for each of the k + 2
 * factors, and a sum has the limbs of count + 2. It costs O(n count^2) products of limbs. */
void add_powers(const double *x, const double *y, const double *w, size_t n, size_t count,
                uint64_t *sums) {
    uint64_t term[2 * MOST_EXACT_DEGREE + 5];
    for (size_t i = 0; i < n; i++) {
        Dyadic node = dyadic(x[i]), factor = dyadic(y[i]), weight = dyadic(w[i]);
        size_t limbs = 1, shift = (size_t)(weight.low + 1074);
        bool is_negative = weight.is_negative;
        term[0] = weight.mantissa;
        for (size_t k = 0; k < count; k++, factor = node) {
            limbs = grown(term, limbs, factor.mantissa);
            shift += (size_t)(factor.low + 1074);
            is_negative ^= factor.is_negative;
            add_shifted(sums + (2 * k + is_negative) * (count + 2) * FACTOR_LIMBS, term, limbs,
                        shift);
        }
    }
}
