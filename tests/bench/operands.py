"""Saves a normally distributed matrix, as a user would have one: operands.py FILE SIZE TYPE SEED.

It is a program of its own because a child's peak memory starts from that of its parent.
"""

import sys

import numpy

path, size, number_type, seed = sys.argv[1], int(sys.argv[2]), sys.argv[3], int(sys.argv[4])
values = numpy.random.default_rng(seed).standard_normal((size, size, 2), numpy.float32)
matrix = values[..., 0] if number_type == "real" else values.view(numpy.complex64)
numpy.save(path, matrix.reshape(size, size))
