# The whole hyper-systolic product under --transpose, in as many shifts.
#
# A kernel that has only the plain product can include this in its place.
format 1
include "lib/hyper-copies.ring"

phase transpose
flip_blocks flipped

if transpose == "b"
  phase preshift
  shift_slots -1
end

for band in 0..bands
  phase preshift
  make_copies band

  phase multiply
  for t in 0..len(alpha)
    if t > 0
      shift_band walker, band, a[t - 1]
    end
    for s in 0..len(beta)
      let j = (alpha[t] + beta[s]) % p
      if owner[j] == t * len(beta) + s
        if transpose == "a"
          multiply_at C[j], l => rows(A, band, l - j), l => copy(s, band, l), band == 0
        else
          multiply_bt l => rows(C, band, l), l => copy(s, band, l + slot(j)), B[slot(j)], j == 0
        end
      end
    end
  end
end

if transpose == "a"
  phase backshift
  shift_slots 1
end

if restore
  phase restore
  if transpose == "a"
    shift A by -sum(a)
  else
    shift_slots 1
  end
  flip_blocks flipped
end
