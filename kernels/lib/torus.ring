# Offers --param group=torus. Include it before the layout and the rest of the library.
#
# With it, offsets between nodes are added along the torus's own dimensions, not modulo p.
format 2
option group in ["ring", "torus"]
if max(dims) < p
  tune group in ["ring", "torus"]
end
include "lib/offsets.ring"
