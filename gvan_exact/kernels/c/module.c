/* The Python side of the tier in machine words, for kernels/words.py. */

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <fenv.h>
#include <stdlib.h>
#include <string.h>

#include "passes.h"
#include "slots.h"

#ifndef __x86_64__ /* As in the Arm half of a universal build for macOS. */
#undef WITH_AVX2
#endif
#ifdef WITH_AVX2
#include <cpuid.h>
#endif

#define DECLARE(set) extern const Variant set##_1_2, set##_1_3, set##_2_2, set##_2_3
#define VARIANTS(set)                                                                              \
    {                                                                                              \
        {&set##_1_2, &set##_1_3}, { &set##_2_2, &set##_2_3 }                                       \
    }

DECLARE(baseline);
#ifdef WITH_AVX2
DECLARE(avx2);
#endif

static const struct {
    const char *name;
    const Variant *variants[2][2]; /* Real or complex; two words or three. */
} SETS[] = {
    {"baseline", VARIANTS(baseline)},
#ifdef WITH_AVX2
    {"avx2", VARIANTS(avx2)},
#endif
};

static const char *const ROUTINE_NAMES[ROUTINE_COUNT] = {
    [INVERSE] = "inverse",
    [CHEBYSHEV_INVERSE] = "chebyshev_inverse",
    [SOLVE] = "solve",
    [TRANSPOSED_SOLVE] = "transposed_solve",
    [ESP] = "esp",
    [ESP_WITHOUT_ONE] = "esp_without_one",
    [DETERMINANT] = "det",
    [INTERPOLATE] = "interpolate",
    [DERIVATIVE] = "derivative",
    [QUADRATURE] = "quadrature",
    [POWERS] = "powers",
    [FIT] = "fit",
    [FORMULA] = "formula",
    [MOMENTS] = "moments",
    [OPERATIONS] = "operations",
};

enum { ALIGNMENT = 64, MOST_BYTES = 1 << 29, OPERATION_LINES = 12, OUTPUTS = 3 };

static size_t supported_sets; /* Set at import. */

/* Zig's __builtin_cpu_supports denies everything, so the processor is asked directly. */
static bool has_avx2(void) {
#ifdef WITH_AVX2
    unsigned a, b, c, d, needed = bit_FMA | bit_AVX | bit_OSXSAVE, sse_and_avx = 6;
    if (!__get_cpuid(1, &a, &b, &c, &d) || (c & needed) != needed)
        return false;
    __asm__ volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0)); /* The registers that the OS saves. */
    return (a & sse_and_avx) == sse_and_avx && __get_cpuid_count(7, 0, &a, &b, &c, &d) &&
           (b & bit_AVX2);
#else
    return false;
#endif
}

static PyObject *self_test(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(arguments)) {
    fenv_t saved;
    bool passed = true;
    feholdexcept(&saved);
    fesetenv(FE_DFL_ENV);
    for (size_t set = 0; set < supported_sets; set++)
        for (int k = 0; k < 4; k++)
            passed &= SETS[set].variants[k / 2][k % 2]->self_test();
    fesetenv(&saved);
    PyObject *names = PyTuple_New(passed ? (Py_ssize_t)supported_sets : 0);
    for (Py_ssize_t k = 0; names && k < PyTuple_Size(names); k++) {
        PyObject *name = PyUnicode_FromString(SETS[k].name);
        if (!name || PyTuple_SetItem(names, k, name) < 0)
            Py_CLEAR(names);
    }
    return names;
}

typedef struct {
    Call call; /* First, so that a pointer to it is one to the whole. */
    PyThreadState *thread;
} ReleasedCall;

/* A signal handler is Python code, which may change the mode or clear the flags. */
static void poll_signals(Call *call) {
    ReleasedCall *released = (ReleasedCall *)call;
    fenv_t ours;
    fegetenv(&ours);
    PyEval_RestoreThread(released->thread);
    call->is_stopped = call->is_stopped || PyErr_CheckSignals() < 0;
    released->thread = PyEval_SaveThread();
    fesetenv(&ours);
    call->work = 0;
}

/* Whether each step reads only what is there, and writes only into the table. */
static bool has_sound_steps(const Call *call, size_t constants) {
    bool is_sound = true;
    for (size_t k = 0; k < call->step_count; k++) {
        Step s = call->steps[k];
        is_sound &= s.operation == LOAD        ? s.a < call->inputs[0].length
                    : s.operation == CONSTANT  ? s.a < constants
                    : s.operation == ELIMINATE ? s.a <= s.b && (size_t)s.a * s.b <= k
                    : s.operation == DELIVER   ? s.a < k && s.b < call->lines && s.c < call->width
                                               : s.a < k && s.b < k && s.c < k;
    }
    return is_sound;
}

/* Whether the inputs and the table have the sizes that the routine will assume. */
static bool has_right_sizes(const Call *call, size_t parts) {
    size_t n = call->inputs[0].length, second = call->inputs[1].length,
           third = call->inputs[2].length;
    size_t lines = call->lines, width = call->width, size = call->order + 1;
    bool has_points = second == n && (third == n || third == 0) && call->inputs[3].length == 2;
    switch (call->routine) {
    case INVERSE:
    case CHEBYSHEV_INVERSE:
        return lines == n && width == n && (second == 0 || second == 2);
    case SOLVE:
        return width == n && second == n * lines;
    case TRANSPOSED_SOLVE:
        return lines == n && second == n * width;
    case ESP:
    case DETERMINANT:
        return lines == 1;
    case ESP_WITHOUT_ONE:
    case POWERS:
        return lines == n;
    case INTERPOLATE:
        return second == n * width && third == lines;
    case DERIVATIVE:
        return lines == n && second == width && call->order < n;
    case QUADRATURE:
        return lines == n && second == 1 && third == width;
    case MOMENTS:
        return has_points && width == RAW_BALL &&
               lines == (parts == 1 ? 2 * size - 1 : size * size) + size + 3;
    case FIT:
        return has_points && lines == 1 && width == size;
    case FORMULA:
        return has_sound_steps(call, second * parts / RAW_BALL);
    default:
        return n * parts == 3 * RAW_BALL + 1 && lines == OPERATION_LINES && width == RAW_BALL;
    }
}

/* Without the GIL. `words` is 0 for a table that is to be rounded. */
static size_t work(const Variant *const *by_words, Call *call, size_t parts, size_t sets,
                   int words) {
    size_t left = sets * call->lines * call->width * parts;
    size_t bytes = balls_needed(call) * by_words[1]->ball_bytes;
    char *block = bytes < MOST_BYTES ? malloc(bytes + ALIGNMENT) : NULL;
    fenv_t saved;
    feholdexcept(&saved);
    if (block && is_standard_mode()) {
        void *memory = block + ALIGNMENT - (uintptr_t)block % ALIGNMENT;
        if (!words)
            left = decide_sets(by_words, call, parts, sets, memory);
        else if (run_soundly(by_words[words - 2], call, 0, 1, memory))
            left = 0;
    }
    fesetenv(&saved);
    free(block);
    return left;
}

static PyObject *run(PyObject *Py_UNUSED(module), PyObject *arguments) {
    ReleasedCall released = {.call.poll = poll_signals};
    Call *call = &released.call;
    const char *name, *steps;
    PyObject *inputs, *outputs[OUTPUTS], *result = NULL;
    Py_ssize_t set, parts, sets, lines, width, order, reach, step_bytes;
    int words, by_columns;
    if (!PyArg_ParseTuple(arguments, "nsiO!ny#(nnnn)p(in)OOO", &set, &name, &words, &PyTuple_Type,
                          &inputs, &order, &steps, &step_bytes, &sets, &lines, &width, &parts,
                          &by_columns, &call->format.bits, &reach, &outputs[0], &outputs[1],
                          &outputs[2]))
        return NULL;
    while (call->routine < ROUTINE_COUNT && strcmp(name, ROUTINE_NAMES[call->routine]))
        call->routine++;
    bool is_raw = call->routine >= MOMENTS;
    Py_ssize_t count = PyTuple_Size(inputs);
    bool is_valid = call->routine < ROUTINE_COUNT && (size_t)set < supported_sets &&
                    count <= MOST_INPUTS && (parts == 1 || parts == 2) && sets > 0 && lines > 0 &&
                    width > 0 && order >= 0 && call->format.bits > 1 && call->format.bits <= 53 &&
                    reach < 1023 && (is_raw ? words == 2 || words == 3 : words == 0);
    Py_buffer views[MOST_INPUTS + OUTPUTS] = {{0}}, *out = views + MOST_INPUTS;
    for (Py_ssize_t k = 0; is_valid && k < count; k++) {
        is_valid = PyObject_GetBuffer(PyTuple_GetItem(inputs, k), &views[k], PyBUF_ND) == 0;
        bool is_shared = views[k].ndim < 2;
        size_t length =
            (size_t)(views[k].len / (is_shared ? parts : sets * parts)) / sizeof(double);
        call->inputs[k] = (Input){views[k].buf, length, is_shared ? 0 : length};
    }
    for (int k = 0; is_valid && k < OUTPUTS; k++) { /* The values, their tails, and the status. */
        Py_ssize_t bytes = sets * lines * width * (is_raw ? 1 : parts) * (k == 2 ? 1 : 8);
        if (k != 1 || outputs[k] != Py_None)
            is_valid =
                PyObject_GetBuffer(outputs[k], &out[k], PyBUF_WRITABLE) == 0 && out[k].len == bytes;
    }
    call->values = out[0].buf;
    call->tails = out[1].buf;
    call->status = out[2].buf;
    call->order = (size_t)order;
    call->steps = (const void *)steps;
    call->step_count = (size_t)step_bytes / sizeof(Step);
    call->format.reach = reach;
    call->lines = (size_t)lines;
    call->width = (size_t)width;
    call->line_stride = by_columns ? 1 : call->width;
    call->column_stride = by_columns ? call->lines : 1;
    if (is_valid && call->inputs[0].length && has_right_sizes(call, (size_t)parts)) {
        released.thread = PyEval_SaveThread();
        size_t left = work(SETS[set].variants[parts - 1], call, (size_t)parts, (size_t)sets, words);
        PyEval_RestoreThread(released.thread);
        result = call->is_stopped ? NULL
                                  : Py_BuildValue("nN", (Py_ssize_t)left,
                                                  PyBool_FromLong(call->is_out_of_range));
    } else if (!PyErr_Occurred()) {
        PyErr_Format(PyExc_ValueError, "the arguments do not fit the routine %s", name);
    }
    for (int k = 0; k < MOST_INPUTS + OUTPUTS; k++)
        PyBuffer_Release(&views[k]);
    return result;
}

static PyObject *add_exact_powers(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer x, y, w, sums;
    Py_ssize_t count;
    if (!PyArg_ParseTuple(arguments, "y*y*y*nw*", &x, &y, &w, &count, &sums))
        return NULL;
    bool is_valid = y.len == x.len && w.len == x.len && count > 0 &&
                    count <= 2 * MOST_EXACT_DEGREE + 1 &&
                    sums.len == 2 * count * (count + 2) * FACTOR_LIMBS * 8;
    if (is_valid)
        add_powers(x.buf, y.buf, w.buf, (size_t)x.len / sizeof(double), (size_t)count, sums.buf);
    PyBuffer_Release(&x), PyBuffer_Release(&y), PyBuffer_Release(&w), PyBuffer_Release(&sums);
    return is_valid ? Py_NewRef(Py_None)
                    : PyErr_Format(PyExc_ValueError, "the arguments do not fit add_powers");
}

static PyMethodDef METHODS[] = {
    {"self_test", self_test, METH_NOARGS, "The usable instruction sets; none if a test fails."},
    {"run", run, METH_VARARGS,
     "Fill a table. Returns the count of open slots, and `is_out_of_range`."},
    {"add_powers", add_exact_powers, METH_VARARGS, "Add w y x^k to exact sums, for each k."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef MODULE = {PyModuleDef_HEAD_INIT, .m_name = "_words", .m_methods = METHODS,
                                    .m_slots = SLOTS};

PyMODINIT_FUNC PyInit__words(void) {
    supported_sets = has_avx2() ? 2 : 1;
    return PyModuleDef_Init(&MODULE);
}
