# Hyper-systolic product: A takes long strides past copies of C.
#
# The systolic product needs A at each offset j. Here j = alpha[t] + beta[s]: A walks through the
# offsets alpha, and the products are formed beta[s] nodes away from home, in copy s of C.
# The regular base K (--param K=4) takes K + ceil(p / K) - 1 shifts.
format 1
problem matmul
layout skew
include "lib/blocks.ring"
include "lib/matmul-bases.ring"

if transpose == "none"
  # Only the rows being worked off need copies. Copy 0 is C itself.
  array copies[len(beta) - 1][p][batch][shape(C[0][0])]

  macro preshift direction
    exchange
      for j in 0..p
        shift B[j] by -direction * beta[owner[j] % len(beta)]
      end
    end
  end

  phase preshift
  preshift 1

  for band in 0..bands
    def rows(X, l) = X[l][band * batch..(band + 1) * batch]
    def c(s, l) = s == 0 ? rows(C, l) : copies[s - 1][l]

    phase multiply
    for t in 0..len(alpha)
      if t > 0
        shift_band A, band, a[t - 1]
      end
      for s in 0..len(beta)
        let j = (alpha[t] + beta[s]) % p
        if owner[j] == t * len(beta) + s
          multiply p, l => c(s, l), l => rows(A, (l - j) % p), l => B[j], t == 0
        end
      end
    end

    phase backshift
    for done in 1..len(beta)
      let s = len(beta) - done
      shift copies[s - 1] by beta[s] - beta[s - 1]
      accumulate p, l => c(s - 1, l), l => copies[s - 1][l]
    end
  end

  if restore
    phase restore
    shift A by -sum(a)
    preshift -1
  end
else
  include "lib/hyper-transpose.ring"
end
