# Kafka, Milvus and each of Freshet's roles. See docs/deployment.md.

x-freshet: &freshet
  image: freshet:local
  build:
    context: ..
    dockerfile: compose/Dockerfile
  environment:
    FRESHET_CONFIG: /etc/freshet/freshet.yaml
    FRESHET_ADMIN_TOKEN: ${FRESHET_ADMIN_TOKEN:-}
  volumes:
    # Each process locks a numbered folder of its own in this volume, so replicas can share it.
    - freshet:/var/lib/freshet
    - ./freshet.yaml:/etc/freshet/freshet.yaml:ro
    - ${DOCUMENTS:-../docs}:/documents:ro
  depends_on:
    kafka: { condition: service_healthy }
    milvus: { condition: service_healthy }
  healthcheck:
    test: [CMD, curl, -fsS, "http://127.0.0.1:8080/actuator/health/readiness"]
    interval: 10s
    timeout: 8s
    retries: 6
    start_period: 90s
  stop_grace_period: 40s
  restart: unless-stopped

services:
  connectors:
    <<: *freshet
    command: [run, connectors]

  chunker:
    <<: *freshet
    command: [run, chunker]

  embedder:
    <<: *freshet
    command: [run, embedder]

  sink:
    <<: *freshet
    command: [run, sink]

  query:
    <<: *freshet
    command: [run, query]
    ports:
      - 127.0.0.1:${PORT:-8080}:8080

  kafka:
    # Not 4.3: as a single broker it can leave transactions hanging after a kill. See docs/deployment.md.
    image: apache/kafka:4.1.2
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_TRANSACTION_ABORT_TIMED_OUT_TRANSACTION_CLEANUP_INTERVAL_MS: 1000
      # With one replica, only the disk protects an acknowledged write.
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: 1
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, "kafka:9092"]
      interval: 15s
      timeout: 15s
      retries: 8
    restart: unless-stopped

  milvus:
    image: milvusdb/milvus:v2.6.22
    command: [milvus, run, standalone]
    environment:
      DEPLOY_MODE: STANDALONE
      ETCD_USE_EMBED: "true"
      ETCD_DATA_DIR: /var/lib/milvus/etcd
      ETCD_CONFIG_PATH: /milvus/configs/embedded-etcd.yaml
      COMMON_STORAGETYPE: local
    security_opt:
      - seccomp:unconfined
    volumes:
      - milvus:/var/lib/milvus
      - ./embedded-etcd.yaml:/milvus/configs/embedded-etcd.yaml:ro
    healthcheck:
      test: [CMD, curl, -fsS, "http://127.0.0.1:9091/healthz"]
      interval: 15s
      timeout: 10s
      retries: 8
      start_period: 90s
    restart: unless-stopped

  sqlserver:
    profiles: [sqlserver]
    image: mcr.microsoft.com/mssql/server:2022-latest
    environment:
      # It does not start until you accept Microsoft's licence, and choose a password.
      ACCEPT_EULA: ${ACCEPT_EULA:-}
      MSSQL_SA_PASSWORD: ${MSSQL_SA_PASSWORD:-}
      # The agent runs change data capture.
      MSSQL_AGENT_ENABLED: "true"
    volumes:
      - sqlserver:/var/opt/mssql
    healthcheck:
      test: [CMD-SHELL, 'SQLCMDPASSWORD="$$MSSQL_SA_PASSWORD" /opt/mssql-tools18/bin/sqlcmd -C -U sa -b -Q "SELECT 1"']
      interval: 15s
      timeout: 10s
      retries: 8

  topics:
    profiles: [topics]
    image: kafbat/kafka-ui:v1.3.0
    environment:
      KAFKA_CLUSTERS_0_NAME: freshet
      KAFKA_CLUSTERS_0_BOOTSTRAPSERVERS: kafka:9092
      KAFKA_CLUSTERS_0_READONLY: "true"
      GITHUB_RELEASE_INFO_ENABLED: "false"
    depends_on:
      kafka: { condition: service_healthy }
    healthcheck:
      test: [CMD, wget, -q, --spider, "http://127.0.0.1:8080/actuator/health"]
      interval: 15s
      timeout: 10s
      retries: 8

volumes:
  freshet:
  kafka:
  milvus:
  sqlserver:
