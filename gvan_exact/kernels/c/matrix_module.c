/* The Python side of matrices.c. Its caller has checked the processor and its mode. */

#include <Python.h>

#include <fenv.h>
#include <string.h>

#include "matrices.h"
#include "slots.h"

MatrixVariant baseline_1_3, baseline_2_3, avx2_1_3, avx2_2_3;

static MatrixVariant *const VARIANTS[][2] = {
    {baseline_1_3, baseline_2_3},
#ifdef WITH_AVX2
    {avx2_1_3, avx2_2_3},
#endif
};

/* False, with an exception, unless the array is aligned doubles along three axes. */
static bool read_matrix(PyObject *array, int flags, Py_buffer *view, Matrix *m) {
    if (PyObject_GetBuffer(array, view, flags | PyBUF_FORMAT) < 0)
        return false;
    if (view->ndim != 3 || strcmp(view->format, "d")) {
        PyErr_SetString(PyExc_ValueError, "a matrix of balls is doubles along three axes");
        return false;
    }
    ptrdiff_t steps[3];
    for (int k = 0; k < 3; k++)
        steps[k] = view->shape[k] == 1 ? 0 : view->strides[k] / (ptrdiff_t)sizeof(double);
    *m = (Matrix){view->buf,
                  (size_t)view->shape[0],
                  (size_t)view->shape[1],
                  (size_t)view->shape[2],
                  steps[0],
                  steps[1],
                  steps[2]};
    return true;
}

/* Whether the operands have the shapes that the operation will assume. */
static bool matrices_fit(const MatrixCall *call, size_t count) {
    static const size_t OPERANDS[] = {3, 1, 2, 2, 1};
    const Matrix *out = &call->result, *a = call->operands, *b = a + 1;
    bool fits = count == OPERANDS[call->operation], broadcasts = true;
    size_t planes = REAL_PLANES;
    for (const Matrix *m = a; m < a + count; m++) {
        fits &= m->planes == 1 || m->planes == REAL_PLANES || m->planes == RAW_BALL;
        planes = m->planes > planes ? m->planes : planes;
        broadcasts &= (m->rows == 1 || m->rows == out->rows) &&
                      (m->columns == 1 || m->columns == out->columns);
    }
    fits &= out->planes == (call->operation == ROUNDING ? 3 : planes);
    fits &= call->operation < RECURRENCE || planes == REAL_PLANES;
    if (call->operation == ROW_PRODUCTS)
        return fits && out->rows == b->rows && out->columns == a->rows && a->columns == b->columns;
    if (call->operation == RECURRENCE)
        return fits && a->rows == 1 && a->columns == out->columns && b->rows == 3 &&
               b->columns + 1 == out->rows;
    return fits && broadcasts;
}

static PyObject *fill(PyObject *Py_UNUSED(module), PyObject *arguments) {
    MatrixCall call = {0};
    PyObject *result, *operands;
    Py_ssize_t set, reach;
    int operation, has_tails;
    if (!PyArg_ParseTuple(arguments, "niOO!(inp)", &set, &operation, &result, &PyTuple_Type,
                          &operands, &call.format.bits, &reach, &has_tails))
        return NULL;
    call.operation = operation;
    call.format.reach = reach;
    call.has_tails = has_tails;
    Py_buffer views[1 + MOST_OPERANDS] = {{0}};
    Py_ssize_t count = PyTuple_Size(operands);
    bool is_valid = (size_t)set < sizeof VARIANTS / sizeof *VARIANTS && operation >= 0 &&
                    operation <= ROUNDING && count <= MOST_OPERANDS && call.format.bits > 1 &&
                    call.format.bits <= 53 && reach < 1023 &&
                    read_matrix(result, PyBUF_C_CONTIGUOUS | PyBUF_WRITABLE, views, &call.result);
    for (Py_ssize_t k = 0; is_valid && k < count; k++)
        is_valid = read_matrix(PyTuple_GetItem(operands, k), PyBUF_STRIDES, &views[1 + k],
                               &call.operands[k]);
    bool is_sound = false;
    if (is_valid && matrices_fit(&call, (size_t)count)) {
        PyThreadState *thread = PyEval_SaveThread();
        fenv_t saved;
        feholdexcept(&saved);
        VARIANTS[set][call.result.planes == RAW_BALL](&call);
        is_sound = !fetestexcept(FE_UNDERFLOW);
        fesetenv(&saved);
        PyEval_RestoreThread(thread);
    } else if (!PyErr_Occurred()) {
        PyErr_SetString(PyExc_ValueError, "the matrices do not fit the operation");
    }
    for (int k = 0; k <= MOST_OPERANDS; k++)
        PyBuffer_Release(&views[k]);
    return PyErr_Occurred() ? NULL : PyBool_FromLong(is_sound);
}

static PyMethodDef METHODS[] = {
    {"fill", fill, METH_VARARGS, "Fill a matrix. Returns false if its bounds are void."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef MODULE = {PyModuleDef_HEAD_INIT, .m_name = "_matrices",
                                    .m_methods = METHODS, .m_slots = SLOTS};

PyMODINIT_FUNC PyInit__matrices(void) { return PyModuleDef_Init(&MODULE); }
