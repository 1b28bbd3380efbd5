# Matrix times vector: a vector goes round the ring, in p - 1 shifts.
#
# Node i holds piece i of x (which is B) and of y (which is C), and entry [l + i, i] of A in slot l.
format 1
problem matvec
layout skew
include "lib/vectors.ring"

phase multiply
store C, 0
if transpose == "none"
  # A[l] * x belongs to piece i + l of y, so y travels, and is home after the last step.
  for l in 1..p + 1
    if l > 1
      shift C by 1
    end
    multiply_vector C, A[l % p], B
  end
else
  # transpose(A[l]) needs piece i + l of x, so x travels.
  for l in 0..p
    if l > 0
      shift B by 1
    end
    multiply_vector C, A[l], B
  end
  if restore
    phase restore
    shift B by 1
  end
end
