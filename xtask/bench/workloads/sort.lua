local list, new = {}, 1
for count = 1, 8000 do
  new = (new * 75 + 74) % 65537
  local hole = count
  while hole > 1 do
    local before = list[hole - 1]
    if before <= new then break end
    list[hole] = before
    hole = hole - 1
  end
  list[hole] = new
end
print(list[1])
print(list[4001])
print(list[8000])
