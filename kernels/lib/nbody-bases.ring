# The base of the hyper-systolic forces: a difference cover.
format 1
include "lib/bases.ring"

# The regular base k has k - 1 strides of 1, and then strides of k up to half the ring.
def long_strides(k) = p / 2 / k
def out_and_back(stride) = cost(stride, words(A)) + cost(-stride, words(C))
def regular_cycles(k) = (k - 1) * out_and_back(1) + long_strides(k) * out_and_back(k)

# Every stride makes a copy. Of the bases that do not fit, that with the fewest comes closest.
const room = spare_copies(words(A) + words(C))
def copies_of(k) = k - 1 + long_strides(k)
def rank(k) = copies_of(k) <= room ? regular_cycles(k) : pow(2, 62) + copies_of(k)

if bases == "regular"
  param K in 1..p + 1 = cheapest(rank, max(1, p / 2))
  const a = [1 for t in 1..K] + [K for t in 0..long_strides(K)]
else
  param a[] = searched("nbody", "a")
end

const alpha = sums(a)

# The multiplicity table: the copies t and s with t * len(alpha) + s == owner[j] are j nodes apart.
# An offset past p / 2 pairs the same nodes as one below it.
const owner = meetings(negated(alpha), negated(alpha), p / 2 + 1)
assert min(owner) >= 0, "the strides a = ", a, " miss the offsets ", missed(owner), " of the ", p,
  " nodes, and their opposites; `ringsim bases --for nbody` finds complete ones"
def host_copy(j) = owner[j] / len(alpha)
def guest_copy(j) = owner[j] % len(alpha)
