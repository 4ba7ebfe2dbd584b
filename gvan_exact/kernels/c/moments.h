/* The sums of powers that a fit needs. Here the lanes are points, and balls go back unrounded. */

/* With |u| <= 1, smaller powers add nothing that shows, and would soon underflow. */
#define NEGLIGIBLE 0x1p-400

static void write_raw(double *raw, Ball ball) {
    EACH_PART EACH_WORD raw[p * RAW_WORDS + k] = ball.word[p][k][0];
    raw[RAW_BALL - 1] = ball.radius[0];
}

/* A ball that lies within NEGLIGIBLE of 0, but is not 0, becomes a ball of twice that radius. */
INLINE Ball floored(Ball a) {
    vec size = size_of(a) + a.radius;
    ivec is_tiny = (size < NEGLIGIBLE) & (size > 0);
    return any(is_tiny) ? choose_ball(is_tiny, (Ball){.radius = all(2 * NEGLIGIBLE)}, a) : a;
}

/* The inputs are x, y, the weights w or nothing, and a centre c with factors for x, y and w.
 * With u = x - c, the sums are of w conj(u)^j u^k, then of w conj(u)^j y, then of w |y|^2. For real
 * numbers the first depend on j + k alone, and each is given once.
 *
 * They are the entries of the normal equations. For n points and d coefficients they cost O(n d),
 * or O(n d^2) if the points are complex. */
static void moments(Group *g) {
    size_t n = g->n, size = g->call->order + 1, count = g->call->lines;
    size_t rows = PARTS == 1 ? 2 * size - 1 : size, columns = PARTS == 1 ? 1 : size;
    Ball *sums = zero_polynomial(g, count).c, *block = take(g, count),
         *sides = block + rows * columns;
    Ball centre = given(g, 3, same(0));
    vec factors[3];
    for (size_t k = 0; k < 3; k++)
        factors[k] = given(g, 3, same(k + 1)).word[0][0];
    /* Summed in blocks, the radius grows as the square root of n and not as n. */
    size_t length = LANES * (1 + (size_t)sqrt((double)n / LANES));
    for (size_t start = 0; start < n && go_on(g, length * count); start += length) {
        memset(block, 0, count * sizeof(Ball));
        for (size_t i = start; i < least(start + length, n); i += LANES) {
            Items points = items(g, i, n), unpadded = items(g, i, SIZE_MAX);
            Ball u = scaled(difference(given(g, 0, points), centre), factors[0]);
            Ball y = scaled(given(g, 1, points), factors[1]);
            Ball w =
                g->call->inputs[2].length ? scaled(given(g, 2, points), factors[2]) : constant(1);
            Ball row = choose_ball(positions(unpadded) < (int64_t)n, w, constant(0));
            Ball weighted = floored(times(row, conjugated(y), ONE_WORD));
            sides[size] = times_plus(weighted, y, ONE_WORD, sides[size]);
            for (size_t j = 0; j < rows; j++) {
                Ball power = row;
                for (size_t k = 0; k < columns; k++) {
                    block[j * columns + k] = add(block[j * columns + k], power);
                    if (k + 1 < columns)
                        power = floored(multiply(power, u));
                }
                if (j < size)
                    sides[j] = times_plus(row, y, ONE_WORD, sides[j]);
                if (j + 1 < rows)
                    row = floored(times(row, conjugated(u), TWO_WORDS));
            }
        }
        for (size_t k = 0; k < count; k++)
            sums[k] = add(sums[k], block[k]);
    }
    for (size_t k = 0; k < count; k++) {
        Ball sum = sums[k];
        for (int lane = 1; lane < LANES; lane++)
            sum = add(sum, lane_of(sums[k], lane));
        write_raw(g->call->values + k * RAW_BALL, sum);
    }
}
