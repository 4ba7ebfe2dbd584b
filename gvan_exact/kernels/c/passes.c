/* The passes over a call's node sets: in two words where that may do, then in three. */

#include <fenv.h>
#include <float.h>
#include <math.h>
#include <string.h>

#include "passes.h"

enum { SHORT = 12 }; /* Up to this many nodes, coefficients seldom cancel enough to need three. */

/* Whether the processor rounds to nearest and keeps subnormals. Threads run this side by side, so
 * nothing in it is static. */
bool is_standard_mode(void) {
    volatile double one = 1, small = 0x1p-60, least_normal = DBL_MIN, half = least_normal / 2;
    return one + small == one - small && half * 2 == DBL_MIN;
}

static bool is_finite(const Call *call, size_t parts, size_t first, size_t count) {
    bool finite = true;
    for (const Input *input = call->inputs; input < call->inputs + MOST_INPUTS; input++) {
        size_t start = first * input->stride * parts;
        size_t stop = ((first + count - 1) * input->stride + input->length) * parts;
        for (size_t k = start; k < stop; k++)
            finite &= fabs(input->data[k]) <= DBL_MAX;
    }
    return finite;
}

/* Whether the entry is a multiple of a symmetric sum of real nodes that is exactly 0. */
static bool is_zero(const Call *call, size_t set, size_t line, size_t column) {
    size_t n = call->inputs[0].length;
    const double *x = call->inputs[0].data + set * call->inputs[0].stride;
    switch (call->routine) {
    case INVERSE:
        return !call->inputs[1].length && symmetric_sum_is_zero(x, n, line, 0, n - 1 - column);
    case ESP:
        return symmetric_sum_is_zero(x, n, n, 0, column);
    case ESP_WITHOUT_ONE:
        return symmetric_sum_is_zero(x, n, line, 0, column);
    case DERIVATIVE: {
        double z = call->inputs[1].data[set * call->inputs[1].stride + column];
        return symmetric_sum_is_zero(x, n, line, z, n - 1 - call->order);
    }
    default:
        return false;
    }
}

/* Settles the zeros that it can. Returns how many slots of the set are left. */
static size_t review(Call *call, size_t parts, size_t set) {
    size_t slots = call->lines * call->width * parts, left = 0;
    uint8_t *status = call->status + set * slots;
    for (size_t k = 0; k < slots; k++)
        left += status[k] != SETTLED;
    for (size_t line = 0; parts == 1 && left && line < call->lines && !call->is_stopped; line++) {
        for (size_t column = 0; column < call->width; column++) {
            uint8_t *slot = status + line * call->line_stride + column * call->column_stride;
            if (*slot == HOLDS_ZERO && is_zero(call, set, line, column)) {
                *slot = SETTLED;
                left--;
            }
        }
    }
    return left;
}

/* False if something underflowed, which voids the error bounds. */
bool run_soundly(const Variant *variant, Call *call, size_t first, size_t count, void *memory) {
    variant->run(call, first, count, memory);
    if (!fetestexcept(FE_UNDERFLOW))
        return true;
    feclearexcept(FE_UNDERFLOW);
    return false;
}

static bool two_may_do(const Call *call) {
    switch (call->routine) {
    case INTERPOLATE:
    case DERIVATIVE:
    case DETERMINANT:
    case POWERS:
    case FORMULA:
        return true;
    case FIT: /* The normal equations lose about five bits a degree. */
        return call->order <= 8;
    default:
        return call->inputs[0].length <= SHORT;
    }
}

static size_t decide_group(const Variant *const *by_words, Call *call, size_t parts, size_t first,
                           size_t count, void *memory) {
    size_t size = call->lines * call->width * parts, start = first * size, left = count * size;
    bool is_sound = is_finite(call, parts, first, count);
    int pass = call->tails || !two_may_do(call);
    for (; is_sound && pass < 2 && left && !call->is_stopped; pass++) {
        is_sound = run_soundly(by_words[pass], call, first, count, memory);
        left = 0;
        for (size_t set = first; is_sound && set < first + count; set++)
            left += review(call, parts, set);
    }
    if (is_sound)
        return left;
    memset(call->status + start, OPEN, count * size);
    memset(call->values + start, 0, count * size * sizeof(double));
    if (call->tails)
        memset(call->tails + start, 0, count * size * sizeof(double));
    left = count == 1 ? size : 0; /* One set may have spoilt the pass for its neighbours. */
    for (size_t set = first; count > 1 && set < first + count; set++)
        left += decide_group(by_words, call, parts, set, 1, memory);
    return left;
}

size_t decide_sets(const Variant *const *by_words, Call *call, size_t parts, size_t sets,
                   void *memory) {
    size_t left = 0, lanes = by_words[0]->lanes;
    for (size_t first = 0, count; first < sets && !call->is_stopped; first += count) {
        count = sets - first >= lanes ? lanes : 1;
        left += decide_group(by_words, call, parts, first, count, memory);
    }
    return left;
}
