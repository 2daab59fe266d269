-- Cuts the calls of a replica that fails its health check, so that their clients try another.
-- HAProxy's `on-marked-down shutdown-sessions` would also cut those of a healthy one that left DNS.
core.register_task(function()
  while true do
    for _, replica in pairs(core.backends.replicas.servers) do
      local stats = replica:get_stats()
      if stats.status:find("^DOWN") and stats.scur > 0 then
        replica:shut_sess()
      end
    end
    core.msleep(500)
  end
end)
