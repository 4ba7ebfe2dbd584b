/* What the lanes of a vector work on: a node set each, or the nodes or points of one set.
 *
 * A routine loops `for (i = 0; i < count; i += g->step)` over `items(g, i, count)`, and so serves
 * both. With one set, each element of an array holds the same ball in every lane. */

#include <assert.h>

#include "rounding.h"

enum { WORK_BETWEEN_POLLS = 1 << 19 }; /* Products of balls: well under a second. */

typedef struct {
    Call *call;
    size_t n, step, set[LANES];
    Ball *x; /* The nodes, times 2^-scale. */
    ivec scale;
    Ball *unused, *end;
} Group;

typedef struct {
    size_t at[LANES];
    bool is_shared;
} Items;

INLINE size_t least(size_t a, size_t b) { return a < b ? a : b; }

INLINE Items same(size_t index) {
    Items chosen = {.is_shared = true};
    EACH_LANE chosen.at[lane] = index;
    return chosen;
}

/* Lanes past the end repeat the last item. */
INLINE Items items(const Group *g, size_t first, size_t count) {
    Items chosen = {.is_shared = g->step == 1};
    EACH_LANE chosen.at[lane] = chosen.is_shared ? first : least(first + (size_t)lane, count - 1);
    return chosen;
}

INLINE ivec positions(Items chosen) {
    ivec at;
    EACH_LANE at[lane] = (int64_t)chosen.at[lane];
    return at;
}

/* Memory is a stack: to free, put back an earlier `g->unused`. */
INLINE Ball *take(Group *g, size_t balls) {
    Ball *taken = g->unused;
    g->unused += balls;
    assert(g->unused <= g->end);
    return taken;
}

INLINE Wide *take_wide(Group *g, size_t count) { return (Wide *)take(g, 2 * count); }

/* False once the user has interrupted the call, whose results are then discarded. */
INLINE bool go_on(const Group *g, size_t work) {
    Call *call = g->call;
    if ((call->work += work) > WORK_BETWEEN_POLLS)
        call->poll(call);
    return !call->is_stopped;
}

INLINE void copy_lane(Ball *to, int lane, const Ball *from, int source) {
    EACH_PART EACH_WORD to->word[p][k][lane] = from->word[p][k][source];
    to->radius[lane] = from->radius[source];
}

static Ball pick(const Ball *array, Items chosen) {
    Ball ball = array[chosen.at[0]];
    for (int lane = 1; lane < LANES && !chosen.is_shared; lane++)
        copy_lane(&ball, lane, &array[chosen.at[lane]], lane);
    return ball;
}

static Ball lane_of(Ball ball, int lane) {
    EACH_PART EACH_WORD ball.word[p][k] = all(ball.word[p][k][lane]);
    ball.radius = all(ball.radius[lane]);
    return ball;
}

INLINE void put(Ball *array, Items chosen, Ball ball) {
    if (chosen.is_shared)
        array[chosen.at[0]] = ball;
    for (int lane = 0; lane < LANES && !chosen.is_shared; lane++)
        array[chosen.at[lane]] = lane_of(ball, lane);
}

INLINE void put_wide(Wide *array, Items chosen, Wide wide) {
    if (chosen.is_shared)
        array[chosen.at[0]] = wide;
    for (int lane = 0; lane < LANES && !chosen.is_shared; lane++)
        array[chosen.at[lane]] = (Wide){lane_of(wide.ball, lane), (ivec){0} + wide.exponent[lane]};
}

/* Numbers of an input, as balls of ONE_WORD. */
INLINE Ball given(const Group *g, int input, Items chosen) {
    Input from = g->call->inputs[input];
    Ball ball = constant(0);
    EACH_PART EACH_LANE {
        size_t place = g->set[lane] * from.stride + chosen.at[lane];
        ball.word[p][0][lane] = from.data[place * PARTS + (size_t)p];
    }
    return ball;
}

/* The same for points, in the scale of the nodes. */
INLINE Ball given_points(const Group *g, int input, Items chosen) {
    return scaled(given(g, input, chosen), power_of_two(-g->scale));
}

/* A ball from Python. The words that this variant lacks go into its radius. */
static Ball read_raw(const double *raw) {
    Ball ball = {.radius = all(raw[RAW_BALL - 1])};
    EACH_PART {
        EACH_WORD ball.word[p][k] = all(raw[p * RAW_WORDS + k]);
        for (int k = WORDS; k < RAW_WORDS; k++)
            ball.radius = (ball.radius + fabs(raw[p * RAW_WORDS + k])) * INFLATION;
    }
    return ball;
}

INLINE size_t slot_of(const Group *g, int lane, size_t line, size_t column) {
    const Call *call = g->call;
    size_t entry = line * call->line_stride + column * call->column_stride;
    return (g->set[lane] * call->lines * call->width + entry) * PARTS;
}

/* Whether an earlier pass, with fewer words, has left nothing to do. */
static bool is_settled(const Group *g, Items lines, Items columns) {
    bool settled = true;
    EACH_LANE {
        const uint8_t *status =
            g->call->status + slot_of(g, lane, lines.at[lane], columns.at[lane]);
        EACH_PART settled &= status[p] == SETTLED;
    }
    return settled;
}

/* Stores ball * 2^exponent in the table, where its rounding is decided. */
static void deliver(const Group *g, Items lines, Items columns, Ball ball, ivec exponent) {
    double *values = g->call->values, *tails = g->call->tails;
    uint8_t *status = g->call->status;
    size_t slots[LANES];
    EACH_LANE slots[lane] = slot_of(g, lane, lines.at[lane], columns.at[lane]);
    EACH_PART {
        Rounded part = rounded_part(ball, p, exponent, g->call->format, tails != NULL);
        g->call->is_out_of_range |= part.is_out_of_range;
        EACH_LANE {
            size_t slot = slots[lane] + (size_t)p;
            if (status[slot] == SETTLED)
                continue;
            status[slot] = (uint8_t)part.status[lane];
            values[slot] = part.value[lane];
            if (tails)
                tails[slot] = part.tail[lane];
        }
    }
}
