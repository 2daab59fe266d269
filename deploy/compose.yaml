# Replicas behind HAProxy, on 127.0.0.1:50051. See docs/deployment.md.
services:
  cutnode:
    build: ..
    image: cutnode
    environment:
      CUTNODE_MAX_TIME: 60s
    # Each server sizes its threads and its table from these limits.
    deploy:
      replicas: 2
      resources:
        limits: {cpus: "2", memory: 2G}
    read_only: true
    cap_drop: [ALL]
    restart: unless-stopped

  proxy:
    image: haproxy:2.6
    depends_on: [cutnode]
    environment:
      PROXY_LISTEN: ":50051"
      PROXY_REPLICAS: cutnode:50051
      PROXY_DNS: 127.0.0.11:53  # Docker's own.
    volumes:
      - ./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro
      - ./haproxy.lua:/usr/local/etc/haproxy/haproxy.lua:ro
    ports:
      - 127.0.0.1:50051:50051
    restart: unless-stopped
