/* Vectors of doubles, and the two error-free transformations that everything rests on. */

#include <fenv.h>
#include <float.h>
#include <math.h>
#include <string.h>

#include "call.h"

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || FLT_EVAL_METHOD != 0
#error "the error bounds need IEEE 754 double arithmetic, as written"
#endif

#ifdef __AVX2__
#include <immintrin.h>
#define LANES 4
#else
#define LANES 2
#endif

#ifdef __SANITIZE_ADDRESS__ /* Unrolled and instrumented, it takes minutes to compile. */
#define INLINE static inline
#define UNROLLED
#else
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 8")
#endif
#define EACH_LANE UNROLLED for (int lane = 0; lane < LANES; lane++)

typedef double vec __attribute__((vector_size(8 * LANES)));
typedef uint64_t uvec __attribute__((vector_size(8 * LANES)));
typedef int64_t ivec __attribute__((vector_size(8 * LANES))); /* A comparison gives 0 or -1. */

enum { FRACTION_BITS = 52, BIAS = 1023 };

INLINE vec all(double value) { return value - (vec){0}; }

INLINE vec magnitude(vec x) { return (vec)((uvec)x & (UINT64_MAX >> 1)); }

INLINE vec choose(ivec mask, vec yes, vec no) {
    return (vec)((mask & (ivec)yes) | (~mask & (ivec)no));
}

INLINE vec larger(vec a, vec b) { return choose(b > a, b, a); }

#ifdef __AVX2__
INLINE vec fused(vec a, vec b, vec c) { return _mm256_fmadd_pd(a, b, c); }
INLINE vec square_root(vec x) { return _mm256_sqrt_pd(x); }
INLINE bool any(ivec mask) { return _mm256_movemask_pd((vec)mask) != 0; }
#else
INLINE vec fused(vec a, vec b, vec c) {
#if defined(_WIN32) && defined(__x86_64__)
    /* Zig's fma() works on the bits, and can underflow without the flag. From 2^-968 up, a product
     * is a multiple of the least subnormal, and so a subnormal result is exact. */
    EACH_LANE if (a[lane] != 0 && b[lane] != 0 && fabs(a[lane] * b[lane]) < 0x1p-968)
        feraiseexcept(FE_UNDERFLOW);
#endif
    return (vec){fma(a[0], b[0], c[0]), fma(a[1], b[1], c[1])};
}
INLINE vec square_root(vec x) { return (vec){sqrt(x[0]), sqrt(x[1])}; }
INLINE bool any(ivec mask) { return (mask[0] | mask[1]) != 0; }
#endif

/* The e with 2^e <= x < 2^(e + 1), for a positive normal x. */
INLINE ivec exponent_of(vec x) { return (ivec)((uvec)x >> FRACTION_BITS) - BIAS; }

/* NaN if it is no normal double. */
INLINE vec power_of_two(ivec e) {
    return choose((e > -BIAS) & (e <= BIAS), (vec)((uvec)(e + BIAS) << FRACTION_BITS), all(NAN));
}

typedef struct {
    vec rounded, error; /* Their sum is the exact result. */
} Split;

/* TwoSum, in six operations (Knuth, The Art of Computer Programming, volume 2, section 4.2.2). */
INLINE Split two_sum(vec a, vec b) {
    vec sum = a + b, from_b = sum - a, from_a = sum - from_b;
    return (Split){sum, (a - from_a) + (b - from_b)};
}

/* The error of a product is itself a double, so one fused operation gives it (Ogita, Rump and
 * Oishi, SIAM J. Sci. Comput. 26, 2005). That fails only if it underflows, which raises the
 * processor's flag. */
INLINE Split two_product(vec a, vec b) {
    vec product = a * b;
    return (Split){product, fused(a, b, -product)};
}
