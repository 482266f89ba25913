local n, d = math.tointeger(arg[1]), 1
repeat d = d + 1 until n // d * d == n
print(d)
