# Lithgow on a standby pair, with their journal in PostgreSQL. Set POSTGRES_PASSWORD first.
#
#   docker compose -f docker/standby.yaml run --rm init      (once)
#   docker compose -f docker/standby.yaml up -d
#   docker compose -f docker/standby.yaml cp node-1a:/settings/tokens.txt .
name: tappet-standby

x-tappet: &tappet
  image: tappet
  build: { context: .., dockerfile: docker/Dockerfile }
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}

services:
  init:
    <<: *tappet
    profiles: [init]
    command: [cluster, init, lithgow, --nodes, "1", --standby, --postgresql, "Host=postgres;Database=tappet;Username=tappet", --hosts, "node-1a,node-1b", -o, /settings]
    volumes: ["settings:/settings"]

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: tappet
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes: ["postgres:/var/lib/postgresql/data"]

  node-1a:
    <<: *tappet
    restart: unless-stopped
    depends_on: [postgres]
    command: [node, --config, /settings/node-1a.conf]
    volumes: ["settings:/settings:ro"]
    ports: ["127.0.0.1:5081:5081"]

  node-1b:
    <<: *tappet
    restart: unless-stopped
    depends_on: [postgres]
    command: [node, --config, /settings/node-1b.conf]
    volumes: ["settings:/settings:ro"]
    ports: ["127.0.0.1:5082:5082"]

volumes:
  settings:
  postgres:
