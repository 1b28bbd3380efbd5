# Offsets between nodes: modulo p, or in the group that the kernel has chosen with lib/torus.ring.
#
# `shift X by s within axes` and plus(x, y, axes) work in either.
#
# Four functions make a regular base in a group G. On the 8x4x4 torus, with G = dims:
#   tour(8, G)        7 strides of 1. They visit 8 nodes, each next to the one before: a row.
#   leaps(8, G)       15 strides of 32 or 8. They carry that row over the whole machine.
#   half_leaps(8, G)  the first 11 of those. Of any two opposite nodes, they reach at least one.
#   boxes(G)          1, 2, 3, 4, 8, 16, ...: the tours worth trying. Those of 5 to 7 nodes are left
#                     out, since they need as many leaps as that of 4.
format 2
option group in ["ring"]

const on_torus = group == "torus" and max(dims) < p
const axes = on_torus ? dims : [p]

# The offsets that a walk reaches, and the last of them.
def offsets_of(strides) = on_torus ? sums(strides, axes) : sums(strides)
def end_of(strides) = offsets_of(strides)[len(strides)]

# The tour visits every node, and each of its strides is a single step. Its stop j is at the
# offset tour_stop(j). On the ring that is j.
const torus_strides = on_torus ? tour(p, axes) : []
const torus_stops = sums(torus_strides, axes)
def tour_stride(j) = on_torus ? torus_strides[j - 1] : 1
def tour_stop(j) = on_torus ? torus_stops[j] : j
const way_home = on_torus ? -torus_stops[p - 1] : 1

# For what must end the tour at home: where its stop j is, as seen from the last.
def homeward_stop(j) = minus(tour_stop(j), tour_stop(p - 1), axes)
