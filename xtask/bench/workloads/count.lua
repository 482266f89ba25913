local count, last = 0, 100000000
repeat count = count + 1 until count >= last
print(count)
