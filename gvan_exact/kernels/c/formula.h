/* A job's formula, from the steps that kernels/recording.py wrote down. The lanes are node sets. */

/* Input 0 has each set's numbers, and input 1 the constants as raw balls. Step k leaves its result
 * in r[k]. A set gets no result if any of its divisors holds 0, since the formula may then not be
 * the one for that set. */
static void formula(Group *g) {
    const Call *call = g->call;
    Ball *r = take(g, call->step_count);
    ivec is_regular = ~(ivec){0};
    for (size_t k = 0; k < call->step_count && go_on(g, 1); k++) {
        Step step = call->steps[k];
        size_t a = step.a, b = step.b, c = step.c;
        switch ((Operation)step.operation) {
        case LOAD:
            r[k] = given(g, 0, same(a));
            break;
        case CONSTANT:
            r[k] = read_raw(call->inputs[1].data + a * RAW_BALL);
            break;
        case COPY:
            r[k] = r[a];
            break;
        case NEGATE:
            r[k] = negated(r[a]);
            break;
        case ADD:
            r[k] = add(r[a], r[b]);
            break;
        case SUBTRACT:
            r[k] = add(r[a], negated(r[b]));
            break;
        case MULTIPLY:
            r[k] = multiply(r[a], r[b]);
            break;
        case INVERT:
            r[k] = reciprocal(r[a]);
            is_regular &= r[k].radius <= DBL_MAX;
            break;
        case DIVIDE: /* The second pass is the one to spend time on exact zeros. */
            r[k] = WORDS == 2 ? multiply(r[a], r[c]) : divided(r[a], r[b], r[c]);
            break;
        case ELIMINATE:
            is_regular &= eliminate(g, r + k - a * b, a, b);
            break;
        case DELIVER:
            deliver(g, same(b), same(c), choose_ball(is_regular, r[a], unknown()), (ivec){0});
        }
    }
}
