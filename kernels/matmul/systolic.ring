# Systolic product: A goes once round the ring, in p - 1 shifts.
#
# Slot l of node i holds entry [l + i, i] of its matrix. After j shifts node i has column i + j
# of A, which is the column that its B[j] multiplies. Every node uses the same slot numbers.
format 2
problem matmul
include "lib/torus.ring"
include "lib/overlap.ring"
if on_torus
  layout torus_skew
else
  layout skew
end
include "lib/blocks.ring"

if transpose == "none" and not on_torus and overlap == "no"
  phase multiply
  for j in 0..p
    if j > 0
      shift A by 1
    end
    # C[l] += A[l - j] * B[j] for every slot l. The first step starts the sums.
    multiply p, l => C[l], l => A[(l - j) % p], l => B[j], j == 0
  end

  if restore
    phase restore
    shift A by 1
  end
else if transpose == "none" and overlap == "no"
  # The same along the torus's dimensions. A takes a tour of single steps.
  phase multiply
  for step in 0..p
    if step > 0
      shift A by tour_stride(step) within dims
    end
    let j = tour_stop(step)
    multiply p, l => C[l], l => A[minus(l, j, dims)], l => B[j], step == 0
  end

  if restore
    phase restore
    shift A by way_home within dims
  end
else if transpose == "none"
  # A goes to and fro between two buffers. It may be read while it is sent.
  array spare[shape(A)]
  def buffer(step) = step % 2 == 0 ? A : spare

  phase multiply
  for step in 0..p
    if step < p - 1
      start shift buffer(step) by tour_stride(step + 1) within axes into buffer(step + 1)
    end
    let j = tour_stop(step)
    multiply p, l => C[l], l => buffer(step)[minus(l, j, axes)], l => B[j], step == 0
    wait
  end

  if restore
    phase restore
    shift buffer(p - 1) by way_home within axes into A
  end
else
  include "lib/systolic-transpose.ring"
end
