/* What module.c hands to a routine. routines.c is compiled once for each instruction set, number of
 * words, and kind of number, and each copy is one `Variant`. */
#ifndef CALL_H
#define CALL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    INVERSE,
    CHEBYSHEV_INVERSE,
    SOLVE,
    TRANSPOSED_SOLVE,
    ESP,
    ESP_WITHOUT_ONE,
    DETERMINANT,
    INTERPOLATE,
    DERIVATIVE,
    QUADRATURE,
    POWERS,
    FIT,
    FORMULA,
    MOMENTS,
    OPERATIONS,
    ROUTINE_COUNT
} Routine;

/* What is known of a real or imaginary part, as in proof/result_type.py. */
enum { OPEN, SETTLED, HOLDS_ZERO };

/* A ball for Python: three real words, three imaginary ones, and the radius. */
enum { RAW_WORDS = 3, RAW_BALL = 2 * RAW_WORDS + 1, MOST_INPUTS = 4 };

typedef struct {
    int bits;
    int64_t reach; /* The normal floats run from 2^-reach to below 2^(reach + 2). */
} Format;

typedef struct {
    const double *data; /* Set after set. A complex number is two doubles. */
    size_t length;      /* The numbers in one set. */
    size_t stride;      /* The same, or 0 if all the sets share them. */
} Input;

/* As in kernels/recording.py, which says what the operands are. */
typedef enum {
    LOAD,
    CONSTANT,
    COPY,
    NEGATE,
    ADD,
    SUBTRACT,
    MULTIPLY,
    INVERT,
    DIVIDE,
    ELIMINATE,
    DELIVER
} Operation;

typedef struct {
    uint32_t operation, a, b, c;
} Step;

typedef struct Call {
    Routine routine;
    Input inputs[MOST_INPUTS]; /* The nodes come first. */
    size_t order;              /* Of a derivative; a fit's degree; or the routine's one flag. */
    const Step *steps;         /* Of a formula. */
    size_t step_count;
    Format format;
    /* Each set has a table of lines x width entries. The strides count entries. */
    size_t lines, width, line_stride, column_stride;
    double *values, *tails; /* `tails` is NULL unless 100 bits are wanted. */
    uint8_t *status;
    bool is_out_of_range; /* Whether a value may have overflowed, or rounded to 0. */
    size_t work;          /* Since `poll` last ran. */
    bool is_stopped;
    void (*poll)(struct Call *); /* Sets `is_stopped` on Ctrl-C. */
} Call;

typedef struct {
    size_t lanes, ball_bytes;
    bool (*self_test)(void);
    /* `count` is 1, or `lanes`. `memory` has room for `balls_needed`, and is aligned. */
    void (*run)(Call *call, size_t first_set, size_t count, void *memory);
} Variant;

static inline size_t balls_needed(const Call *call) {
    size_t n = call->inputs[0].length, terms = call->order + 1;
    if (call->routine == MOMENTS || call->routine == FIT)
        return 3 * (terms + 2) * (terms + 2);
    if (call->routine == POWERS || call->routine == FORMULA)
        return call->step_count + 1;
    /* A product tree of quadratic factors holds under 8n coefficients at once, and a few more on
     * each of its levels. The rest is a few arrays of n, some with exponents. */
    return (20 + (call->routine == DERIVATIVE ? terms : 0)) * (n + 2) + 256;
}

bool symmetric_sum_is_zero(const double *x, size_t n, size_t omitted, double z, size_t degree);

/* Each factor of an exact sum's terms takes up to this many limbs, in units of 2^-1074. */
enum { FACTOR_LIMBS = 33, MOST_EXACT_DEGREE = 64 };
void add_powers(const double *x, const double *y, const double *w, size_t n, size_t count,
                uint64_t *sums);

#endif
