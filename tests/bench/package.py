"""Prints the seconds that the Python package takes for a product: package.py A.npy B.npy."""

import sys
import timeit

import numpy
import ringsim

a, b = map(numpy.load, sys.argv[1:])
print(min(timeit.repeat(lambda: ringsim.run("hyper-systolic", a=a, b=b, threads=1),
                        number=1, repeat=2)))
