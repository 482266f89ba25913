local limit, marks, primes = 100000, {}, 0
for _ = 1, 100 do
  for number = 0, limit - 1 do marks[number] = 0 end
  primes = 0
  for number = 2, limit - 1 do
    if marks[number] == 0 then
      primes = primes + 1
      for multiple = number * number, limit - 1, number do marks[multiple] = number end
    end
  end
end
print(primes)
