# Wollongong-Bomaderry on three nodes, each with a SQLite journal of its own.
#
#   docker compose -f docker/cluster.yaml run --rm init      (once)
#   docker compose -f docker/cluster.yaml up -d
#   docker compose -f docker/cluster.yaml cp node-1:/settings/tokens.txt .
name: tappet-cluster

x-tappet: &tappet
  image: tappet
  build: { context: .., dockerfile: docker/Dockerfile }
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  init:
    <<: *tappet
    profiles: [init]
    command: [cluster, init, wollongong-bomaderry, --nodes, "3", --hosts, "node-1,node-2,node-3", -o, /settings]
    volumes: ["settings:/settings"]

  node-1:
    <<: *tappet
    restart: unless-stopped
    command: [node, --config, /settings/node-1.conf]
    environment: { TAPPET_DATA: /data }
    volumes: ["settings:/settings:ro", "node-1:/data"]
    ports: ["127.0.0.1:5081:5081"]

  node-2:
    <<: *tappet
    restart: unless-stopped
    command: [node, --config, /settings/node-2.conf]
    environment: { TAPPET_DATA: /data }
    volumes: ["settings:/settings:ro", "node-2:/data"]
    ports: ["127.0.0.1:5082:5082"]

  node-3:
    <<: *tappet
    restart: unless-stopped
    command: [node, --config, /settings/node-3.conf]
    environment: { TAPPET_DATA: /data }
    volumes: ["settings:/settings:ro", "node-3:/data"]
    ports: ["127.0.0.1:5083:5083"]

volumes:
  settings:
  node-1:
  node-2:
  node-3:
