cimport cython
from sasl_ski.reducer.stepper.graph cimport Node

cdef class Template:
    cdef readonly list leaves, cells
    cdef readonly object top

    @cython.locals(nodes=list)
    cpdef Node instantiate(self, Node root, list args, object named)
