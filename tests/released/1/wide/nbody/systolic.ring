# Gravity: bodies and their forces go half way round the ring.
#
# A holds the bodies and C gets their forces. A pair pulls both ways, so the offsets up to p / 2
# are enough. The guests' forces travel with them and then go home: 2 * (p / 2) shifts in all.
format 1
problem nbody
layout items
include "lib/gravity.ring"
include "lib/copies.ring"

phase interact
store C, 0
interact 0, C, A, C, A

if p > 1
  array guests[shape(A)], forces[shape(C)]
  shift A by 1 into guests
  store forces, 0
  for j in 1..p / 2 + 1
    if j > 1
      shift guests by 1
      shift forces by 1
    end
    interact j, C, A, forces, guests
  end

  phase backshift
  shift forces by -(p / 2)
  add_rows C, forces
end
