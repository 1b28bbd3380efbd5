# The bases of the hyper-systolic sum over all pairs.
format 1
include "lib/bases.ring"

# The cycles that the regular base k spends in shifts: x out, the sums back, and z's walk.
def regular_cycles(k) = (k - 1) * (cost(1, words(A)) + cost(-1, words(C))) +
  (ceil_div(p, k) - 1) * cost(-k, words(B))

if bases == "regular"
  param K in 1..p + 1 = cheapest(regular_cycles, 1 + spare_copies(words(A) + words(C)))
  const a = [1 for t in 1..K]
  const b = [-K for s in 1..ceil_div(p, K)]
else
  param a[] = searched("pairs", "a")
  param b[] = searched("pairs", "b")
end

const alpha = sums(a)
const beta = sums(b)

# The multiplicity table: offset j belongs to the pair (t, s) with t * len(beta) + s == owner[j].
const owner = meetings(alpha, beta, p)
require_complete owner, a, b
def first_to_meet(t, s) = owner[(alpha[t] - beta[s]) % p] == t * len(beta) + s
