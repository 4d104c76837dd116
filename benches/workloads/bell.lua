-- The bell as a coroutine, and three usual ways to schedule such coroutines.
local resume, yield = coroutine.resume, coroutine.yield

local function new_bell(wait, delay, period)
  return coroutine.create(function()
    wait(delay)
    while true do
      Ring()
      wait(period)
    end
  end)
end

-- Each gives a function that adds a bell, and one that runs a frame.
local schedulers = {}

-- Resumes every coroutine in every frame, and `wait` counts the time.
function schedulers.resume()
  local tasks = {}
  local function wait(seconds)
    repeat seconds = seconds - yield() until seconds <= 0
  end
  local function add(delay, period) tasks[#tasks + 1] = new_bell(wait, delay, period) end
  return add, function(seconds)
    for i = 1, #tasks do assert(resume(tasks[i], seconds)) end
  end
end

-- Looks at each coroutine's time to wake, and resumes those that are due.
function schedulers.scan()
  local tasks, now = {}, 0
  local function add(delay, period) tasks[#tasks + 1] = { thread = new_bell(yield, delay, period), due = 0 } end
  return add, function(seconds)
    now = now + seconds
    for i = 1, #tasks do
      local task = tasks[i]
      if task.due <= now then
        local _, pause = assert(resume(task.thread))
        task.due = now + pause
      end
    end
  end
end

-- Keeps them in a binary heap by their time to wake, and touches only those that are due.
function schedulers.heap()
  local tasks, now = {}, 0
  local function add(delay, period) tasks[#tasks + 1] = { thread = new_bell(yield, delay, period), due = 0 } end
  local function sink(task)
    local parent, count = 1, #tasks
    while parent * 2 <= count do
      local child = parent * 2
      if child < count and tasks[child + 1].due < tasks[child].due then child = child + 1 end
      if tasks[child].due >= task.due then break end
      tasks[parent], parent = tasks[child], child
    end
    tasks[parent] = task
  end
  return add, function(seconds)
    now = now + seconds
    while tasks[1].due <= now do
      local task = tasks[1]
      local _, pause = assert(resume(task.thread))
      task.due = now + pause
      sink(task)
    end
  end
end

return schedulers
