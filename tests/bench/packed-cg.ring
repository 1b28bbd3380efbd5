# The built-in kernel does the work; only the check differs.
format 2
problem "packed-cg.problem"
layout boxes 1, p, 1
call "cg/boxes" B, X with px = 1, py = p, size = [size_n, size_n, 1]
