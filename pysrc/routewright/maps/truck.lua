-- OSRM's profile for a car, kept off the roads that are signed against a truck.
-- `truck` is set before this: its sizes in metres and kilograms, and whether it `is_heavy`.
local base = require('car')
local Measure = require('lib/measure')
local car = { setup = base.setup, process_way = base.process_way, process_node = base.process_node }

-- OSRM takes these units for tonnes and metres.
local function kilograms(text)
  local weight = Measure.parse_value_kilograms(text)
  return weight and text:match('st$') and weight * 0.907 or weight
end

local function metres(text)
  local size = Measure.parse_value_meters(text)
  return size and text:match('ft$') and size * 0.3048 or size
end

local signs = {}
for key, limit in pairs({
  maxweight = { kilograms, truck.weight },
  maxweightrating = { kilograms, truck.weight },
  maxheight = { metres, truck.height },
  maxwidth = { metres, truck.width },
  maxlength = { metres, truck.length },
}) do
  for _, kind in ipairs({ '', ':physical', truck.is_heavy and ':hgv' or ':goods' }) do
    signs[key .. kind] = limit
  end
end

-- OSRM heeds only the first sign of each kind that it finds. Here the strictest counts.
local function is_barred(element, direction)
  for key, limit in pairs(signs) do
    local text = element:get_value_by_key(key .. direction) or element:get_value_by_key(key)
    local most = text and limit[1](text)
    if most and most < limit[2] then return true end
  end
  return false
end

function base.setup()
  local profile = car.setup()
  profile.vehicle_height, profile.vehicle_weight = truck.height, truck.weight
  if truck.is_heavy then
    profile.vehicle_max_speed = 80
    table.insert(profile.access_tags_hierarchy, 1, 'hgv')
    table.insert(profile.restrictions, 1, 'hgv')
  end
  return profile
end

function base.process_way(profile, way, result, relations)
  car.process_way(profile, way, result, relations)
  if result.forward_mode ~= mode.inaccessible and is_barred(way, ':forward') then
    result.forward_mode = mode.inaccessible
  end
  if result.backward_mode ~= mode.inaccessible and is_barred(way, ':backward') then
    result.backward_mode = mode.inaccessible
  end
end

-- A gate or a bollard may have a sign of its own.
function base.process_node(profile, node, result, relations)
  car.process_node(profile, node, result, relations)
  if node:get_value_by_key('barrier') and is_barred(node, '') then
    obstacle_map:add(node, Obstacle.new(obstacle_type.barrier))
  end
end

return base
