cimport cython

cdef class Node:
    cdef public object tag, atom, name
    cdef public Node left, right
    cdef public bint waiting, evaluated

    cpdef Node become(self, object tag, Node left, Node right)
    cpdef Node become_indirection(self, Node target)
    cpdef Node become_atom(self, object atom)

@cython.locals(target=Node)
cpdef Node follow(Node node)
