/* What matrix_module.c hands to matrices.c. */

#include "call.h"

/* A matrix of balls has a plane of doubles for each of three words, one for the radius, and then
 * one for each imaginary word. Planes that it lacks are 0. A step of 0 repeats a row or a column.
 */
enum { REAL_PLANES = RAW_WORDS + 1, MOST_OPERANDS = 3 };

typedef struct {
    double *data;
    size_t planes, rows, columns;
    ptrdiff_t plane_step, row_step, column_step;
} Matrix;

typedef struct {
    enum { MULTIPLY_ADD, RECIPROCAL, ROW_PRODUCTS, RECURRENCE, ROUNDING } operation;
    Matrix result, operands[MOST_OPERANDS];
    Format format;
    bool has_tails;
} MatrixCall;

typedef void MatrixVariant(const MatrixCall *call);
