/* Small dense systems, one in each lane. */

/* Gaussian elimination with partial pivoting (Golub and Van Loan, chapter 3), in place, on n rows
 * of `width` balls. The diagonal is left with the pivots, whose product is the determinant, and the
 * columns past the first n with their solutions. Each lane picks its own pivots. Returns the lanes
 * in which no pivot holds 0. It costs O(n^2 width). */
static ivec eliminate(Group *g, Ball *matrix, size_t n, size_t width) {
    ivec is_regular = ~(ivec){0};
    for (size_t k = 0; k < n && go_on(g, n * width); k++) {
        Ball *top = matrix + k * width, *end = matrix + n * width;
        for (Ball *row = top + width; row < end; row += width) {
            ivec swaps = size_of(row[k]) > size_of(top[k]);
            for (size_t j = k; any(swaps) && j < width; j++) {
                Ball lowered = negated(top[j]); /* The sign keeps the determinant. */
                top[j] = choose_ball(swaps, row[j], top[j]);
                row[j] = choose_ball(swaps, lowered, row[j]);
            }
        }
        Ball inverse = reciprocal(top[k]);
        is_regular &= inverse.radius <= DBL_MAX;
        for (size_t j = k + 1; j < width; j++) {
            top[j] = multiply(top[j], inverse);
            for (Ball *row = top + width; row < end; row += width)
                row[j] = multiply_add(negated(row[k]), top[j], row[j]);
        }
    }
    for (size_t k = n; k-- > 0 && go_on(g, n * width);)
        for (Ball *row = matrix; row < matrix + k * width; row += width)
            for (size_t j = n; j < width; j++)
                row[j] = multiply_add(negated(row[k]), matrix[k * width + j], row[j]);
    return is_regular;
}
