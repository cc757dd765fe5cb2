-- Lua's own compiler as a contender: see support/src/lib.rs for the modes.
local MIN_PASSES, MIN_SECONDS = 3, 0.15

local mode, sources = arg[1], {}
for i = 2, #arg do
  local file <close> = assert(io.open(arg[i], "rb"))
  sources[i - 1] = file:read("a")
end

if mode == "digest" then
  for _, source in ipairs(sources) do
    print(load(source, "=input", "t") and "accepted" or "rejected")
  end
  return
end
assert(mode == "time", "usage: load.lua digest|time FILE...")

-- Garbage is collected between loads only, as the others drop their trees after the clock stops.
collectgarbage("stop")
local best, passes, began = {}, 0, os.clock()
while passes < MIN_PASSES or os.clock() - began < MIN_SECONDS do
  for i, source in ipairs(sources) do
    local start = os.clock()
    assert(load(source, "=input", "t"))
    best[i] = math.min(best[i] or math.huge, os.clock() - start)
    collectgarbage()
  end
  passes = passes + 1
end
print(table.concat(best, "\n"))
