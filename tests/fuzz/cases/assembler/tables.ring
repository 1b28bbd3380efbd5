format 2
param h = 1.0 / p
param w[] = [0.25, 0.5, 1]
const n = 4 * dims[0]
def angle(j) = -2 * pi * j / n
table W[k in 0..3][part in 0..2] = part == 0 ? cos(angle(node * k)) : sin(angle(node * k))
table up[s in 0..2][v in w] = node / pow(2, s) % 2 ? abs(v) : -min(sqrt(v), exp(h * node))
array X[floor(2.5) + round(h) + ceil(log2(n))]
reg x[2], y[2]
for i in 0..3
  let twice = i + i
  load x, W[i]
  set y, i == 0 ? inf : -w[i]
  min x, x, y
  max y, x, 0
  store X[twice..2 * i + 2], x
end
unroll v in [2 * u % 0.75 for u in sums(w) if u > 0.1]
  set x, v + sum(w) * max(w) + argmin(w)
end
set x, 1 / 6
