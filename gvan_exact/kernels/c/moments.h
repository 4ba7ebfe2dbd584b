/* The sums of powers that a fit needs. The lanes are node sets, or the points of one. */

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

/* The sums are taken of u = (x - centre) 2^-scale[0], y 2^-scale[1] and w 2^-scale[2]. */
typedef struct {
    Ball centre;
    ivec scale[3];
} Frame;

/* Input 3 has these two flags. The second says that input 2 holds sigma, where w = 1 / sigma^2. */
enum { MAY_SHIFT, HAS_SIGMA };

INLINE bool has_option(const Group *g, size_t option) {
    return g->call->inputs[3].data[option * PARTS] != 0;
}

/* The middle of the smallest box around an input's numbers. Returns half of its longest side. */
static vec box(const Group *g, int input, Ball *middle) {
    Ball low = given(g, input, same(0)), high = low;
    vec half = all(0);
    for (size_t i = 0; i < g->n; i += g->step) {
        Ball z = given(g, input, items(g, i, g->n));
        EACH_PART {
            low.word[p][0] = -larger(-low.word[p][0], -z.word[p][0]);
            high.word[p][0] = larger(high.word[p][0], z.word[p][0]);
        }
    }
    *middle = constant(0);
    EACH_PART {
        vec a = low.word[p][0], b = high.word[p][0];
        for (int lane = 0; g->step > 1 && lane < LANES; lane++)
            a = -larger(-a, all(-a[lane])), b = larger(b, all(b[lane]));
        middle->word[p][0] = a / 2 + b / 2;
        half = larger(half, b / 2 - a / 2);
    }
    return half;
}

/* Each input is brought below 1. Unless it must stay at 0, the centre is a number of
 * few bits near the middle of the nodes, so that the sums for whole numbers stay exact. */
static Frame frame_of(const Group *g) {
    Frame frame = {constant(0), {{0}}};
    for (int input = 0; input < 3 && g->call->inputs[input].length; input++) {
        Ball middle;
        vec half = box(g, input, &middle), shift = power_of_two(excess(half)) * 0x1.8p50;
        if (input == 0 && has_option(g, MAY_SHIFT)) {
            EACH_PART frame.centre.word[p][0] = (middle.word[p][0] + shift) - shift;
            middle = difference(middle, frame.centre);
        }
        frame.scale[input] = excess(size_of(middle) + half) + 1;
    }
    return frame;
}

/* The inputs are x, y, and the weights w or nothing. The sums are of w conj(u)^j u^k, then of
 * w conj(u)^j y, then of w |y|^2. For real numbers the first depend on j + k alone, and each is
 * given once.
 *
 * They are the entries of the normal equations. For n points and d coefficients they cost O(n d),
 * or O(n d^2) if the points are complex. */
static Polynomial sums_of_powers(Group *g, Frame frame) {
    size_t n = g->n, size = g->call->order + 1;
    size_t rows = PARTS == 1 ? 2 * size - 1 : size, columns = PARTS == 1 ? 1 : size;
    size_t count = rows * columns + size + 1;
    Polynomial sums = zero_polynomial(g, count);
    Ball *block = take(g, count), *sides = block + rows * columns;
    vec factors[3];
    for (size_t k = 0; k < 3; k++)
        factors[k] = power_of_two(-frame.scale[k]);
    /* Summed in blocks, the radius grows as the square root of n and not as n. */
    size_t length = LANES * (16 + (size_t)sqrt((double)n / LANES));
    for (size_t start = 0; start < n && go_on(g, length * count); start += length) {
        memset(block, 0, count * sizeof(Ball));
        for (size_t i = start; i < least(start + length, n); i += g->step) {
            Items points = items(g, i, n), unpadded = items(g, i, SIZE_MAX);
            Ball u = scaled(difference(given(g, 0, points), frame.centre), factors[0]);
            Ball y = scaled(given(g, 1, points), factors[1]);
            Ball w =
                g->call->inputs[2].length ? scaled(given(g, 2, points), factors[2]) : constant(1);
            w = has_option(g, HAS_SIGMA) ? reciprocal(multiply(w, w)) : w;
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
            sums.c[k] = add(sums.c[k], block[k]);
    }
    for (size_t k = 0; k < count && g->step > 1; k++) {
        Ball sum = sums.c[k];
        for (int lane = 1; lane < LANES; lane++)
            sum = add(sum, lane_of(sums.c[k], lane));
        sums.c[k] = lane_of(sum, 0);
    }
    return sums;
}

/* The sums unrounded, for one set. Two more lines have the centre, and the three scales. */
static void moments(Group *g) {
    Frame frame = frame_of(g);
    Polynomial sums = sums_of_powers(g, frame);
    double *line = g->call->values;
    for (size_t k = 0; k <= sums.length; k++, line += RAW_BALL)
        write_raw(line, k < sums.length ? sums.c[k] : frame.centre);
    for (size_t k = 0; k < 3; k++)
        line[k] = (double)frame.scale[k][0];
}

/* The normal equations are solved in the powers of u, and Horner's rule moves the centre back to 0.
 * Beside the sums that costs O(d^3). */
static void fit(Group *g) {
    size_t size = g->call->order + 1, width = size + 1;
    Frame frame = frame_of(g);
    Polynomial sums = sums_of_powers(g, frame), f = zero_polynomial(g, size);
    Ball *normal = take(g, size * width), *sides = sums.c + sums.length - width;
    for (size_t j = 0; j < size; j++)
        for (size_t k = 0; k < width; k++)
            normal[j * width + k] = k < size ? sums.c[j * (PARTS == 1 ? 1 : size) + k] : sides[j];
    ivec is_regular = eliminate(g, normal, size, width);
    for (size_t j = 0; j < size; j++)
        f.c[size - 1 - j] = choose_ball(is_regular, normal[j * width + size], unknown());
    Ball shift = scaled(frame.centre, -power_of_two(-frame.scale[0]));
    for (size_t last = size - 1; last > 0; last--)
        for (size_t j = 1; j <= last; j++)
            f.c[j] = times_plus(f.c[j - 1], shift, ONE_WORD, f.c[j]);
    f.exponent = frame.scale[1];
    deliver_polynomial(g, f, frame.scale[0], 0);
}
