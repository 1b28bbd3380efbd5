# Sums over all pairs: z takes long strides past copies of x.
#
# x (which is A) has a copy at each offset alpha[t], with partial sums of its own. z (which is B)
# walks through the offsets beta[s], and each difference of the two counts once.
# The regular base K (--param K=4) takes 2K + ceil(p / K) - 3 shifts.
format 1
problem pairs
layout items
include "lib/pairs.ring"
include "lib/copies.ring"
include "lib/pairs-bases.ring"

array copies[len(a)][shape(A)], partial[len(a)][shape(C)]
def x(t) = t == 0 ? A : copies[t - 1]
def f(t) = t == 0 ? C : partial[t - 1]

phase preshift
spread x, a

phase interact
clear f, a
for s in 0..len(beta)
  if s > 0
    shift B by b[s - 1]
  end
  for t in 0..len(alpha)
    if owner[(alpha[t] - beta[s]) % p] == t * len(beta) + s
      add_pairs f(t), x(t), B
    end
  end
end

phase backshift
collect f, a

if restore
  phase restore
  shift B by -sum(b)
end
