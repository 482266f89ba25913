local count, last = 0, 5000000
for _ = 1, 20 do
  count = 0
  repeat count = count + 1 until count >= last
end
print("RESULT = " .. count)
