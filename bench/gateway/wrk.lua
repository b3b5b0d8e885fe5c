-- Sends the Authorization headers in a file in turn, from a given line on, and reports in JSON.
local requests, position = {}, 0

function init(args)
  for authorization in io.lines(args[1]) do
    requests[#requests + 1] = wrk.format(nil, nil, { Authorization = authorization, Origin = args[3] })
  end
  position = tonumber(args[2])
end

function request()
  position = position % #requests + 1
  return requests[position]
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format('{"requests":%d,"durationUs":%d,"refused":%d,"lost":%d,"p50Us":%d,"p99Us":%d}\n',
    summary.requests, summary.duration, errors.status, errors.connect + errors.read + errors.write + errors.timeout,
    latency:percentile(50), latency:percentile(99)))
end
